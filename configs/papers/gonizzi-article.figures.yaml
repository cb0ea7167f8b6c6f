name: gonizzi
title: "Gonizzi et al.: greedy replication"
source: >
  80 nodes stand on a grid, 10 m apart, and each holds 100 readings. They use ContikiMAC, and sense every 1 to 4 s
  unless a figure says otherwise. R is the number of copies. The paper draws four ranges and gives none in metres, so
  10, 15, 25 and 35 m are our choice. Its figures also have curves that were measured on the SensLab testbed. Those
  are of real hardware, and are not redrawn.
figures:
  - figure: [1, 4, 13]
    table: 1
    reason: These are diagrams and a table of symbols, and measure nothing.
  - figure: 3
    reason: It is a picture of the testbed.
  - &analysis
    figure: 2a
    about: copies stored, by the paper's formulas
    caption: >
      10 nodes hold 250 readings each. The paper draws their rates at random between 1 and 10 a second, and does not
      list them. Here they are 1, 2, … 10.
    differs: >
      Local storage is full at 250 s, and not at 120 s, because the slowest node here is slower than the paper's. The
      ideal with R = 1 is full at 45 s, and not at 40 s.
    claims: greedy.fill
    x_label: &time Time (s)
    y_label: &stored Copies stored
    curves:
      - &local-formula
        label: local
        formula: >
          WITH RECURSIVE times(t) AS (SELECT 0 UNION ALL SELECT t + 1 FROM times WHERE t < 260),
          rates(rate) AS (SELECT 1 UNION ALL SELECT rate + 1 FROM rates WHERE rate < 10)
          SELECT t, sum(min(rate * t, 250)) AS value FROM times, rates GROUP BY t
        x: t
        stroke: line
      - &ideal-formula
        <<: *local-formula
        label: ideal, R = {r}
        formula: >
          WITH RECURSIVE times(t) AS (SELECT 0 UNION ALL SELECT t + 1 FROM times WHERE t < 260)
          SELECT column1 AS r, t, min(55 * column1 * t, 2500) AS value FROM (VALUES (1), (3), (5)), times
      - {label: "paper: full at 40, 120 s", printed: {x: [40, 120], y: [2500, 2500]}}
  - <<: *analysis
    figure: 2b
    about: readings dropped, by the paper's formulas
    caption: The nodes are those of Figure 2a. Once the network is full, every new reading is dropped.
    differs: null
    y_label: &dropped Readings dropped
    curves:
      - <<: *local-formula
        formula: >
          WITH RECURSIVE times(t) AS (SELECT 0 UNION ALL SELECT t + 1 FROM times WHERE t < 130),
          rates(rate) AS (SELECT 1 UNION ALL SELECT rate + 1 FROM rates WHERE rate < 10)
          SELECT t, sum(max(rate * t - 250, 0)) AS value FROM times, rates GROUP BY t
      - <<: *ideal-formula
        formula: >
          WITH RECURSIVE times(t) AS (SELECT 0 UNION ALL SELECT t + 1 FROM times WHERE t < 130)
          SELECT column1 AS r, t, max(55 * t - 2500.0 / column1, 0) AS value FROM (VALUES (1), (3), (5)), times
      - {label: "paper: from 25 and 40 s", printed: {x: [25, 40], y: [0, 0]}}

  - &range
    figure: 5
    about: copies stored, for each range
    caption: R is 1. Local storage is run, where the paper calculates it.
    differs: >
      In the paper's simulations a longer range fills the network later. Here the ranges differ little, and the two
      middle ones fill it first.
    claims: greedy-contikimac.fill
    x_label: *time
    y_label: *stored
    curves:
      - &r10
        label: 10 m
        scenario: greedy/contikimac.yaml
        where: {case: range-10, storage.replicas: 1}
        seeds: 10
        query: storage
        column: stored
        x: time_s
        stroke: line
      - &r15 {<<: *r10, label: 15 m, where: {case: range-15, storage.replicas: 1}}
      - &r25 {<<: *r10, label: 25 m, where: {case: range-25, storage.replicas: 1}}
      - &r35 {<<: *r10, label: 35 m, where: {case: range-35, storage.replicas: 1}}
      - &local {<<: *r10, label: local storage, scenario: greedy/local.yaml, where: null}
      - &capacity {label: "paper: the capacity", printed: {y: 8000}}
  - <<: *range
    figure: 6
    about: readings dropped, for each range
    caption: The runs are those of Figure 5.
    differs: In the paper the two shortest ranges begin to drop readings first. Here the longest does, and all differ little.
    y_label: *dropped
    curves:
      - {<<: *r10, column: dropped}
      - {<<: *r15, column: dropped}
      - {<<: *r25, column: dropped}
      - {<<: *r35, column: dropped}
      - {<<: *local, column: dropped}
  - <<: *range
    figure: 7
    about: full nodes, for each range
    caption: The runs are those of Figure 5. Under local storage, the nodes of each sensing period fill together.
    differs: null
    y_label: &full Nodes that are full
    curves:
      - {<<: *r10, column: full_nodes}
      - {<<: *r15, column: full_nodes}
      - {<<: *r25, column: full_nodes}
      - {<<: *r35, column: full_nodes}
      - {<<: *local, column: full_nodes}
  - <<: *range
    figure: 8
    about: failed frames, for each range
    caption: >
      The runs are those of Figure 5. A frame fails if it is never acknowledged, or finds the channel busy or the queue
      full.
    differs: null
    claims: greedy-contikimac.failed
    y_label: Frames that have failed
    curves:
      - <<: *r10
        label: "{metres} m"
        where: {storage.replicas: 1}
        query: null
        column: null
        sql: SELECT at_us / 1e6 AS time_s, value FROM series WHERE name = 'mac.failed'
        across: >
          SELECT substr("case", 7) AS metres, time_s, avg(value) AS value, ci95(value) AS ci95, count(*) AS runs
          FROM samples GROUP BY 1, 2

  - &period
    figure: 9
    about: copies stored, for each range of sensing periods
    caption: R is 1, and the range is 25 m.
    claims: energy.fill
    x_label: *time
    y_label: *stored
    curves:
      - &fast
        label: 1–4 s
        scenario: energy/duty-cycle.yaml
        where: {apps.sensor.period: [1, 4]}
        seeds: 6
        query: storage
        column: stored
        x: time_s
        stroke: line
      - &medium {<<: *fast, label: 2–8 s, where: {apps.sensor.period: [2, 8]}}
      - &slow {<<: *fast, label: 4–13 s, where: {apps.sensor.period: [4, 13]}}
      - *capacity
  - <<: *period
    figure: 10
    about: full nodes, for each range of sensing periods
    caption: The runs are those of Figure 9.
    y_label: *full
    curves:
      - {<<: *fast, column: full_nodes}
      - {<<: *medium, column: full_nodes}
      - {<<: *slow, column: full_nodes}
  - <<: *period
    figure: 11
    about: the radios' duty cycle
    caption: >
      The paper measured this on the testbed only, so the runs of Figure 9 stand in for it. A point is the mean since
      the start. It falls once the network is full, as no more readings are sent.
    claims: energy.duty
    y_label: Time that a radio is on (%)
    curves:
      - &duty
        <<: *fast
        query: null
        column: null
        sql: SELECT at_us / 1e6 AS time_s, 100 * value FROM series WHERE name = 'energy.duty_cycle' AND at_us > 0
      - {<<: *duty, label: 2–8 s, where: {apps.sensor.period: [2, 8]}}
      - {<<: *duty, label: 4–13 s, where: {apps.sensor.period: [4, 13]}}

  - figure: 12
    about: how far each copy lies from its source
    caption: The range is 25 m. Copy 0 is the first that was stored, and hops are those of the shortest path.
    claims: [greedy-contikimac.hops, greedy.hops]
    x_label: Copy
    y_label: Hops from the source
    curves:
      - &replicated
        label: R = {storage.replicas}
        scenario: greedy/contikimac.yaml
        where: {case: range-25, storage.replicas: [3, 5, 7]}
        seeds: 10
        query: hops
        x: k
        across: >
          SELECT "storage.replicas", copy - 1 AS k, avg(value) AS value, ci95(value) AS ci95, count(*) AS runs
          FROM samples GROUP BY 1, 2
  - figure: 14
    about: robustness against a bomb on a reading's source
    caption: The runs are those of Figure 12. A bomb of size c covers a square of 2c + 1 nodes on each side.
    differs: >
      The paper's simulations give about 0.7 for R = 3 and c = 1. Here the channel is saturated, many frames that carry
      a copy fail, and the share ends near 0.4. For c = 3, R = 3 is the least robust, and not the most. And the
      share rises while the memories fill, where the paper expects it to fall.
    analysis: No bomb falls. The copies outside each square are counted afterwards, as in eq. 10 of the paper.
    claims: [greedy-contikimac.robustness, greedy.robustness]
    x_label: *time
    y_label: Share of the readings that survive
    curves:
      - &bomb
        <<: *replicated
        label: R = {storage.replicas}, c = 1
        query: robustness side=30 steps=28
        x: time_s
        across: null
        stroke: line
      - {<<: *bomb, label: "R = {storage.replicas}, c = 3", query: robustness side=70 steps=28}
      - {label: "paper: R = 3, c = 1 in Cooja", printed: {y: 0.7}}
      - {label: "paper: on the testbed", printed: {y: 0.5}}
  - figure: 15
    about: the copies that a stored reading has
    caption: The runs are those of Figure 12, at their end.
    claims: greedy-contikimac.single-copy
    x_label: Copies
    y_label: Share of the stored readings
    curves:
      - <<: *replicated
        query: null
        across: null
        sql: >
          WITH RECURSIVE counts(k) AS (
              SELECT 1 UNION ALL SELECT k + 1 FROM counts, runs WHERE k < json_extract(scenario, '$.storage.replicas'))
          SELECT k, avg(held = k) FROM counts, (SELECT count(*) AS held FROM copies GROUP BY item_id) GROUP BY k
      - {label: "paper: below this in Cooja", printed: {x: 1, y: 0.5}}
      - {label: "paper: on the testbed", printed: {x: 1, y: 0.6}}
