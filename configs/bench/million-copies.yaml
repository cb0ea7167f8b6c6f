# A thousand sensors that store a million copies, and a bomb: a large run to report on.
name: million-copies
duration: 1000s
field: {layout: uniform, width: 400, height: 250, nodes: 1000}
radio: {model: ideal, range: 20}
memory: {items: 1500}
apps:
  - {name: temperature, size: 8, period: [2s, 4s]}
storage: {scheme: greedy, replicas: 3, advertise: 25s}
faults:
  - {at: 950s, bomb: {x: 200, y: 125, side: 60}}
