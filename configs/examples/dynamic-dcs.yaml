# Two homes that move every minute, a bomb, and a query for ten minutes of the past.
name: dynamic-dcs
duration: 1500s
field: {layout: grid, cols: 10, rows: 10, spacing: 10}
radio: {range: 15, loss: 0.05}
memory: {items: 100, when_full: overwrite}
apps:
  - {name: temperature, mean_period: 100s}
storage: {scheme: dynamic-dcs, epoch: 60s, replicas: 2}
faults:
  - {at: 1200s, bomb: {x: 50, y: 50, side: 40}}
collect:
  - {kind: query, at: 1300s, from: 1, since: 300s, until: 900s}
