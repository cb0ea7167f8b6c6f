# Cuevas et al., Fig. 5: uneven.yaml with each of the paper's schemes.
name: dcs-uneven-schemes
duration: 12500s
field: {layout: grid, cols: 10, rows: 10, spacing: 10}
radio: {model: ideal, range: 15}
memory: {items: 300, when_full: overwrite}
apps:
  - {name: one, probability: [0.01, 0.02, 0.03]}
  - {name: two, probability: [0.01, 0.02, 0.03]}
  - {name: three, probability: [0.01, 0.02, 0.03]}
network: {neighbours: given}
storage: {scheme: dynamic-dcs}
sweep:
  seeds: 1..4
  cases:
    epoch-50: {storage.epoch: 50s}
    replicas-2: {storage.epoch: 50s, storage.replicas: 2, duration: 8500s}
    replicas-3: {storage.epoch: 50s, storage.replicas: 3, duration: 8000s}
    static: {duration: 5500s}
    round-robin: {storage.scheme: round-robin, duration: 8000s}
    local: {storage.scheme: local}
