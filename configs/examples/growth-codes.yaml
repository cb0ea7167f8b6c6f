# Growth Codes. Every node has one reading, and a sink at the centre decodes the codewords that its neighbours
# offer it, while a fire spreads. Set storage.degree=1 to see how much it gets without coding.
name: growth-codes
duration: 400s
field: {layout: uniform, nodes: 80, width: 70, connected: true}
radio: {range: 18, loss: 0.05}
apps:
  - {name: last-words, period: 10s, count: 1}
network: {root: centre}
storage: {scheme: growth-codes, sink: true, round: 2s}
faults:
  - {at: 90s, fire: {x: 70, y: 70, speed: 0.15, radius: 42}}
