apps:
  - &first {name: a, size: 4}
  - {<<: [*first, {count: 2}], name: b}
