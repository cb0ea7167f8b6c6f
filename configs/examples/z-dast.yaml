# A ZigBee tree forms on a grid and stores by key. A bomb takes out some routers, their orphans join
# again, and refresh moves the copies to the routers that now follow each home.
name: z-dast
seed: 1
duration: 600s
field: {layout: grid, cols: 7, rows: 7, spacing: 10}
radio: {model: unit-disk, range: 15, loss: 0.05}
network:
  root: 25
  ztree: {lm: 6, rm: 3, dm: 2}
memory: {items: 200}
apps:
  - {name: temperature, size: 8, period: 60s, start: 10s, stop: 190s, keys: random}
storage: {scheme: z-dast, replicas: 5, tau: 15s, theta: 0.1}
faults:
  - {at: 200s, bomb: {x: 20, y: 25, side: 12}}
collect:
  - {kind: query, at: 540s, spread: 40s, own: 3}
