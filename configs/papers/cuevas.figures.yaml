name: cuevas
title: "Cuevas et al.: Dynamic Data-Centric Storage"
source: >
  The nodes stand on a grid, so that each is as likely as any other to be a home node, and the radio is ideal. A full
  memory overwrites its oldest reading. An epoch is the time for which a home node serves, and r is the number of
  copies. A reading's lifetime ends with its last copy.
figures:
  - &overwritten
    figure: 1a
    about: readings overwritten, 20 nodes that hold 1 epoch
    caption: >
      Each run has 3,000 epochs with one reading in each. The model takes an epoch's r home nodes to be distinct. Here
      two can be the same node, which then keeps one copy; that shows most in the smallest field.
    oracle: &neighbours Each node is given its neighbours.
    claims: dcs.model
    x_label: Age (epochs)
    y_label: Share overwritten
    ceiling: 1
    curves:
      - &measured
        label: r = {storage.replicas}
        scenario: dynamic-dcs/overwriting.yaml
        where: {case: 20, memory.items: 1}
        sql: >
          CREATE TEMP TABLE ages AS
          SELECT (coalesce(lost_us, now_us) - created_us) / 1e6 AS age, lost_us NOT NULL AS ended
          FROM runs, fates WHERE stored_us NOT NULL;
          WITH RECURSIVE steps(step) AS (SELECT 1 UNION ALL SELECT step + 1 FROM steps WHERE step < 10),
          span AS (SELECT CASE count(*) WHEN 20 THEN 100 WHEN 100 THEN 200 ELSE 500 END AS epochs FROM nodes)
          SELECT step * epochs / 10 AS t, (SELECT 1 - survival_at(age, ended, step * epochs / 10 + 0.5) FROM ages)
          FROM steps, span
        x: t
        stroke: dots
      - &model
        label: model, r = {r}
        legend: model
        x: t
        stroke: model
        formula: >
          WITH RECURSIVE ages(t) AS (SELECT 0 UNION ALL SELECT t + 4 FROM ages WHERE t < 100)
          SELECT column1 AS r, t,
                 model('epoch', 'overwritten', 'nodes', 20, 'slots', 1, 'replicas', column1, 'epochs', t) AS value
          FROM (VALUES (1), (2), (3), (4), (5)), ages
  - <<: *overwritten
    figure: 1b
    about: readings overwritten, 20 nodes that hold 3 epochs
    caption: As Figure 1a.
    differs: The paper's runs match its model. Here they lie up to 0.11 below it, because two home nodes can coincide.
    curves:
      - {<<: *measured, where: {case: 20, memory.items: 3}}
      - <<: *model
        formula: >
          WITH RECURSIVE ages(t) AS (SELECT 0 UNION ALL SELECT t + 4 FROM ages WHERE t < 100)
          SELECT column1 AS r, t,
                 model('epoch', 'overwritten', 'nodes', 20, 'slots', 3, 'replicas', column1, 'epochs', t) AS value
          FROM (VALUES (1), (2), (3), (4), (5)), ages
  - <<: *overwritten
    figure: 1c
    about: readings overwritten, 20 nodes that hold 5 epochs
    caption: As Figure 1a.
    differs: The paper's runs match its model. Here they lie up to 0.11 below it, because two home nodes can coincide.
    curves:
      - {<<: *measured, where: {case: 20, memory.items: 5}}
      - <<: *model
        formula: >
          WITH RECURSIVE ages(t) AS (SELECT 0 UNION ALL SELECT t + 4 FROM ages WHERE t < 100)
          SELECT column1 AS r, t,
                 model('epoch', 'overwritten', 'nodes', 20, 'slots', 5, 'replicas', column1, 'epochs', t) AS value
          FROM (VALUES (1), (2), (3), (4), (5)), ages
  - <<: *overwritten
    figure: 2a
    about: readings overwritten, 100 nodes that hold 1 epoch
    caption: As Figure 1a. The two numbers of the paper are rounded up.
    curves:
      - {<<: *measured, where: {case: 100, memory.items: 1}}
      - <<: *model
        formula: >
          WITH RECURSIVE ages(t) AS (SELECT 0 UNION ALL SELECT t + 8 FROM ages WHERE t < 200)
          SELECT column1 AS r, t,
                 model('epoch', 'overwritten', 'nodes', 100, 'slots', 1, 'replicas', column1, 'epochs', t) AS value
          FROM (VALUES (1), (2), (3), (4), (5)), ages
      - {label: "paper: r = 1 and 3", printed: {x: [20, 20], y: [0.2, 0.1]}}
  - <<: *overwritten
    figure: 2b
    about: readings overwritten, 100 nodes that hold 3 epochs
    caption: As Figure 1a.
    curves:
      - {<<: *measured, where: {case: 100, memory.items: 3}}
      - <<: *model
        formula: >
          WITH RECURSIVE ages(t) AS (SELECT 0 UNION ALL SELECT t + 8 FROM ages WHERE t < 200)
          SELECT column1 AS r, t,
                 model('epoch', 'overwritten', 'nodes', 100, 'slots', 3, 'replicas', column1, 'epochs', t) AS value
          FROM (VALUES (1), (2), (3), (4), (5)), ages
      - {label: "paper: r = 1 and 4", printed: {x: [40, 40], y: [0.008, 0.002]}}
  - <<: *overwritten
    figure: 2c
    about: readings overwritten, 100 nodes that hold 5 epochs
    caption: As Figure 1a.
    curves:
      - {<<: *measured, where: {case: 100, memory.items: 5}}
      - <<: *model
        formula: >
          WITH RECURSIVE ages(t) AS (SELECT 0 UNION ALL SELECT t + 8 FROM ages WHERE t < 200)
          SELECT column1 AS r, t,
                 model('epoch', 'overwritten', 'nodes', 100, 'slots', 5, 'replicas', column1, 'epochs', t) AS value
          FROM (VALUES (1), (2), (3), (4), (5)), ages
  - <<: *overwritten
    figure: 3a
    about: readings overwritten, 500 nodes that hold 1 epoch
    caption: As Figure 1a.
    curves:
      - {<<: *measured, where: {case: 500, memory.items: 1}}
      - <<: *model
        formula: >
          WITH RECURSIVE ages(t) AS (SELECT 0 UNION ALL SELECT t + 20 FROM ages WHERE t < 500)
          SELECT column1 AS r, t,
                 model('epoch', 'overwritten', 'nodes', 500, 'slots', 1, 'replicas', column1, 'epochs', t) AS value
          FROM (VALUES (1), (2), (3), (4), (5)), ages
  - <<: *overwritten
    figure: 3b
    about: readings overwritten, 500 nodes that hold 3 epochs
    caption: As Figure 1a.
    curves:
      - {<<: *measured, where: {case: 500, memory.items: 3}}
      - <<: *model
        formula: >
          WITH RECURSIVE ages(t) AS (SELECT 0 UNION ALL SELECT t + 20 FROM ages WHERE t < 500)
          SELECT column1 AS r, t,
                 model('epoch', 'overwritten', 'nodes', 500, 'slots', 3, 'replicas', column1, 'epochs', t) AS value
          FROM (VALUES (1), (2), (3), (4), (5)), ages
  - <<: *overwritten
    figure: 3c
    about: readings overwritten, 500 nodes that hold 5 epochs
    caption: As Figure 1a.
    curves:
      - {<<: *measured, where: {case: 500, memory.items: 5}}
      - <<: *model
        formula: >
          WITH RECURSIVE ages(t) AS (SELECT 0 UNION ALL SELECT t + 20 FROM ages WHERE t < 500)
          SELECT column1 AS r, t,
                 model('epoch', 'overwritten', 'nodes', 500, 'slots', 5, 'replicas', column1, 'epochs', t) AS value
          FROM (VALUES (1), (2), (3), (4), (5)), ages

  - &lifetimes
    figure: 4
    about: lifetimes when all nodes sense alike
    caption: >
      100 nodes hold 300 readings each, and take 6 a second between them. An epoch is 50 s. The curves are those of the
      first 30,000 readings. The paper runs until all are overwritten; these runs are shorter, and a curve ends with its
      runs. The paper's shares at 5,062 and 6,000 s are upper bounds.
    oracle: &turns Each node is given its neighbours, and under round robin all positions and the node to fill.
    analysis: &censored Readings that outlive the run are allowed for by the Kaplan–Meier estimator.
    claims: [dcs.epoch.50, dcs.static, dcs.round-robin, dcs.local, dcs.replicas]
    x_label: Lifetime (s)
    y_label: Share that lives no longer
    ceiling: 1
    curves:
      - &r1
        label: Dynamic DCS, r = 1
        scenario: dynamic-dcs/lifetime.yaml
        where: {case: epoch-50}
        seeds: 4
        query: overwritten first=30000 steps=49
        column: lost
        x: age_s
        stroke: line
      - {<<: *r1, label: "Dynamic DCS, r = 2", where: {case: replicas-2}}
      - {<<: *r1, label: "Dynamic DCS, r = 3", where: {case: replicas-3}}
      - {<<: *r1, label: static DCS, where: {case: static}}
      - {<<: *r1, label: round robin, where: {case: round-robin}}
      - {<<: *r1, label: local, where: {case: local}}
      - {label: "paper: r = 1", printed: {x: [4370, 5062, 6000, 10000], y: [0.5, 0.59, 0.7, 0.92]}}
      - {label: "paper: static, round robin", printed: {x: [130, 5012], y: [0.5, 0.5]}}
  - <<: *lifetimes
    figure: 5
    about: lifetimes when nodes sense at three rates
    caption: >
      As Figure 4, but a third of the nodes sense at each rate, which matters to local storage. The three applications
      now have equal rates, which changes static DCS.
    claims: dcs.uneven
    curves:
      - &uneven {<<: *r1, scenario: dynamic-dcs/uneven-schemes.yaml, where: {case: epoch-50}}
      - {<<: *uneven, label: "Dynamic DCS, r = 2", where: {case: replicas-2}}
      - {<<: *uneven, label: "Dynamic DCS, r = 3", where: {case: replicas-3}}
      - {<<: *uneven, label: static DCS, where: {case: static}}
      - {<<: *uneven, label: round robin, where: {case: round-robin}}
      - {<<: *uneven, label: local, where: {case: local}}
      - {label: "paper: r = 1", printed: {x: 4355, y: 0.5}}
      - {label: "paper: round robin", printed: {x: 5020, y: 0.5}}
  - <<: *lifetimes
    figure: 6
    about: lifetimes with the figures of a real deployment
    caption: >
      241 nodes take three readings of 25 bytes a minute, into 64 kbit of memory. An epoch is 30 s. The nodes stand in
      one row, as no other grid has 241. The curves are those of the first 30,000 readings, and end with their runs.
      Local storage and round robin coincide.
    claims: dcs.grottoes
    curves:
      - &grottoes {<<: *r1, scenario: dynamic-dcs/grottoes-schemes.yaml, where: {case: dynamic-dcs}}
      - {<<: *grottoes, label: "Dynamic DCS, r = 2", where: {case: replicas-2}}
      - {<<: *grottoes, label: "Dynamic DCS, r = 3", where: {case: replicas-3}}
      - {<<: *grottoes, label: static DCS, where: {case: static}}
      - {<<: *grottoes, label: round robin, where: {case: round-robin}}
      - {<<: *grottoes, label: local, where: {case: local}}
      - {label: "paper: r = 1", printed: {x: 5628, y: 0.5}}
      - {label: "paper: local, round robin", printed: {x: [6354, 6372], y: [0.5, 0.5]}}
  - <<: *lifetimes
    figure: 7
    about: lifetimes for each length of epoch
    caption: The setting is that of Figure 4, with r = 1. The medians that are marked are those of Table 1.
    oracle: *neighbours
    claims: dcs.epoch
    curves:
      - {<<: *r1, label: 1 s, where: {case: epoch-1}}
      - {<<: *r1, label: 5 s, where: {case: epoch-5}}
      - {<<: *r1, label: 10 s, where: {case: epoch-10}}
      - {<<: *r1, label: 50 s, where: {case: epoch-50}}
      - {<<: *r1, label: 100 s, where: {case: epoch-100}}
      - {<<: *r1, label: 500 s, where: {case: epoch-500}}
      - {<<: *r1, label: 1000 s, where: {case: epoch-1000}}
      - {label: "paper: medians", printed: {x: &medians [4991, 4938, 4861, 4378, 3726, 141, 118], y: [0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5]}}
      - {label: "paper: 500, 1000 s", printed: {x: [350, 350], y: [0.7, 0.85]}}
  - table: 1
    about: the median lifetime for each length of epoch
    caption: The runs are those of Figure 7. The paper has 50 for each epoch, and so do the claims.
    differs: With an epoch of 1,000 s, the median is about 20 s longer than the paper's.
    oracle: *neighbours
    analysis: *censored
    claims: dcs.epoch
    x_label: epoch (s)
    curves:
      - &median
        label: median (s)
        scenario: dynamic-dcs/lifetime.yaml
        where: {case: [epoch-1, epoch-5, epoch-10, epoch-50, epoch-100, epoch-500, epoch-1000]}
        seeds: 4
        query: lifetime first=30000 percent=50
        x: epoch
        across: >
          SELECT substr("case", 7) + 0 AS epoch, avg(value) AS value, ci95(value) AS ci95, count(*) AS runs
          FROM runs GROUP BY 1
      - {label: paper (s), printed: {x: &epochs [1, 5, 10, 50, 100, 500, 1000], y: *medians}}
      - <<: *median
        label: of 5,000 s (%)
        across: >
          SELECT substr("case", 7) + 0 AS epoch, avg(value) / 50 AS value, ci95(value) / 50 AS ci95, count(*) AS runs
          FROM runs GROUP BY 1
      - {label: paper (%), printed: {x: *epochs, y: [99.82, 98.76, 97.22, 87.56, 74.52, 2.82, 2.36]}}
