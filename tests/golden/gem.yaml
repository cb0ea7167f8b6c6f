# GEM, with a bomb that cuts its tree.
seed: 27
duration: 300s
field: {layout: uniform, width: 70, height: 55, nodes: 48, connected: true}
radio: {range: 16, interference_range: 22, loss: 0.15, success_rx: 0.8, retries: 2}
apps:
  - {name: heat, producers: 12, period: [15s, 30s], start: 20s, stop: 150s}
  - {name: events, producers: 8, size: 20, period: 40s, start: 20s, stop: 150s, keys: random}
faults:
  - {at: 100s, bomb: {x: 38, y: 28, side: 20}}
storage: {scheme: gem}
collect:
  - {kind: query, at: 200s, app: heat}
  - {kind: query, at: 250s, app: events, from: 2}
sweep:
  cases:
    corner: {storage.settle: 0s}
    other-root: {network.root: 7, storage.settle: 30s}
    power-cuts: {faults: [{at: 60s, until: 160s, churn: {mean_up: 100s, mean_down: 10s}}]}
