# A ZigBee tree whose orphans join again after a bomb.
seed: 11
duration: 300s
field: {layout: uniform, width: 70, height: 55, nodes: 48, connected: true}
radio: {range: 16, interference_range: 22, loss: 0.15, success_rx: 0.8, retries: 2}
apps:
  - {name: heat, producers: 12, period: [15s, 30s], start: 20s, stop: 150s}
  - {name: events, producers: 8, size: 20, period: 40s, start: 20s, stop: 150s, keys: random}
faults:
  - {at: 100s, bomb: {x: 38, y: 28, side: 20}}
network: {ztree: {lm: 8, rm: 3, dm: 2}}
storage: {scheme: z-dast, replicas: 4, tau: 15s, theta: 0.1}
collect:
  - {kind: query, at: 200s, app: heat}
  - {kind: query, at: 230s, app: events, from: 2}
  - {kind: query, at: 250s, own: 1, spread: 20s}
sweep:
  cases:
    refresh: {storage.retrieve: all}
    no-refresh: {storage.theta: 0, storage.retrieve: home}
    end-devices: {network.ztree: {lm: 5, rm: 2, dm: 3, end_devices: [4, 8, 12]}}
    full: {memory.items: 6}
    rrns: {storage.coding: {code: rrns, n: 2, m: 6}}
    ida-holder: {storage.coding: {code: ida, n: 2, m: 4, assign: distinct, rebuild: holder}}
    mule: {collect: [{kind: mule, at: 180s, speed: 20}]}
    movement: {field.movement: {path: walk.ns_movements, nodes: [3, 9, 14]}}
    dead-asker: {faults: [{at: 200.2s, share: 0.3}, {at: 230.1s, kill: 2}]}
    full-tree:
      field: {layout: ztree}
      network.ztree: {lm: 4, rm: 3, dm: 0}
      faults: [{at: 100s, kill: 15}]
