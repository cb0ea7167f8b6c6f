# Cuevas et al., §5.2: a third of the nodes at each of three rates, in every application.
name: dcs-uneven
duration: 10500s
field: {layout: grid, cols: 10, rows: 10, spacing: 10}
radio: {model: ideal, range: 15}
memory: {items: 300, when_full: overwrite}
apps:
  - {name: one, probability: [0.01, 0.02, 0.03]}
  - {name: two, probability: [0.01, 0.02, 0.03]}
  - {name: three, probability: [0.01, 0.02, 0.03]}
network: {neighbours: given}
storage: {scheme: dynamic-dcs, epoch: 50s}
sweep:
  seeds: 1..50
  metrics: [lifetime.median_s]
