# A few readings from each node, and then half an hour in which nothing happens.
name: scatter-idle
duration: 1800s
field: {layout: grid, cols: 10, rows: 8, spacing: 10}
radio: {range: 15, interference_range: 20, loss: 0.05}
apps:
  - {name: temperature, size: 8, period: 10s, count: 3}
storage: {scheme: scatter, blast: 25, coding: {code: ida, n: 2, m: 3}}
sweep:
  seeds: 1..5
  cases:
    checks: {storage.check: 120s}
    beacons: {storage.check: 0s}
  metrics: [sends.upkeep]
