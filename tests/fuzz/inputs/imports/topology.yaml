nodes:
  - id: 3
    pos: [1, 2]
