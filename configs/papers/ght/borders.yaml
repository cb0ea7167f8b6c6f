# Albano's thesis, Figs. 3.5 to 3.11: the sizes of perimeters, on the Gabriel graph.
name: ght-borders
duration: 650s
field: {layout: uniform, width: 200, density: 10, connected: true}
radio: {model: ideal, range: 10}
memory: {items: 1000}
apps:
  - {name: events, producers: 300, period: 600s, count: 1, keys: random}
network: {neighbours: given}
storage: {scheme: ght, refresh: 0}
sweep:
  seeds: 1..8
  cases:
    uniform: {field.layout: uniform}
    margin: {storage.margin: 0.05}
    gaussian: {field.layout: gaussian}
  vary:
    field.density: [7, 10, 15, 20, 25, 30]
