# KDDCS, on an even and on an uneven field.
seed: 26
duration: 300s
field: {layout: uniform, width: 70, height: 55, nodes: 48, connected: true}
radio: {range: 16, interference_range: 22, loss: 0.15, success_rx: 0.8, retries: 2}
phenomena:
  - {name: heat, base: 20, noise: 4, sources: {x: 20, y: 20, peak: 60, sigma: 25}}
apps:
  - {name: heat, senses: heat, producers: 16, period: [15s, 30s], start: 20s, stop: 150s}
faults:
  - {at: 100s, bomb: {x: 38, y: 28, side: 20}}
storage: {scheme: kddcs}
collect:
  - {kind: query, at: 200s, values: [40, 50]}
  - {kind: query, at: 250s, from: 2}
sweep:
  cases:
    uniform: {storage.backup: none}
    gaussian: {field.layout: gaussian, storage.low: 20, storage.high: 80}
    power-cuts: {faults: [{at: 60s, until: 160s, churn: {mean_up: 100s, mean_down: 10s}}]}
