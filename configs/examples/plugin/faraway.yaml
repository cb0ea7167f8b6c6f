duration: 400s
radio: {loss: 0.05}
apps:
  - {name: temperature, period: 30s, stop: 280s}
storage: {scheme: faraway, plugin: faraway.so}
faults:
  - {at: 300s, bomb: {x: 45, y: 35, side: 30}}
collect:
  - {kind: query, at: 310s, interval: 500ms}
