# `motebed keys` describes every key.
duration: 500s
field: {layout: uniform, nodes: 60, width: 60, connected: true}
radio: {range: 15, loss: 0.05}
memory: {items: 1000}
apps:
  - {name: temperature, period: 60s, stop: 280s}
storage: {plugin: "@PLUGIN@", margin: 0.2}
faults:
  - {at: 300s, bomb: {x: 30, y: 30, side: 20}}
collect:
  - {kind: query, at: 360s}
