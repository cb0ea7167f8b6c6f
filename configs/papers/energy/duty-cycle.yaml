# Gonizzi et al., §5.3: the sensing interval, on duty-cycled radios. The paper's disk is given only in
# a figure; here a node inside the grid has 20 neighbours.
name: greedy-duty-cycle
duration: 1000s
field: {layout: grid, cols: 10, rows: 8, spacing: 10}
radio: {range: 25, interference_range: 35, interference_sensed: false, mac: contikimac}
memory: {items: 100, when_full: drop}
apps:
  - {name: sensor, period: [1s, 4s], step: 1s}
storage: {scheme: greedy, replicas: 1, advertise: 25s}
sweep:
  seeds: 1..10
  vary:
    apps.sensor.period: [[1, 4], [2, 8], [4, 13]]
  metrics: [memory.filled_s, energy.duty_cycle]
