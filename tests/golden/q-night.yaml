# Q-NiGHT, with balls that must grow to find enough holders.
seed: 8
duration: 300s
field: {layout: uniform, width: 70, height: 55, nodes: 48, connected: true}
radio: {range: 16, interference_range: 22, loss: 0.15, success_rx: 0.8, retries: 2}
apps:
  - {name: heat, producers: 12, period: [15s, 30s], start: 20s, stop: 150s}
  - {name: events, producers: 8, size: 20, period: 40s, start: 20s, stop: 150s, keys: random}
faults:
  - {at: 100s, bomb: {x: 38, y: 28, side: 20}}
storage: {scheme: q-night, replicas: 5}
collect:
  - {kind: query, at: 200s, app: heat}
  - {kind: query, at: 230s, app: events, from: 2}
  - {kind: query, at: 250s, own: 1, spread: 20s}
sweep:
  cases:
    copies: {network.turn: shorter}
    wide-ball: {storage.replicas: 14, storage.hash: uniform, storage.retrieve: first}
    full: {memory.items: 8, storage.hash: grid}
    gaussian: {field: {layout: gaussian, width: 80, nodes: 40, connected: true}}
    rrns: {storage.coding: {code: rrns, n: 2, m: 6}}
    ida-holder: {storage.coding: {code: ida, n: 2, m: 5, assign: distinct, rebuild: holder}}
    mule: {collect: [{kind: mule, at: 180s, speed: 20}]}
    contikimac: {radio.mac: contikimac, storage.timeout: 3s}
    small-field: {field: {layout: grid, cols: 4, rows: 3, spacing: 10}, storage.replicas: 14}
