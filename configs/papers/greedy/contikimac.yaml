# Gonizzi et al., §5.2 and §5.4, on the paper's own MAC. The ranges are fill.yaml's, and §5.4 uses the
# third. As in Cooja, a node does not sense the frames that only interfere. Every node has filled its own
# memory by 400 s.
name: greedy-contikimac
duration: 420s
field: {layout: grid, cols: 10, rows: 8, spacing: 10}
radio: {range: 25, interference_range: 35, interference_sensed: false, mac: contikimac}
memory: {items: 100, when_full: drop}
apps:
  - {name: sensor, period: [1s, 4s], step: 1s}
storage: {scheme: greedy, replicas: 1, advertise: 25s, table: 36}
sweep:
  seeds: 1..20
  cases:
    range-10: {radio.range: 10, radio.interference_range: 15}
    range-15: {radio.range: 15, radio.interference_range: 20}
    range-25: {radio.range: 25, radio.interference_range: 35}
    range-35: {radio.range: 35, radio.interference_range: 50}
  vary:
    storage.replicas: [1, 3, 5, 7]
  metrics: [memory.filled_s, items.recoverable]
