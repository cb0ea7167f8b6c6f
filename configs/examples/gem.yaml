# GEM on a random field. No node uses its position: a tree from node 1 gives each a range of virtual angles.
name: gem
duration: 500s
field: {layout: uniform, nodes: 200, width: 120, connected: true}
radio: {range: 15, loss: 0.05}
memory: {items: 500}
apps:
  - {name: temperature, producers: 30, period: 60s, start: 30s, stop: 300s}
  - {name: humidity, producers: 30, period: 60s, start: 30s, stop: 300s}
storage: {scheme: gem}
faults:
  - {at: 350s, bomb: {x: 60, y: 60, side: 30}}
collect:
  - {kind: query, at: 400s}
