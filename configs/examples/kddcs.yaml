# KDDCS on a field whose nodes crowd the centre. Set storage.scheme=dim, and compare the fullest memories.
name: kddcs
duration: 500s
field: {layout: gaussian, nodes: 150, width: 120, connected: true}
radio: {range: 20, loss: 0.05}
memory: {items: 500}
phenomena:
  - {name: heat, base: 15, noise: 2, sources: {x: 40, y: 70, peak: 25, sigma: 35}}
apps:
  - {name: temperature, senses: heat, period: 120s, start: 30s, stop: 300s}
storage: {scheme: kddcs, low: 10, high: 45}
collect:
  - {kind: query, at: 400s, values: [30, 31]}
  - {kind: query, at: 450s, values: [35, 45]}
