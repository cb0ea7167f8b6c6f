# Double Rulings on a random field. Each reading lies along a line across the field, so a bomb leaves most of
# its copies. A query goes round a circle that crosses those lines.
name: double-rulings
duration: 500s
field: {layout: uniform, nodes: 200, width: 120, connected: true}
radio: {range: 15, loss: 0.05}
memory: {items: 500}
apps:
  - {name: temperature, producers: 30, period: 60s, start: 30s, stop: 300s}
  - {name: humidity, producers: 30, period: 60s, start: 30s, stop: 300s}
storage: {scheme: double-rulings}
faults:
  - {at: 350s, bomb: {x: 60, y: 60, side: 30}}
collect:
  - {kind: query, at: 400s}
