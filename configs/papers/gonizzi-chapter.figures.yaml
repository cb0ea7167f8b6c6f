name: gonizzi-chapter
title: "Gonizzi's chapter: LG, RG and retrieval by a sink"
source: >
  R is the number of copies. From Figure 19.10 on, RG runs on a grid of 60 nodes and a root, with four neighbours and
  room for 100 readings. The chapter's sensing period of 31 to 33 s cannot fill them in 600 s, so 1 to 9 s is used. It
  names no MAC. Here the radio is always on, makes no retries and carries readings of 60 bytes, a guess that was made
  with the chapter's results in view. I is the time between two readings that a holder sends to the root.
figures:
  - figure: [19.1, 19.5, 19.6, 19.7, 19.8, 19.9, 19.13]
    table: 19.1
    reason: These are diagrams and a table of symbols, and measure nothing.
  - figure: 19.2
    reason: It shows pictures of the testbed.
  - &testbed
    figure: 19.3a
    about: copies that LG stores
    caption: >
      The chapter measured this on real hardware, at four transmit powers, which motebed cannot repeat. A simulated
      grid of 78 nodes stands in, at four ranges of our choice, with the radio always on. Each node holds 250 readings
      and senses every 0.1 to 5.1 s. For −15 and −20 dBm the chapter gives shares, which are marked as parts of 19,500.
    differs: The simulated nodes have stored more by 400 s than the testbed did, above all at its two lowest powers.
    claims: [greedy.testbed, greedy-contended.testbed]
    x_label: &time Time (s)
    y_label: &stored Copies stored
    curves:
      - &ranges
        label: "{case} m"
        scenario: greedy/testbed-over-time.yaml
        where: {case: [10, 15, 25, 35]}
        query: storage
        column: stored
        x: time_s
        stroke: line
      - &local {<<: *ranges, label: local storage, where: {case: local}}
      - {<<: *ranges, label: ideal sharing, where: {case: 15}, query: capacity, column: ideal_stored}
      - {label: "testbed: 8.9 and 0 dBm", printed: {x: 400, y: 17000}}
      - {label: "testbed: 74 and 68 % full", printed: {x: [400, 400], y: [14430, 13260]}}
  - <<: *testbed
    figure: 19.3b
    about: readings that LG drops
    caption: The runs of Figure 19.3a stand in for the testbed.
    differs: >
      The simulated nodes drop far more. With these periods they take more readings in 400 s than they can hold, while
      the testbed's stored and dropped readings add up to only 17,600.
    y_label: &dropped Readings dropped
    curves:
      - {<<: *ranges, column: dropped}
      - {<<: *local, column: dropped}
      - {label: "testbed: 8.9 and 0 dBm", printed: {x: 400, y: 600}}
  - figure: 19.4
    about: how far LG's copies lie from their source
    caption: >
      The grid of Figure 19.3a stands in for the testbed, at a range of 15 m. Only readings with all R copies count,
      and hops are those of the shortest path.
    differs: The later copies lie more than two hops away. The testbed's nodes probably had many more neighbours.
    claims: [greedy.hops, greedy-contended.hops]
    x_label: Copy
    y_label: Hops from the source
    curves:
      - &whole
        label: R = 3
        scenario: greedy/testbed-over-time.yaml
        where: {case: replicas-3}
        sql: >
          CREATE TEMP TABLE paths AS SELECT source, node, hops FROM hops_to_copies(:run);
          SELECT ordinal, avg(paths.hops) FROM copies JOIN items ON items.id = item_id JOIN paths USING (source, node)
          WHERE item_id IN (SELECT item_id FROM copies GROUP BY 1
                            HAVING count(*) = (SELECT json_extract(scenario, '$.storage.replicas') FROM runs))
          GROUP BY ordinal
        x: ordinal
      - {<<: *whole, label: R = 5, where: {case: replicas-5}}
      - {<<: *whole, label: R = 7, where: {case: replicas-7}}
      - {label: "testbed: at most 2", printed: {y: 2}}

  - &filling
    figure: 19.10a
    about: copies that RG stores
    caption: Time counts from the first reading, 60 s after the tree began to form.
    x_label: *time
    y_label: *stored
    curves:
      - &series
        label: R = {storage.replicas}
        scenario: rpl-greedy/over-time.yaml
        where: {collect.0.interval: 2}
        query: storage
        column: stored
        x: t
        stroke: line
        across: >
          SELECT "storage.replicas", time_s - 60 AS t, avg(value) AS value, ci95(value) AS ci95, count(*) AS runs
          FROM samples WHERE time_s BETWEEN 60 AND 660 GROUP BY 1, 2
      - {label: "chapter: full by then", printed: {x: 600, y: 6000}}
  - <<: *filling
    figure: 19.10b
    about: readings that RG drops
    caption: The runs are those of Figure 19.10a. A reading is dropped if none of its copies is stored.
    y_label: *dropped
    curves: {<<: *series, column: dropped}
  - <<: *filling
    figure: 19.10c
    about: distinct readings that RG holds
    caption: The runs are those of Figure 19.10a. The mark follows from the 2,000 readings that the chapter calls 80 %.
    differs: The chapter holds about as many with R = 7 as with R = 3. Here R = 7 holds far fewer.
    claims: rpl-greedy.unique
    y_label: Distinct readings
    curves:
      - {<<: *series, column: unique_items}
      - {label: "chapter: R = 3 and 7", printed: {x: 600, y: 2500}}
  - figure: 19.11
    about: how full the nodes are, by their distance from the root
    caption: The runs are those of Figure 19.10a with R = 3. That R and the times are our choice.
    claims: rpl-greedy.near-first
    x_label: &hops Hops from the root
    y_label: Share of the memory in use
    ceiling: 1
    curves:
      - &fill
        label: after 30 s
        scenario: rpl-greedy/over-time.yaml
        where: {collect.0.interval: 2, storage.replicas: 3}
        query: fill at=90
        x: hops
      - {<<: *fill, label: 60 s, query: fill at=120}
      - {<<: *fill, label: 90 s, query: fill at=150}
      - {<<: *fill, label: 120 s, query: fill at=180}
      - {<<: *fill, label: 200 s, query: fill at=260}
  - figure: 19.12
    about: how far RG's copies lie from the first
    caption: The runs are those of Figure 19.10a. Hops are those of the shortest path, which on this grid follows its lines.
    claims: rpl-greedy.farther
    x_label: Copy
    y_label: Hops from the first copy
    curves:
      - label: R = {storage.replicas}
        scenario: rpl-greedy/over-time.yaml
        where: {collect.0.interval: 2, storage.replicas: [3, 5, 7]}
        sql: >
          SELECT later.ordinal, avg(abs(a.x - b.x) + abs(a.y - b.y)) / 10
          FROM copies AS earliest JOIN copies AS later USING (item_id)
          JOIN nodes AS a ON a.id = earliest.node JOIN nodes AS b ON b.id = later.node
          WHERE earliest.ordinal = 1 AND later.ordinal > 0 GROUP BY 1
        x: ordinal

  - &retrieval
    figure: 19.14a
    about: readings retrieved, for each R
    caption: The root asks after 600 s of sensing, and I is 2 s. The level lines follow from the chapter's rough figures.
    differs: More readings arrive than in the chapter with R = 1, and fewer with R = 7, of which fewer are held.
    claims: rpl-greedy.share
    x_label: Time since the request (s)
    y_label: Readings retrieved
    curves:
      - &arrivals
        label: R = {storage.replicas}
        scenario: rpl-greedy/over-time.yaml
        where: {collect.0.interval: 2}
        sql: >
          WITH RECURSIVE times(t) AS (SELECT 0 UNION ALL SELECT t + 10 FROM times WHERE t < 250)
          SELECT t, (SELECT count(DISTINCT item_id) FROM retrievals WHERE intact AND at_us <= (660 + t) * 1e6) FROM times
        x: t
        stroke: line
      - {label: "chapter: R = 1, about 50 %", printed: {y: 3000}}
      - {label: "chapter: R = 3 and 7", printed: {y: 2000}}
  - <<: *retrieval
    figure: 19.14b
    about: readings retrieved, for each I
    caption: R is 1. Apart from 2 s, the intervals are our choice.
    differs: More readings arrive at I = 2 s than in the chapter.
    claims: [rpl-greedy.interval, rpl-greedy.rising]
    curves:
      - <<: *arrivals
        label: I = {collect.0.interval} s
        where: {storage.replicas: 1}
        sql: >
          WITH RECURSIVE times(t) AS (SELECT 0 UNION ALL SELECT t + 20 FROM times WHERE t < 1040)
          SELECT t, (SELECT count(DISTINCT item_id) FROM retrievals WHERE intact AND at_us <= (660 + t) * 1e6) FROM times
      - {label: "chapter: 2 s, about 50 %", printed: {y: 3000}}
  - table: 19.2
    about: the share of the distinct readings that is retrieved
    caption: >
      The text that we worked from lacks this table's cells, so the intervals are our choice, and the chapter's shares
      are those of its prose.
    differs: With R = 1 and I = 2 s, about 0.7 of the readings arrive, and not half.
    claims: rpl-greedy.share
    x_label: I (s)
    curves:
      - {label: "R = {storage.replicas}", scenario: rpl-greedy/over-time.yaml, query: retrieved, x: collect.0.interval}
      - {label: "chapter: R = 1", printed: {x: 2, y: 0.5}}
      - {label: "chapter: R = 3 and 7", printed: {x: 2, y: 0.8}}
  - &sent
    figure: 19.15a
    about: what each node sends to the root, R = 1
    caption: The root asks after 100 s of sensing. Without replication, a node sends all that it holds.
    x_label: *hops
    y_label: Share of its copies that a node sends
    ceiling: 1
    curves:
      - &share
        label: R = {storage.replicas}
        scenario: rpl-greedy/early.yaml
        where: {storage.replicas: 1}
        sql: >
          SELECT far.hops, avg(cause IS 'sent')
          FROM hops_from(:run, (SELECT min(id) FROM nodes)) AS far JOIN copies USING (node)
          WHERE ordinal > 0 AND far.hops > 0 GROUP BY 1
        x: hops
        stroke: bars
      - {label: "chapter: all", printed: {y: 1}}
  - <<: *sent
    figure: 19.15b
    about: what each node sends to the root, R = 7
    caption: As Figure 19.15a. Only the holder that is nearest to the root should send a reading.
    curves: {<<: *share, where: {storage.replicas: 7}}
