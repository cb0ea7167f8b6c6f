name: albano-chessa
title: "Albano and Chessa: erasure coding in data-centric storage"
source: >
  A reading is coded by RRNS with m moduli, and each holder draws its modulus at random. θ is the chance that the
  holders have at least l distinct moduli. The range is 10 m, on the ideal radio. For Figures 3, 6 and 7 the paper's
  captions give a density of 10 and its text one of 30, so both are drawn.
figures:
  - figure: [1, 2]
    table: [1, 2, 3]
    reason: These are diagrams and pseudocode, and measure nothing.
  - figure: 3
    about: distinct moduli under local storage, m = 15
    caption: >
      1,000 nodes in a square of 400 m take a reading, which they and their neighbours keep. The formula has no border,
      so the readings within 10 m of it are left out. The paper finds more than 10 moduli likely at density 30.
    claims: erasure.one-hop
    x_label: &moduli Distinct moduli, l
    y_label: &theta Chance of at least l, θ
    ceiling: 1
    curves:
      - label: density {field.density}
        scenario: erasure/one-hop-by-density.yaml
        where: {field.density: [10, 30]}
        sql: >
          WITH RECURSIVE moduli(l) AS (SELECT 5 UNION ALL SELECT l + 1 FROM moduli WHERE l < 15)
          SELECT l, avg(held >= l) FROM moduli, (
              SELECT count(DISTINCT fragment) AS held
              FROM copies JOIN items ON items.id = item_id JOIN nodes ON nodes.id = source
              WHERE min(x, y, 400 - x, 400 - y) >= 10 GROUP BY item_id)
          GROUP BY l
        x: l
        stroke: dots
      - label: formula, density {d}
        legend: formula
        formula: >
          WITH RECURSIVE moduli(l) AS (SELECT 5 UNION ALL SELECT l + 1 FROM moduli WHERE l < 15)
          SELECT column1 AS d, l, model('rrns', 'probability', 'n', l, 'm', 15, 'density', column1) AS value
          FROM (VALUES (10), (30)), moduli
        x: l
        stroke: model
  - &perimeter
    figure: 4
    about: the mean size of GHT's perimeters
    caption: >
      Each field is a square of 400 m with 400 stores, where the paper has 1,000. The paper does not name the planar
      graph, so both are shown.
    oracle: &neighbours Each node is given its neighbours.
    claims: ght.perimeter
    x_label: Density (neighbours)
    y_label: Nodes on the perimeter
    curves:
      - &rng
        label: RNG
        scenario: erasure/perimeters.yaml
        where: {network.planar: rng, field.density: &densities [7, 10, 15, 20, 30, 40]}
        metric: ght.perimeter
        x: field.density
      - &gabriel {<<: *rng, label: Gabriel, where: {network.planar: gabriel, field.density: *densities}}
  - <<: *perimeter
    figure: 5
    about: the variance of that size
    caption: >
      The variance is taken over the 400 stores of each field of Figure 4. The few stores on the outer face make most
      of it, so it is rough.
    y_label: Variance (nodes²)
    curves:
      - <<: *rng
        metric: null
        sql: &variance SELECT stdev(value) * stdev(value) FROM observations WHERE name = 'ght.perimeter'
      - {<<: *gabriel, metric: null, sql: *variance}
  - <<: *perimeter
    figure: 6
    about: the distribution of that size
    caption: The runs are those of Figure 4. Perimeters of more than 40 nodes are off the axis.
    claims: ght.short
    x_label: Nodes on the perimeter
    y_label: Share of the stores
    curves:
      - &sizes
        label: RNG, density {field.density}
        scenario: erasure/perimeters.yaml
        where: {network.planar: rng, field.density: [10, 30]}
        sql: >
          WITH RECURSIVE sizes(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM sizes WHERE i < 40)
          SELECT i, avg(value = i) FROM sizes, observations WHERE name = 'ght.perimeter' GROUP BY i
        x: i
        stroke: line
      - &gabriel-sizes
        {<<: *sizes, label: "Gabriel, density {field.density}", where: {network.planar: gabriel, field.density: [10, 30]}}
  - <<: *perimeter
    figure: 7
    about: distinct moduli under GHT, m = 15
    caption: The runs are those of Figure 4.
    differs: >
      The paper finds more than 7 moduli likely at density 30. Here about 60 % of the perimeters have that many on
      the RNG, and under 10 % on the Gabriel graph.
    analysis: As in the paper, the formula is applied to the size of each perimeter. No fragment is stored.
    claims: ght.coded
    x_label: *moduli
    y_label: *theta
    ceiling: 1
    curves:
      - <<: *sizes
        sql: &distinct >
          WITH RECURSIVE moduli(l) AS (SELECT 5 UNION ALL SELECT l + 1 FROM moduli WHERE l < 15)
          SELECT l, avg(model('rrns', 'probability', 'n', l, 'm', 15, 'holders', value))
          FROM moduli, observations WHERE name = 'ght.perimeter' GROUP BY l
        x: l
        stroke: points
      - {<<: *gabriel-sizes, sql: *distinct, x: l, stroke: points}
  - &q-night
    figure: 8
    about: distinct moduli under Q-NiGHT, m = 15
    caption: >
      The paper gives only the formula, and finds θ near 1 up to l = 10 for 25 holders, and up to 13 for 40. Each run
      stores 500 readings in a square of 100 m, at density 30.
    oracle: Each node is given its neighbours, and the density of the field.
    claims: erasure.q-night
    x_label: *moduli
    y_label: *theta
    ceiling: 1
    curves:
      - &holders
        label: "{storage.replicas} holders"
        scenario: erasure/holders.yaml
        where: {storage.coding.m: 15, storage.replicas: [25, 30, 40, 50]}
        sql: >
          WITH RECURSIVE moduli(l) AS (SELECT 5 UNION ALL SELECT l + 1 FROM moduli WHERE l < 15)
          SELECT l, avg(held >= l)
          FROM moduli, (SELECT count(DISTINCT fragment) AS held FROM copies GROUP BY item_id) GROUP BY l
        x: l
        stroke: dots
      - &formula
        label: formula, {q} holders
        legend: formula
        formula: >
          WITH RECURSIVE moduli(l) AS (SELECT 5 UNION ALL SELECT l + 1 FROM moduli WHERE l < 15)
          SELECT column1 AS q, l, model('rrns', 'probability', 'n', l, 'm', 15, 'holders', column1) AS value
          FROM (VALUES (25), (30), (40), (50)), moduli
        x: l
        stroke: model
  - <<: *q-night
    figure: 9
    about: distinct moduli under Q-NiGHT, m = 20
    caption: As Figure 8, with 20 moduli.
    curves:
      - <<: *holders
        where: {storage.coding.m: 20, storage.replicas: [25, 30, 40, 50]}
        sql: >
          WITH RECURSIVE moduli(l) AS (SELECT 10 UNION ALL SELECT l + 1 FROM moduli WHERE l < 20)
          SELECT l, avg(held >= l)
          FROM moduli, (SELECT count(DISTINCT fragment) AS held FROM copies GROUP BY item_id) GROUP BY l
      - <<: *formula
        formula: >
          WITH RECURSIVE moduli(l) AS (SELECT 10 UNION ALL SELECT l + 1 FROM moduli WHERE l < 20)
          SELECT column1 AS q, l, model('rrns', 'probability', 'n', l, 'm', 20, 'holders', column1) AS value
          FROM (VALUES (25), (30), (40), (50)), moduli
