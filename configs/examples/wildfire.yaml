# A wildfire is sensed by the nodes that it then burns. They take a reading only when it is hot, so
# the readings that matter most come from those that are about to die. Scatter gets copies away in time.
# Afterwards a node at the far corner asks for the hottest readings.
# Compare with: --set storage.scheme=local
name: wildfire
duration: 900s
field: {layout: uniform, nodes: 120, width: 120, height: 90, connected: true}
radio: {range: 20, loss: 0.05}
memory: {items: 200, persistent: true}
phenomena:
  - name: heat
    base: 20
    noise: 1
    sources: {x: 40, y: 35, start: 120s, spread: 0.05, radius: 22, peak: 400, sigma: 4}
apps:
  - {name: temperature, senses: heat, above: 60, period: [15s, 25s], stop: 600s}
storage: {scheme: scatter, blast: 45, replicas: 2}
faults:
  - {at: 120s, fire: {x: 40, y: 35, speed: 0.05, radius: 22}}
collect:
  - {kind: query, at: 750s, from: 1, values: [200, 1000]}
