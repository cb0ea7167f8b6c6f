name: albano-thesis
title: "Albano's thesis, §4.1: erasure coding"
source: >
  A reading is coded by RRNS with m = 15 moduli, of which any n rebuild it, and each holder draws its modulus at
  random. θ is the chance that it can be rebuilt after f of its holders have failed. The range is 10 m, on the ideal
  radio. What the thesis calls local storage is the scheme `neighbourhood`.
figures:
  - figure: "4.10"
    table: 4.1
    reason: These are a diagram and pseudocode. The claims erasure.residue check the numbers of the diagram's example.
    claims: erasure.residue
  - figure: 4.1
    about: distinct moduli among 20 holders
    caption: >
      Q-NiGHT stores 500 readings on 20 nodes each, in a square of 100 m. The formula is the thesis's γ, with its
      binomial coefficient the right way up.
    oracle: &map Each node is given its neighbours, and the density of the field.
    x_label: Distinct moduli, l
    y_label: Share of the readings
    curves:
      - label: measured
        scenario: erasure/holders.yaml
        where: {storage.coding.m: 15, storage.replicas: 20}
        sql: >
          WITH RECURSIVE moduli(l) AS (SELECT 1 UNION ALL SELECT l + 1 FROM moduli WHERE l < 15)
          SELECT l, avg(held = l)
          FROM moduli, (SELECT count(DISTINCT fragment) AS held FROM copies GROUP BY item_id) GROUP BY l
        x: l
        stroke: bars
      - label: formula
        formula: >
          WITH RECURSIVE moduli(l) AS (SELECT 1 UNION ALL SELECT l + 1 FROM moduli WHERE l < 15)
          SELECT l, chance - lead(chance, 1, 0) OVER (ORDER BY l) AS value
          FROM (SELECT l, model('rrns', 'probability', 'n', l, 'm', 15, 'holders', 20) AS chance FROM moduli)
        x: l
        stroke: model
  - figure: 4.2
    about: the holders of a reading under local storage
    caption: >
      1,000 of 10,000 nodes in a square of 400 m take a reading, which they and their neighbours keep. The formula
      ignores the border, where nodes have fewer neighbours.
    claims: erasure.one-hop
    x_label: Holders
    y_label: Share of the readings
    curves:
      - label: measured
        scenario: erasure/one-hop-by-density.yaml
        where: {field.density: 19.635}
        sql: >
          WITH RECURSIVE sizes(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM sizes WHERE i < 40)
          SELECT i, avg(held = i) FROM sizes, (SELECT count(*) AS held FROM copies GROUP BY item_id) GROUP BY i
        x: i
        stroke: points
      - label: eq. 4.3
        formula: >
          WITH RECURSIVE binomial(i, value) AS (
              SELECT 1, pow(1 - 0.0019635, 9999) UNION ALL
              SELECT i + 1, value * (10000 - i) / i * 0.0019635 / (1 - 0.0019635) FROM binomial WHERE i < 40)
          SELECT * FROM binomial
        x: i
        stroke: model
  - &one-hop
    figure: 4.3
    about: recovery from local storage, 5 of 15
    caption: >
      1,000 nodes in a square of 400 m take a reading. Those within 10 m of the border are left out, as the formula
      has no border.
    analysis: &faults >
      No holder fails and no query runs. Faults are drawn afterwards, and the fragments that are left are counted.
    claims: erasure.one-hop
    x_label: &density Density (neighbours)
    y_label: &theta Chance of recovery, θ
    ceiling: 1
    curves:
      - &local
        label: f = {faults}
        scenario: erasure/one-hop-by-density.yaml
        query: recovery margin=10
        x: field.density
        stroke: dots
        across: >
          SELECT faults, "field.density", avg(value) AS value, ci95(value) AS ci95, count(*) AS runs
          FROM samples WHERE faults IN (0, 3, 6) GROUP BY 1, 2
      - &local-formula
        label: formula, f = {f}
        legend: formula
        formula: >
          WITH RECURSIVE densities(d) AS (SELECT 0.5 UNION ALL SELECT d + 0.5 FROM densities WHERE d < 30)
          SELECT column1 AS f, d, model('rrns', 'probability', 'n', 5, 'm', 15, 'density', d, 'faults', column1) AS value
          FROM (VALUES (0), (3), (6)), densities
        x: d
        stroke: model
      - {label: "thesis: about 0.99 at f = 0", printed: {x: 15, y: 0.99}}
  - <<: *one-hop
    figure: 4.4
    about: the same, as a number of nines
    caption: >
      The number of nines is −log₁₀(1 − θ), which the thesis rounds down. A point pools the runs of Figure 4.3, and is
      left out if they lost fewer than 5 readings.
    y_label: &nines Nines of θ
    ceiling: null
    curves:
      - <<: *local
        across: >
          SELECT faults, "field.density", -log10(1 - avg(value)) AS value, count(*) AS runs
          FROM samples WHERE faults IN (0, 3, 6) GROUP BY 1, 2 HAVING sum(items * (1 - value)) > 4.5
      - <<: *local-formula
        formula: >
          WITH RECURSIVE densities(d) AS (SELECT 0.5 UNION ALL SELECT d + 0.5 FROM densities WHERE d < 30)
          SELECT column1 AS f, d,
                 -log10(model('rrns', 'failure', 'n', 5, 'm', 15, 'density', d, 'faults', column1)) AS value
          FROM (VALUES (0), (3), (6)), densities
      - {label: "thesis: two nines at f = 0", printed: {x: 15, y: 2}}

  - &ght
    figure: 4.5
    about: recovery from GHT, 5 of 15
    caption: >
      Each field is a square of 400 m with 400 stores, where the thesis has 1,000. The thesis does not name the planar
      graph here, so both are shown. Sparse fields are in parts, and a reading then stays in its own part.
    differs: >
      In dense fields θ settles near 0.94 on the RNG and near 0.43 on the Gabriel graph, and not at 0.85.
    oracle: &neighbours Each node is given its neighbours.
    analysis: As in the thesis, eq. 4.2 is applied to the size of each perimeter. No fragment is stored.
    claims: ght.coded
    x_label: *density
    y_label: *theta
    ceiling: 1
    curves:
      - &rng
        label: RNG, f = {f}
        scenario: erasure/perimeters.yaml
        where: {network.planar: rng, field.density: &densities [1, 2, 3, 5, 7, 10, 15, 20, 30]}
        sql: >
          SELECT column1 AS f, avg(model('rrns', 'probability', 'n', 5, 'm', 15, 'holders', value, 'faults', column1))
          FROM (VALUES (0), (3), (6)), observations WHERE name = 'ght.perimeter' GROUP BY 1
        x: field.density
      - &gabriel {<<: *rng, label: "Gabriel, f = {f}", where: {network.planar: gabriel, field.density: *densities}}
      - {label: "thesis, f = 0", printed: {x: [5, 30], y: [0.95, 0.85]}}
  - figure: 4.6
    about: the sizes of GHT's perimeters at density 30
    caption: >
      The runs are those of Figure 4.5. The outer face, of hundreds of nodes, is off the axis. The thesis's share of
      perimeters under 8 nodes matches the RNG, and not the Gabriel graph that its chapter 3 uses.
    oracle: *neighbours
    claims: ght.short
    x_label: Nodes on the perimeter
    y_label: Share of the stores
    curves:
      - &sizes
        label: RNG
        scenario: erasure/perimeters.yaml
        where: {network.planar: rng, field.density: 30}
        sql: >
          WITH RECURSIVE sizes(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM sizes WHERE i < 30)
          SELECT i, avg(value <= i) AS up_to, avg(value = i) AS exactly
          FROM sizes, observations WHERE name = 'ght.perimeter' GROUP BY i
        x: i
      - {<<: *sizes, label: Gabriel, where: {network.planar: gabriel, field.density: 30}}
      - {<<: *sizes, label: "RNG, this size or less", column: up_to, stroke: line}
      - {label: "thesis: 18 % under 8", printed: {x: 7, y: 0.18}}
  - <<: *ght
    figure: 4.7
    about: recovery from GHT, 3 of 15
    caption: The runs are those of Figure 4.5, with a code that needs only 3 fragments.
    differs: null
    curves:
      - <<: *rng
        sql: &three >
          SELECT column1 AS f, avg(model('rrns', 'probability', 'n', 3, 'm', 15, 'holders', value, 'faults', column1))
          FROM (VALUES (0), (3), (6)), observations WHERE name = 'ght.perimeter' GROUP BY 1
      - {<<: *gabriel, sql: *three}

  - &q-night
    figure: 4.8
    about: recovery from Q-NiGHT, 3 of 15
    caption: The thesis gives only the formula. Each run stores 500 readings in a square of 100 m, at density 30.
    oracle: *map
    analysis: *faults
    claims: erasure.q-night
    x_label: Holders, q
    y_label: *theta
    ceiling: 1
    curves:
      - &holders
        label: f = {faults}
        scenario: erasure/holders.yaml
        where: {storage.coding.m: 15, storage.replicas: [5, 7, 9, 11, 13, 15, 20, 25, 30]}
        query: recovery
        x: storage.replicas
        stroke: dots
        across: >
          SELECT faults, "storage.replicas", avg(value) AS value, ci95(value) AS ci95, count(*) AS runs
          FROM samples WHERE faults IN (0, 3, 6) GROUP BY 1, 2
      - &holders-formula
        label: formula, f = {f}
        legend: formula
        formula: >
          WITH RECURSIVE holders(q) AS (SELECT 5 UNION ALL SELECT q + 1 FROM holders WHERE q < 30)
          SELECT column1 AS f, q, model('rrns', 'probability', 'n', 3, 'm', 15, 'holders', q, 'faults', column1) AS value
          FROM (VALUES (0), (3), (6)), holders
        x: q
        stroke: model
  - <<: *q-night
    figure: 4.9
    about: the same, as a number of nines
    caption: >
      A point pools the runs of Figure 4.8, and is left out if they lost fewer than 5 readings. Beyond three nines,
      only the formula can tell.
    y_label: *nines
    ceiling: null
    curves:
      - <<: *holders
        across: >
          SELECT faults, "storage.replicas", -log10(1 - avg(value)) AS value, count(*) AS runs
          FROM samples WHERE faults IN (0, 3, 6) GROUP BY 1, 2 HAVING sum(items * (1 - value)) > 4.5
      - <<: *holders-formula
        formula: >
          WITH RECURSIVE holders(q) AS (SELECT 5 UNION ALL SELECT q + 1 FROM holders WHERE q < 30)
          SELECT column1 AS f, q,
                 -log10(model('rrns', 'failure', 'n', 3, 'm', 15, 'holders', q, 'faults', column1)) AS value
          FROM (VALUES (0), (3), (6)), holders

  - &memory
    figure: 4.11
    about: the memory that local storage takes
    caption: >
      The density is 30. The thesis's 2,000 readings in a square of 400 m are scaled down to 500 in one of 200 m, which
      keeps the readings for each node. A reading has 30 bytes, and the tags of fragments are not counted.
    oracle: *neighbours
    x_label: Bytes held by a node, in readings
    y_label: Share of the nodes
    logarithmic: true
    curves:
      - &copies
        label: whole copies
        scenario: erasure/memory.yaml
        where: {case: local}
        sql: >
          WITH RECURSIVE counts(k) AS (SELECT 0 UNION ALL SELECT k + 1 FROM counts WHERE k < 60)
          SELECT k * (SELECT max(bytes) FROM copies) / 30.0 AS load, avg(coalesce(held, 0) = k)
          FROM counts, (SELECT held FROM nodes LEFT JOIN (SELECT node, count(*) AS held FROM copies GROUP BY 1)
                        ON node = id LIMIT -1)
          GROUP BY k
        x: load
        stroke: dots
      - {<<: *copies, label: 3 of 15, where: {case: local-3}}
      - {<<: *copies, label: 5 of 15, where: {case: local-5}}
  - <<: *memory
    figure: 4.12
    about: the memory that GHT takes
    caption: >
      As Figure 4.11, on the Gabriel graph. The nodes of the outer face make the long tail. In the thesis's larger
      field, each would hold about twice as much.
    curves:
      - {<<: *copies, where: {case: ght}}
      - {<<: *copies, label: 3 of 15, where: {case: ght-3}}
      - {<<: *copies, label: 5 of 15, where: {case: ght-5}}
  - <<: *memory
    figure: 4.13
    about: the memory that Q-NiGHT takes
    caption: As Figure 4.11, with q = 15.
    oracle: *map
    curves:
      - {<<: *copies, where: {case: q-night}}
      - {<<: *copies, label: 3 of 15, where: {case: q-night-3}}
      - {<<: *copies, label: 5 of 15, where: {case: q-night-5}}
