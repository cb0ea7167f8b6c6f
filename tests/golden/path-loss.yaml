# The physical radio, with offsets, a wall and a bomb.
seed: 18
duration: 300s
field: {layout: uniform, width: 70, height: 55, nodes: 40, connected: true}
radio:
  model: path-loss
  range: 18
  power_offset_db: 1
  noise_offset_db: 1
  walls: {from: {x: 30, y: 0}, to: {x: 35, y: 35}, loss_db: 8}
apps:
  - {name: heat, producers: 15, period: [15s, 30s], start: 40s, stop: 140s}
faults:
  - {at: 150s, bomb: {x: 50, y: 28, side: 18}}
collect:
  - {kind: query, at: 200s}
sweep:
  cases:
    ght: {storage: {scheme: ght}}
    rpl-greedy: {storage: {scheme: rpl-greedy}}
    contikimac: {storage: {scheme: greedy}, radio.mac: contikimac}
    fading: {storage: {scheme: z-dast}, radio.fading_db: 3}
    movement:
      storage: {scheme: dynamic-dcs}
      field.movement: {path: walk.ns_movements, nodes: [3, 9, 14]}
      collect: [{kind: mule, at: 180s, speed: 20}]
