# One of the workloads of `make bench-storage`, which differ in their scheme.
duration: 600s
field: {layout: grid, cols: 10, rows: 8, spacing: 10}
radio: {range: 15, loss: 0.05}
memory: {items: 100, when_full: overwrite}
apps:
  - {name: temperature, period: 20s}
storage: {scheme: greedy, replicas: 3}
