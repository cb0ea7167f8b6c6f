# R-DCS, with a bomb between its readings.
seed: 21
duration: 300s
field: {layout: uniform, width: 70, height: 55, nodes: 48, connected: true}
radio: {range: 16, interference_range: 22, loss: 0.15, success_rx: 0.8, retries: 2}
apps:
  - {name: heat, producers: 12, period: [15s, 30s], start: 20s, stop: 150s}
  - {name: events, producers: 8, size: 20, period: 40s, start: 20s, stop: 150s, keys: random}
faults:
  - {at: 100s, bomb: {x: 38, y: 28, side: 20}}
storage: {scheme: r-dcs}
collect:
  - {kind: query, at: 200s, app: heat}
  - {kind: query, at: 250s, app: events, from: 2}
sweep:
  cases:
    three: {storage.replicas: 3}
    everywhere: {storage.zones: 2, storage.replicas: 4}
    power-cuts: {faults: [{at: 60s, until: 160s, churn: {mean_up: 100s, mean_down: 10s}}]}
