# Does every scheme deliver with its default settings, on either MAC? `make delivery` sweeps this scenario on
# several fields. The load is light and the memory ample, so a reading that is missing was lost by a protocol.
name: delivery
duration: 1600s
field: {layout: uniform, nodes: 150, width: 100, connected: true}
radio: {range: 15, loss: 0.1}
memory: {items: 1000}
apps:
  - {name: a, producers: 30, period: 180s, start: 60s, count: 3}
  - {name: b, producers: 30, period: 180s, start: 60s, count: 3}
  - {name: c, producers: 30, period: 180s, start: 60s, count: 3}
  - {name: d, producers: 30, period: 180s, start: 60s, count: 3}
faults:
  - {at: 800s, bomb: {x: 50, y: 50, side: 25}}
collect:
  - {kind: query, at: 1000s}
