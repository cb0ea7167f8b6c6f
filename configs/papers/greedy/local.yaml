# Gonizzi et al., §5.2: contikimac.yaml's nodes, each of which keeps only its own readings.
name: greedy-local
duration: 420s
field: {layout: grid, cols: 10, rows: 8, spacing: 10}
radio: {model: ideal, range: 10}
memory: {items: 100, when_full: drop}
apps:
  - {name: sensor, period: [1s, 4s], step: 1s}
storage: {scheme: local}
sweep:
  seeds: 1..10
