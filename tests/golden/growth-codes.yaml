# Growth Codes, collected by a mule and by a sink.
seed: 29
duration: 300s
field: {layout: uniform, width: 70, height: 55, nodes: 48, connected: true}
radio: {range: 16, interference_range: 22, loss: 0.15, success_rx: 0.8, retries: 2}
apps:
  - {name: events, producers: 16, size: 12, period: 20s, count: 2}
faults:
  - {at: 100s, bomb: {x: 38, y: 28, side: 20}}
storage: {scheme: growth-codes}
collect:
  - {kind: mule, at: 200s, path: random, visits: 14, speed: 20}
sweep:
  cases:
    mule: {storage.round: 2s}
    sink: {storage.round: 2s, storage.sink: true, storage.degree: 2, collect: []}
    power-cuts: {faults: [{at: 60s, until: 160s, churn: {mean_up: 100s, mean_down: 10s}}]}
