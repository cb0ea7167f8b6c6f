# DIM on a random field with a warm patch. Each node's zone stores a range of temperatures, and two queries ask
# for a narrow and a wide range. `motebed query DB requests` gives the cost of each.
name: dim
duration: 500s
field: {layout: uniform, nodes: 200, width: 120, connected: true}
radio: {range: 15, loss: 0.05}
memory: {items: 500}
phenomena:
  - {name: heat, base: 15, noise: 2, sources: {x: 40, y: 70, peak: 25, sigma: 35}}
apps:
  - {name: temperature, senses: heat, period: 120s, start: 30s, stop: 300s}
storage: {scheme: dim, low: 10, high: 45}
collect:
  - {kind: query, at: 400s, values: [30, 31]}
  - {kind: query, at: 450s, values: [35, 45]}
