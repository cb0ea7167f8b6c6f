# Gonizzi et al., §5.4: where the copies lie once the network is full. The radios are fill.yaml's.
name: greedy-robustness
duration: 300s
field: {layout: grid, cols: 10, rows: 8, spacing: 10}
radio: {range: 15}
memory: {items: 100, when_full: drop}
apps:
  - {name: sensor, period: [1s, 4s], step: 1s}
storage: {scheme: greedy, advertise: 25s, table: 36}
sweep:
  seeds: 1..20
  cases:
    ideal: {radio.model: ideal}
    range-10: {radio.range: 10, radio.interference_range: 15}
    range-15: {radio.range: 15, radio.interference_range: 20}
    range-25: {radio.range: 25, radio.interference_range: 35}
    range-35: {radio.range: 35, radio.interference_range: 50}
  vary:
    storage.replicas: [3, 5, 7]
  metrics: [memory.filled_s, items.recoverable]
