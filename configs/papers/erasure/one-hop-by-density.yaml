# Albano's thesis, Figs. 4.2 to 4.4: one-hop.yaml over a range of densities. At 19.635 there are 10,000 nodes.
name: erasure-one-hop-by-density
duration: 20s
field: {layout: uniform, width: 400, density: 15}
radio: {model: ideal, range: 10}
apps:
  - {name: events, producers: 1000, period: 10s, count: 1, size: 4}
storage: {scheme: neighbourhood, coding: {code: rrns, n: 5, m: 15}}
sweep:
  seeds: 1..4
  vary:
    field.density: [2, 5, 7.5, 10, 15, 19.635, 30]
