name: a
title: A
source: B
claims:
  - {name: one, about: c, scenario: s.yaml, metric: m, paper: 1, accept: {above: 1}}
  - {name: two, like: one, paper: 2}
