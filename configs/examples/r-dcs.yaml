# R-DCS on a random field. Each application has a replica in three of nine zones, and a reading goes to the
# nearest. So a bomb on one replica destroys only a part of an application's readings.
name: r-dcs
duration: 500s
field: {layout: uniform, nodes: 200, width: 120, connected: true}
radio: {range: 15, loss: 0.05}
memory: {items: 500}
apps:
  - {name: temperature, producers: 30, period: 60s, start: 30s, stop: 300s}
  - {name: humidity, producers: 30, period: 60s, start: 30s, stop: 300s}
storage: {scheme: r-dcs, zones: 3, replicas: 3}
faults:
  - {at: 350s, bomb: {x: 60, y: 60, side: 30}}
collect:
  - {kind: query, at: 400s}
