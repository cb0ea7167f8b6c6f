# pathDCS on a random field. No node uses its position: a key's path follows the trees of six landmarks.
name: path-dcs
duration: 500s
field: {layout: uniform, nodes: 200, width: 120, connected: true}
radio: {range: 15, loss: 0.05}
memory: {items: 500}
apps:
  - {name: temperature, producers: 30, period: 60s, start: 30s, stop: 300s}
  - {name: humidity, producers: 30, period: 60s, start: 30s, stop: 300s}
storage: {scheme: path-dcs, landmarks: 6, directions: 2}
faults:
  - {at: 350s, bomb: {x: 60, y: 60, side: 30}}
collect:
  - {kind: query, at: 400s}
