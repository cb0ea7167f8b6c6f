# Gonizzi's chapter, Figs. 19.3 and 19.4: testbed.yaml, until local storage has filled most nodes.
name: greedy-testbed-over-time
duration: 1000s
field: {layout: grid, cols: 13, rows: 6, spacing: 10}
radio: {range: 15, interference_range: 20}
memory: {items: 250, when_full: drop}
apps:
  - {name: sensor, period: [0.1s, 5.1s]}
storage: {scheme: greedy, replicas: 1, advertise: 25s, table: 36}
results: {sample: 20s}
sweep:
  seeds: 1..5
  cases:
    10: {radio.range: 10, radio.interference_range: 15}
    15: {radio.range: 15, radio.interference_range: 20}
    25: {radio.range: 25, radio.interference_range: 35}
    35: {radio.range: 35, radio.interference_range: 50}
    local: {storage: {scheme: local}}
    replicas-3: {storage.replicas: 3, duration: 400s}
    replicas-5: {storage.replicas: 5, duration: 400s}
    replicas-7: {storage.replicas: 7, duration: 400s}
