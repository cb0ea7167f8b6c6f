# A scheme in Python, with a table of neighbours and a query of its own.
duration: 500s
field: {layout: uniform, nodes: 80, width: 70, connected: true}
radio: {loss: 0.05}
apps:
  - {name: temperature, period: 30s, start: 10s, stop: 280s}
storage: {plugin: buddy.py}
faults:
  - {at: 300s, share: 0.1}
collect:
  - {kind: query, at: 310s, interval: 500ms}
