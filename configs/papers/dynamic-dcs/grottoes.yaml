# Cuevas et al., §5.3: 241 nodes that sense three things each minute, in 64 kbit of memory.
# The paper takes every node to be an equally likely home. 241 is prime, so the grid is one row.
name: dcs-grottoes
duration: 9000s
field: {layout: grid, cols: 241, rows: 1, spacing: 1}
radio: {model: ideal, range: 20}
memory: {bytes: 8000, when_full: overwrite}
apps:
  - {name: temperature, period: 1min, size: 25}
  - {name: humidity, period: 1min, size: 25}
  - {name: co2, period: 1min, size: 25}
network: {neighbours: given}
storage: {scheme: dynamic-dcs}
sweep:
  seeds: 1..50
  cases:
    dynamic-dcs: {storage.epoch: 30s}
    round-robin: {storage.scheme: round-robin}
  metrics: [lifetime.median_s]
