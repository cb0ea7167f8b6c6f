# Cell Hash Routing on a random field. About a fifth of its cells are empty, and the cells around such a one
# stand in for it. Each reading has a key of its own, and some nodes ask for theirs.
name: chr
duration: 500s
field: {layout: uniform, nodes: 200, width: 120, connected: true}
radio: {range: 15, loss: 0.05}
memory: {items: 500}
apps:
  - {name: events, producers: 30, period: 60s, start: 30s, stop: 300s, keys: random}
storage: {scheme: chr}
faults:
  - {at: 350s, bomb: {x: 60, y: 60, side: 30}}
collect:
  - {kind: query, at: 400s, own: 1, spread: 30s}
