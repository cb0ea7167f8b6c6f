# The thesis's 1,093 devices on its random fields, where they have to find their own parents.
name: z-dast-association
duration: 30s
field: {layout: uniform, nodes: 1093, width: 207}
radio: {model: ideal, range: 10}
network:
  root: centre
  ztree: {lm: 7, rm: 3, dm: 0}
storage: {scheme: z-dast}
sweep:
  seeds: 1..10
  cases:
    density-8: {field.width: 207}
    density-14: {field.width: 157}
    density-20: {field.width: 131}
  metrics: [ztree.joined]
