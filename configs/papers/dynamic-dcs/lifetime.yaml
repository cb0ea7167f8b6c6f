# Cuevas et al., §5.1 and §5.4. The first 30,000 items are in by 5,000 s, and each is followed until well
# past the median.
name: dcs-lifetime
duration: 10500s
field: {layout: grid, cols: 10, rows: 10, spacing: 10}
radio: {model: ideal, range: 15}
memory: {items: 300, when_full: overwrite}
apps:
  - {name: one, probability: 0.01}
  - {name: two, probability: 0.02}
  - {name: three, probability: 0.03}
network: {neighbours: given}
storage: {scheme: dynamic-dcs}
sweep:
  seeds: 1..50
  cases:
    epoch-1: {storage.epoch: 1s}
    epoch-5: {storage.epoch: 5s}
    epoch-10: {storage.epoch: 10s}
    epoch-50: {storage.epoch: 50s}
    epoch-100: {storage.epoch: 100s}
    epoch-500: {storage.epoch: 500s, duration: 5500s}
    epoch-1000: {storage.epoch: 1000s, duration: 5500s}
    static: {duration: 5500s}
    replicas-2: {storage.epoch: 50s, storage.replicas: 2, duration: 8500s}
    replicas-3: {storage.epoch: 50s, storage.replicas: 3, duration: 8000s}
    permutation: {storage.epoch: 50s, storage.rotation: permutation}
    round-robin: {storage.scheme: round-robin}
    local: {storage.scheme: local}
  metrics: [lifetime.median_s]
