# The price in energy shows only on a radio that sleeps. The shorter periods are target.yaml's.
name: scatter-energy
duration: 600s
field: {layout: grid, cols: 10, rows: 8, spacing: 10}
radio: {range: 15, interference_range: 20, loss: 0.05, mac: contikimac}
memory: {bytes: 1100}
apps:
  - {name: temperature, size: 8, period: [10s, 40s]}
sweep:
  seeds: 1..5
  cases:
    scatter:
      storage: {scheme: scatter, blast: 25, coding: {code: ida, n: 2, m: 3}}
    linger:
      storage: {scheme: scatter, blast: 25, linger: 60s, coding: {code: ida, n: 2, m: 3}}
    greedy:
      storage: {scheme: greedy, replicas: 3}
    scatter-slow:
      storage: {scheme: scatter, blast: 25, coding: {code: ida, n: 2, m: 3}}
      apps.0.period: 120s
    greedy-slow:
      storage: {scheme: greedy, replicas: 3}
      apps.0.period: 120s
  metrics: [items.sensed, items.recoverable, energy.joules]
