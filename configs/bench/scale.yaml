# Greedy replication whose memories are soon full and then overwrite, so that a longer run stores no more.
name: scale
duration: 60s
field: {layout: grid, cols: 40, rows: 25, spacing: 10}
radio: {range: 15, loss: 0.05}
memory: {items: 30, when_full: overwrite}
apps:
  - {name: temperature, period: 10s}
storage: {scheme: greedy, replicas: 3}
