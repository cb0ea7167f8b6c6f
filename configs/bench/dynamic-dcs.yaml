# The homogeneous scenario of Cuevas et al.: 15,000 s, and about 90,000 items.
name: dynamic-dcs
duration: 15000s
field: {layout: grid, cols: 10, rows: 10, spacing: 10}
radio: {model: ideal, range: 15}
memory: {items: 300, when_full: overwrite}
apps:
  - {name: one, probability: 0.01}
  - {name: two, probability: 0.02}
  - {name: three, probability: 0.03}
storage: {scheme: dynamic-dcs, epoch: 50s, replicas: 1}
