name: albano-thesis
title: "Albano's thesis, §3.2: Z-DaSt"
source: >
  Z-DaSt runs in the full ZigBee tree of 1,093 routers, with Lm = 7, Rm = 3 and Dm = 0, on the ideal radio. The tree
  is planned, since so full a tree never forms by association. q is the number of copies. Upkeep is left out of
  every cost.
figures:
  - figure: 3.21
    table: [3.2, 3.3, 3.4, 3.5]
    reason: These are a diagram of the addresses and the pseudocode of Z-DaSt, and measure nothing.
  - figure: 3.22
    reason: It is a diagram of one store. The claims z-dast.figure run that store, and check its holders and its sends.
    claims: z-dast.figure
  - table: [3.6, 3.7]
    reason: These hold the terms of a formula, and no numbers. Table 3.8 evaluates it.
  - table: 3.8
    about: mean hops between two devices of the same depth
    caption: >
      The runs measure the route from a source to its home node, with q = 1. Depths 1 to 4 have so few devices
      that a run seldom has such a pair.
    oracle: &addresses Each device is told which address in the planned tree is meant for it.
    claims: [z-dast.model, z-dast.route]
    x_label: depth
    curves:
      - label: measured
        scenario: z-dast/full-tree.yaml
        where: {storage.replicas: 1}
        sql: >
          CREATE TEMP TABLE depths AS
          SELECT node, hops + 1 AS depth FROM hops_from(:run, (SELECT id FROM nodes WHERE address = 0));
          SELECT a.depth, avg(copies.hops) FROM copies JOIN items ON items.id = item_id
          JOIN depths AS a ON a.node = source JOIN depths AS b ON b.node = copies.node
          WHERE a.depth = b.depth AND a.depth >= 5 GROUP BY a.depth
        x: depth
      - label: formula
        formula: >
          SELECT column1 AS depth, model('ztree', 'same_depth_hops_' || column1, 'lm', 7, 'rm', 3) AS value
          FROM (VALUES (1), (2), (3), (4), (5), (6), (7))
        x: depth
      - label: thesis
        printed: {x: [1, 2, 3, 4, 5, 6, 7], y: [0, 1.33333, 3.11111, 5.03704, 7.01235, 9.00412, 11.00137]}

  - &against
    figure: 3.23
    about: the cost of a store, against GHT
    caption: >
      Each of 1,093 devices stores one reading and retrieves it. GHT runs on random fields of each density. Z-DaSt
      has q = 7, and its tree does not depend on the density, so its one result is repeated.
    oracle: Each device is given its neighbours, and with Z-DaSt its address in the planned tree.
    claims: z-dast.ght
    x_label: Density (neighbours)
    y_label: Frames sent for each operation
    curves:
      - &both
        label: "{scheme}"
        scenario: z-dast/against-ght.yaml
        seeds: 5
        metric: store.sends
        x: density
        across: >
          SELECT iif("case" = 'z-dast', 'Z-DaSt', 'GHT') AS scheme, column1 AS density, avg(value) AS value,
                 ci95(value) AS ci95, count(*) AS runs
          FROM (VALUES (8), (12), (16), (20)) JOIN runs ON "case" IN ('z-dast', 'ght-' || column1) GROUP BY 1, 2
  - <<: *against
    figure: 3.24
    about: the cost of a retrieve, against GHT
    caption: The runs are those of Figure 3.23. The thesis finds GHT cheaper from a density of 16.
    curves:
      - {<<: *both, metric: retrieve.sends}
      - {label: "thesis: 20.0348 for Z-DaSt", printed: {y: 20.0348}}
  - figure: 3.25
    about: the cost of reaching the other holders
    caption: >
      The frames that take a reading from its home node to its other q − 1 holders, in 3,279 stores of each run. The
      thesis's estimate counts a step to the next address for each holder, and the paths in fact share links.
    oracle: *addresses
    claims: z-dast.dispersal
    x_label: Copies, q
    y_label: Frames sent for each store
    curves:
      - label: Z-DaSt
        scenario: z-dast/full-tree.yaml
        seeds: 3
        sql: >
          SELECT 1.0 * ((SELECT value FROM metrics WHERE name = 'sends.store') - sum(hops)) / count(*)
          FROM copies WHERE ordinal = 1
        x: storage.replicas
      - label: the thesis's estimate
        formula: >
          SELECT column1 AS q, model('ztree', 'dispersal_estimate', 'lm', 7, 'rm', 3, 'q', column1) AS value
          FROM (VALUES (1), (2), (3), (4), (5), (6), (7))
        x: q
        stroke: model
      - {label: "thesis: eq. 3.9", printed: {x: 2, y: 1.99817}}
