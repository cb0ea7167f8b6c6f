# The size and the workload of the experiment on SensLab, on a grid. The radios are fill.yaml's.
name: greedy-testbed
duration: 400s
field: {layout: grid, cols: 13, rows: 6, spacing: 10}
radio: {range: 15}
memory: {items: 250, when_full: drop}
apps:
  - {name: sensor, period: [0.1s, 5.1s]}
storage: {scheme: greedy, replicas: 1, advertise: 25s, table: 36}
sweep:
  seeds: 1..20
  cases:
    ideal: {radio.model: ideal}
    range-10: {radio.range: 10, radio.interference_range: 15}
    range-15: {radio.range: 15, radio.interference_range: 20}
    range-25: {radio.range: 25, radio.interference_range: 35}
    range-35: {radio.range: 35, radio.interference_range: 50}
  metrics: [copies.held]
