name: ght
title: GHT and Q-NiGHT
source: >
  Albano's thesis, §3.1. The field is a square of 200 m, with a range of 10 m and the ideal radio. Each
  reading has a random key. Each node takes 3 readings, and can hold 90. The density is the mean number of
  neighbours, and the Gabriel graph and the RNG are the two planar graphs on which GPSR can route.
quick: 2
claims:
  - name: perimeter.10
    about: nodes on the Gabriel perimeter, mean, density 10
    scenario: load.yaml
    where: {case: ght, field.layout: uniform, field.density: 10}
    metric: ght.perimeter
    paper: falls with density
    reference: 42
    accept: {within: 15%}
    compared_with: reference
    oracle: &neighbours Each node is given its neighbours.
  - name: perimeter.20
    like: perimeter.10
    about: the same, density 20
    where: {case: ght, field.layout: uniform, field.density: 20}
    reference: 23
    compared_with: reference
  - name: perimeter.30
    like: perimeter.10
    about: the same, density 30
    where: {case: ght, field.layout: uniform, field.density: 30}
    reference: 21
    compared_with: reference
  - name: perimeter.falling
    like: perimeter.10
    about: the greatest ratio of a perimeter to that at the next lower density
    where: {case: ght, field.layout: uniform}
    across: >
      SELECT iif(count(ratio) = 2, max(ratio), NULL)
      FROM (SELECT value / lag(value) OVER (ORDER BY "field.density") AS ratio FROM means)
    paper: below 1
    accept: {below: 1}
    compared_with: statement
  - name: lost.uniform.10
    about: share of GHT's copies lost to full memories, uniform field, density 10
    scenario: load.yaml
    where: {case: ght, field.layout: uniform, field.density: 10}
    metric: copies.refused_share
    paper: at least 0.6
    reference: 0.68
    accept: {at_least: 0.58}
    compared_with: reference
    oracle: *neighbours
    agrees: {at_least: 0.6}
  - name: lost.uniform.20
    like: lost.uniform.10
    about: the same, density 20
    where: {case: ght, field.layout: uniform, field.density: 20}
    paper: at least 0.6
    reference: 0.63
    compared_with: reference
    agrees: {at_least: 0.6}
  - name: lost.uniform.30
    like: lost.uniform.10
    about: the same, density 30
    where: {case: ght, field.layout: uniform, field.density: 30}
    paper: at least 0.6
    reference: 0.65
    compared_with: reference
    agrees: {at_least: 0.6}
  - name: lost.gaussian.10
    like: lost.uniform.10
    about: the same, Gaussian field, density 10
    where: {case: ght, field.layout: gaussian, field.density: 10}
    paper: worse
    reference: 0.93 to 0.94
    accept: {at_least: 0.88}
    compared_with: reference
    agrees: {above: 0.68}
    note: The word "worse" is read as above the reference's highest share on a uniform field.
  - name: lost.gaussian.20
    like: lost.uniform.10
    about: the same, Gaussian field, density 20
    where: {case: ght, field.layout: gaussian, field.density: 20}
    paper: worse
    reference: 0.93 to 0.94
    accept: {at_least: 0.88}
    compared_with: reference
    agrees: {above: 0.68}
  - name: lost.gaussian.30
    like: lost.uniform.10
    about: the same, Gaussian field, density 30
    where: {case: ght, field.layout: gaussian, field.density: 30}
    paper: worse
    reference: 0.93 to 0.94
    accept: {at_least: 0.88}
    compared_with: reference
    agrees: {above: 0.68}
  - name: q-night.lost.uniform
    like: lost.uniform.10
    about: share of Q-NiGHT's copies lost, q = 7, uniform field, the worst of densities 10, 20 and 30
    where: {case: q-night, field.layout: uniform}
    across: SELECT max(value) FROM means
    paper: below 1e-5
    reference: 0
    accept: {below: 1e-5}
    compared_with: statement
    oracle: &density Each node is given its neighbours, and with Q-NiGHT the density of the field.
  - name: q-night.lost.gaussian
    like: lost.uniform.10
    about: share of Q-NiGHT's copies lost, q = 7, Gaussian field, the worst of densities 10, 20 and 30
    where: {case: q-night, field.layout: gaussian}
    across: SELECT max(value) FROM means
    paper: below 1e-5
    reference: 0
    accept: {below: 1e-5}
    compared_with: statement
    oracle: *density
  - name: cost.store
    about: "sends for a store, GHT : Q-NiGHT, at densities 10, 20 and 30"
    scenario: cost.yaml
    metric: store.sends
    across: >
      SELECT group_concat(printf('%.0f : %.0f', a.value, b.value), ', ')
      FROM means AS a JOIN means AS b USING ("field.density")
      WHERE a."case" = 'ght' AND b."case" = 'q-night'
    paper: fewer with Q-NiGHT
    compared_with: statement
    oracle: *density
  - name: cost.retrieve
    like: cost.store
    about: the same for a retrieve
    metric: retrieve.sends
    paper: about the same
    compared_with: statement
  - name: cost.store.ratio
    like: cost.store
    about: sends for a store, Q-NiGHT ÷ GHT, the greatest of the three densities
    across: >
      SELECT iif(count(a.value * b.value) = 3, max(b.value / a.value), NULL)
      FROM means AS a JOIN means AS b USING ("field.density")
      WHERE a."case" = 'ght' AND b."case" = 'q-night'
    paper: below 1
    compared_with: statement
    agrees: {below: 1}
    cause: >
      At density 10, Q-NiGHT's home node often has fewer than the 6 neighbours that it needs as holders. It
      must then flood its dispersal request over a wider area, and collect the acknowledgements.
  - name: cost.retrieve.gap
    like: cost.retrieve
    about: the greatest relative difference between their sends for a retrieve
    across: >
      SELECT iif(count(a.value * b.value) = 3, max(abs(b.value / a.value - 1)), NULL)
      FROM means AS a JOIN means AS b USING ("field.density")
      WHERE a."case" = 'ght' AND b."case" = 'q-night'
    paper: about 0
    accept: {at_most: 0.1}
    compared_with: statement
  - name: short.rng
    about: share of perimeters under 8 nodes; 400 m, density 30, RNG
    scenario: perimeters.yaml
    where: {network.planar: rng}
    sql: SELECT avg(value < 8) FROM observations WHERE name = 'ght.perimeter'
    paper: 0.18
    reference: 0.187
    accept: {within: 0.03}
    compared_with: reference
    oracle: *neighbours
  - name: short.gabriel
    like: short.rng
    about: the same, Gabriel graph
    where: {network.planar: gabriel}
    reference: 0.814
    compared_with: reference
  - name: coded.gabriel
    about: share of readings with 5 distinct fragments of 15, on that field, Gabriel graph
    scenario: perimeters.yaml
    where: {network.planar: gabriel}
    sql: SELECT avg(stored_us NOT NULL) FROM fates
    paper: about 0.85
    reference: 0.433
    compared_with: printed
    agrees: {within: 0.08, of: 0.85}
    oracle: *neighbours
    analysis: No query runs. The distinct fragments that were stored are counted.
    cause: >
      At this density, most faces of the Gabriel graph have fewer than 5 nodes. The share of short perimeters in
      Albano's thesis matches the RNG instead.
  - name: coded.rng
    like: coded.gabriel
    about: the same, RNG
    where: {network.planar: rng}
    paper: about 0.85
    reference: 0.936
    compared_with: printed
    agrees: {within: 0.08, of: 0.85}
