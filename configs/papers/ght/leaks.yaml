# Albano's thesis, Figs. 3.1 and 3.2: load.yaml's GHT on uniform fields, over the thesis's range of densities.
name: ght-leaks
duration: 1900s
field: {layout: uniform, width: 200, density: 10, connected: true}
radio: {model: ideal, range: 10}
memory: {items: 90}
apps:
  - {name: events, period: 600s, count: 3, keys: random}
network: {neighbours: given}
storage: {scheme: ght, refresh: 0}
sweep:
  seeds: 1..4
  vary:
    field.density: [7, 10, 15, 20, 25, 30]
