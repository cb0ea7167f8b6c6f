# Rendezvous Regions on a random field, whose nodes know their positions only to within 3 m. Each application's
# readings lie on the nodes of one of 16 regions.
name: rendezvous
duration: 500s
field: {layout: uniform, nodes: 200, width: 120, connected: true}
radio: {range: 15, loss: 0.05}
memory: {items: 500}
apps:
  - {name: temperature, producers: 30, period: 60s, start: 30s, stop: 300s}
  - {name: humidity, producers: 30, period: 60s, start: 30s, stop: 300s}
storage: {scheme: rendezvous, regions: 4, error: 3}
faults:
  - {at: 350s, bomb: {x: 60, y: 60, side: 30}}
collect:
  - {kind: query, at: 400s}
