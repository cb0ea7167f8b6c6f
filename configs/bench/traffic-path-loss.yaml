# The workload on which the radio with path loss is compared with ns-3; see docs/path-loss.md. Half of the frames
# arrive at 16.3 m, and the default cutoff ignores signals from beyond 37.7 m.
name: traffic-path-loss
duration: 20s
field: {layout: grid, cols: 10, rows: 8, spacing: 10}
radio: {model: path-loss, power_dbm: -25, shadowing_db: 0, queue: 1000}
storage: {scheme: none}
traffic: {mean_period: 1s, payload: 50}
