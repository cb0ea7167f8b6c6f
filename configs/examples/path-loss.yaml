# A physical radio. Half of the frames arrive at 18 m, but shadowing makes some longer links good and some
# shorter ones useless. A wall with a door in it divides the hall.
# Compare with: --set radio.model=unit-disk
name: path-loss
duration: 600s
field: {layout: uniform, nodes: 80, width: 90, height: 60, connected: true}
radio:
  model: path-loss
  range: 18
  shadowing_db: 4
  power_offset_db: 1
  walls:
    - {from: {x: 45, y: 0}, to: {x: 45, y: 25}, loss_db: 10}
    - {from: {x: 45, y: 35}, to: {x: 45, y: 60}, loss_db: 10}
apps:
  - {name: temperature, period: 60s, start: 20s, stop: 280s}
storage: {scheme: scatter, blast: 20}
faults:
  - {at: 300s, bomb: {x: 25, y: 30, side: 20}}
collect:
  - {kind: query, at: 500s}
