# Each sensor is up for three quarters of the time, and keeps its copies in flash. If the holders of a
# reading fail independently, R copies are available for 1 - 0.25^R of the time.
name: availability
duration: 3000s
field: {layout: grid, cols: 6, rows: 5}
radio: {loss: 0.05}
memory: {persistent: true}
apps:
  - {name: temperature, start: 30s, period: 20s, count: 1}
faults:
  - {at: 60s, churn: {mean_up: 30s, mean_down: 10s}}
storage: {scheme: greedy, advertise: 10s}
sweep:
  seeds: 1..20
  cases:
    local: {storage: {scheme: local}}
    two-copies: {storage.replicas: 2}
    three-copies: {storage.replicas: 3}
  metrics: [nodes.availability, items.availability]
