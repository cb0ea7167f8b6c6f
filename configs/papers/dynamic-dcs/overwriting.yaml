# Cuevas et al., Figs. 1 to 3. One reading is taken in each epoch, so a memory of S readings holds S epochs.
name: dcs-overwriting
duration: 3000s
field: {layout: grid, cols: 10, rows: 10, spacing: 10}
radio: {model: ideal, range: 35}
memory: {items: 1, when_full: overwrite}
apps:
  - {name: events, producers: 1, period: 1s}
network: {neighbours: given}
storage: {scheme: dynamic-dcs, epoch: 1s}
sweep:
  seeds: 1..4
  cases:
    20: {field.cols: 5, field.rows: 4}
    100: {field.cols: 10, field.rows: 10}
    500: {field.cols: 25, field.rows: 20}
  vary:
    memory.items: [1, 3, 5]
    storage.replicas: [1, 2, 3, 4, 5]
