# The workload on which the MAC is compared with ns-3; see docs/radio.md.
name: traffic
duration: 60s
field: {layout: grid, cols: 10, rows: 8, spacing: 10}
radio: {model: unit-disk, range: 15, queue: 1000}
storage: {scheme: none}
traffic: {mean_period: 1s, payload: 50}
