# Cuevas et al., Fig. 6: grottoes.yaml with each of the paper's schemes.
name: dcs-grottoes-schemes
duration: 9000s
field: {layout: grid, cols: 241, rows: 1, spacing: 1}
radio: {model: ideal, range: 60}
memory: {bytes: 8000, when_full: overwrite}
apps:
  - {name: temperature, period: 1min, size: 25}
  - {name: humidity, period: 1min, size: 25}
  - {name: co2, period: 1min, size: 25}
network: {neighbours: given}
storage: {scheme: dynamic-dcs}
sweep:
  seeds: 1..4
  cases:
    dynamic-dcs: {storage.epoch: 30s}
    replicas-2: {storage.epoch: 30s, storage.replicas: 2, duration: 7500s}
    replicas-3: {storage.epoch: 30s, storage.replicas: 3, duration: 6500s}
    static: {duration: 2700s}
    round-robin: {storage.scheme: round-robin, duration: 7500s}
    local: {storage.scheme: local, duration: 7500s}
