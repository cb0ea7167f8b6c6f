# Scatter beside greedy replication, with no bomb dropped: the claims try every position afterwards.
# Greedy fills about two thirds of this memory, and scatter as much of the crowded one. Readings go
# on to the end, so those that are still being placed count too.
name: scatter-target
duration: 600s
field: {layout: grid, cols: 10, rows: 8, spacing: 10}
radio: {range: 15, interference_range: 20, loss: 0.05}
memory: {bytes: 1100}
apps:
  - {name: temperature, size: 8, period: [10s, 40s]}
sweep:
  seeds: 1..20
  cases:
    scatter:
      storage: {scheme: scatter, blast: 25, coding: {code: ida, n: 2, m: 3}}
    crowded:
      storage: {scheme: scatter, blast: 25, coding: {code: ida, n: 2, m: 3}}
      memory.bytes: 520
    greedy:
      storage: {scheme: greedy, replicas: 3}
  metrics: [memory.used, memory.bytes, frames.sent]
