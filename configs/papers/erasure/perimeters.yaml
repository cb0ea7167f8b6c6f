# Albano's thesis, Figs. 4.5 to 4.7, and Albano and Chessa, Figs. 4 to 7: the sizes of GHT's perimeters. The
# sparser fields are in many parts, and every part is kept.
name: erasure-perimeters
duration: 650s
field: {layout: uniform, width: 400, density: 30}
radio: {model: ideal, range: 10}
memory: {items: 1000}
apps:
  - {name: events, producers: 400, period: 600s, count: 1, size: 4, keys: random}
network: {neighbours: given}
storage: {scheme: ght, refresh: 0}
sweep:
  seeds: 1..4
  vary:
    network.planar: [rng, gabriel]
    field.density: [1, 2, 3, 5, 7, 10, 15, 20, 30, 40]
