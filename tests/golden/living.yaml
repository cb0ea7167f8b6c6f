# Power cuts, classes, a fire, a jammer and a phenomenon on one field.
seed: 15
duration: 300s
field: {layout: uniform, width: 70, height: 55, nodes: 40, connected: true}
radio: {range: 18, loss: 0.1}
memory: {persistent: true}
classes:
  - {name: loud, share: 0.2, radio: {range: 28}, memory: {items: 10, persistent: false}}
  - {name: late, count: 4, start: 70s}
phenomena:
  - {name: heat, base: 20, noise: 1, sources: {x: 10, y: 10, peak: 60, sigma: 15, to: {x: 60, y: 45}, speed: 0.4}}
apps:
  - {name: heat, senses: heat, above: 25, period: [15s, 30s], start: 30s, stop: 160s}
faults:
  - {at: 40s, until: 180s, churn: {mean_up: 150s, mean_down: 15s, spare: 1}}
  - {at: 60s, every: 60s, until: 150s, bomb: {x: random, y: random, radius: 8}, down_for: 20s}
  - {at: 90s, until: 120s, jam: {x: 35, y: 28, radius: 12}}
  - {at: 130s, fire: {x: 60, y: 10, speed: 0.5, radius: 12}}
collect:
  - {kind: query, at: 170s, from: 1, values: [40, 70]}
  - {kind: query, at: 240s, from: 1, region: {x: 30, y: 25, radius: 20}}
sweep:
  cases:
    greedy: {storage: {scheme: greedy}}
    ght: {storage: {scheme: ght}}
    ght-contikimac: {storage: {scheme: ght}, radio.mac: contikimac}
    z-dast: {storage: {scheme: z-dast}, network.ztree: {fit: true}}
    scatter: {storage: {scheme: scatter, blast: 20, check: 30s}}
