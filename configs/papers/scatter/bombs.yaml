# Two real bombs while the readings go on, with time to mend after each.
name: scatter-bombs
duration: 1000s
field: {layout: grid, cols: 10, rows: 8, spacing: 10}
radio: {range: 15, interference_range: 20, loss: 0.05}
memory: {bytes: 1100}
apps:
  - {name: temperature, size: 8, period: [10s, 40s], stop: 620s}
storage: {scheme: scatter, blast: 25, coding: {code: ida, n: 2, m: 3}}
faults:
  - {at: 200s, bomb: {x: 35, y: 35, side: 25}}
  - {at: 600s, bomb: {x: 65, y: 45, side: 25}}
sweep:
  seeds: 1..20
  metrics: [items.sensed, items.dropped, items.lost, nodes.alive, scatter.restored]
