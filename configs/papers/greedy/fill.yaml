# Gonizzi et al., §5.2 and §5.3: how long the network takes to fill, without replication.
# A node inside the grid has 8 neighbours on the ideal radio, and 4, 8, 20 or 36 on the contended one.
name: greedy-fill
duration: 1200s
field: {layout: grid, cols: 10, rows: 8, spacing: 10}
radio: {range: 15}
memory: {items: 100, when_full: drop}
apps:
  - {name: sensor, period: [1s, 4s], step: 1s}
storage: {scheme: greedy, replicas: 1, advertise: 25s, table: 36}
sweep:
  seeds: 1..20
  cases:
    ideal: {radio.model: ideal}
    range-10: {radio.range: 10, radio.interference_range: 15}
    range-15: {radio.range: 15, radio.interference_range: 20}
    range-25: {radio.range: 25, radio.interference_range: 35}
    range-35: {radio.range: 35, radio.interference_range: 50}
  vary:
    apps.sensor.period: [[1, 4], [2, 8], [4, 13]]
  metrics: [memory.filled_s]
