# A thousand sensors that replicate for a minute.
name: greedy-1000
duration: 60s
field: {layout: grid, cols: 40, rows: 25, spacing: 10}
radio: {model: unit-disk, range: 15, interference_range: 20, loss: 0.05}
memory: {items: 100}
apps:
  - {name: temperature, size: 8, period: [1s, 4s]}
storage: {scheme: greedy, replicas: 3, advertise: 25s}
