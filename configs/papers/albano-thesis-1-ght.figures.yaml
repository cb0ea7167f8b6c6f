name: albano-thesis
title: "Albano's thesis, chapter 2 and §3.1: GHT and Q-NiGHT"
source: >
  The field is a square of 200 m with a range of 10 m and the ideal radio, and only its largest connected part is
  kept. Each reading has a random key, and GPSR uses the Gabriel graph. The density is the mean number of
  neighbours. The thesis gives no q for Q-NiGHT, so it is 7.
figures:
  - figure: [2.1, 2.2, 2.3, 2.4, 2.5, 2.6, 2.7, 2.8, 2.9, "2.10", 2.11]
    reason: These are diagrams in the survey, and measure nothing.
  - figure: 3.1
    about: GHT's nodes that run out of memory
    caption: >
      Each node takes a thirtieth of what it can hold. Both are scaled down, from 512 KB to 3 readings and room for
      90. A node counts if it is full at the end, which includes the few that were offered exactly 90.
    oracle: &neighbours Each node is given its neighbours.
    claims: ght.lost
    x_label: &density Density (neighbours)
    y_label: Share of the nodes
    curves:
      - label: GHT
        scenario: ght/leaks.yaml
        sql: SELECT 1.0 * value / (SELECT count(*) FROM nodes) FROM metrics WHERE name = 'nodes.full'
        x: field.density
  - figure: 3.2
    about: GHT's copies that are lost to full memories
    caption: >
      The runs are those of Figure 3.1, with 3 readings for each node and room for 90. At density 15 the mean is just
      under 60 %, which its interval includes.
    oracle: *neighbours
    claims: ght.lost
    x_label: *density
    y_label: Share of the copies
    curves:
      - {label: GHT, scenario: ght/leaks.yaml, metric: copies.refused_share, x: field.density}
      - {label: "thesis: at least 60 %", printed: {y: 0.6}}

  - &load
    figure: 3.3
    about: the load on GHT's nodes, uniform field
    caption: >
      The density is 10, and memory has no limit. A node's occupancy is what it holds, divided by the 3 readings
      that it takes. Occupancies are counted in bins of 10, and an empty bin is left out. The nodes of a field's
      outer face all hold about as much, so each field adds a peak of its own to the tail.
    differs: The thesis has many nodes above an occupancy of 300. In these five fields the fullest hold about 200.
    oracle: *neighbours
    claims: ght.lost
    x_label: Occupancy (copies held ÷ readings taken)
    y_label: Nodes for each unit of occupancy
    logarithmic: true
    curves:
      - &wide
        label: GHT
        scenario: ght/occupancy.yaml
        where: {case: ght, field.layout: uniform}
        query: occupancy
        column: sensors
        x: bin
        stroke: dots
        across: >
          SELECT bin, avg(nodes) AS value, ci95(nodes) AS ci95, count(*) AS runs
          FROM (SELECT bin, total(sensors) / 10 AS nodes
                FROM (SELECT DISTINCT occupancy / 10 * 10 + 5 AS bin FROM samples) CROSS JOIN runs
                LEFT JOIN samples ON samples.seed = runs.seed AND occupancy / 10 * 10 + 5 = bin
                GROUP BY bin, runs.seed)
          GROUP BY bin
  - &spread
    <<: *load
    differs: null
    figure: 3.4
    about: how that load varies between fields
    caption: The standard deviation, over the seeds, of each point of Figure 3.3. So few fields give only a rough one.
    y_label: Standard deviation of the nodes
    curves:
      - &wide-spread
        <<: *wide
        across: >
          SELECT bin, stdev(nodes) AS value, count(*) AS runs
          FROM (SELECT bin, total(sensors) / 10 AS nodes
                FROM (SELECT DISTINCT occupancy / 10 * 10 + 5 AS bin FROM samples) CROSS JOIN runs
                LEFT JOIN samples ON samples.seed = runs.seed AND occupancy / 10 * 10 + 5 = bin
                GROUP BY bin, runs.seed)
          GROUP BY bin

  - &perimeter
    figure: 3.5
    about: the mean size of a home perimeter, uniform field
    caption: Each field has 300 stores. A point outside the network has the whole outer face as its perimeter.
    oracle: *neighbours
    claims: ght.perimeter
    x_label: *density
    y_label: Nodes on the perimeter
    curves:
      - &mean
        label: mean
        scenario: ght/borders.yaml
        where: {case: uniform}
        metric: ght.perimeter
        x: field.density
  - <<: *perimeter
    figure: 3.6
    about: the standard deviation of that size
    caption: The deviation is taken over the 300 stores of each field, and then averaged over the fields.
    curves:
      - &deviation
        label: standard deviation
        scenario: ght/borders.yaml
        where: {case: uniform}
        sql: SELECT stdev(value) FROM observations WHERE name = 'ght.perimeter'
        x: field.density
  - <<: *perimeter
    figure: 3.7
    about: perimeters when no key hashes near the border
    caption: >
      Keys avoid 5 % of the width along each border, and each field has 300 stores. The curves of Figures 3.5 and 3.6
      are repeated for comparison. The figure's sketch of the border is not redrawn.
    differs: >
      The thesis finds that this border changes little. Here it keeps nearly every key off the outer face in the denser
      fields, so the mean and the deviation fall steeply.
    curves:
      - {<<: *mean, where: {case: margin}}
      - {<<: *deviation, where: {case: margin}}
      - {<<: *mean, label: "mean, whole field"}
      - {<<: *deviation, label: "deviation, whole field"}

  - <<: *load
    differs: null
    figure: 3.8
    about: the load on GHT's nodes, Gaussian field
    caption: As Figure 3.3, but the positions are normal, with a deviation of 38.8 m about the middle.
    curves: {<<: *wide, where: {case: ght, field.layout: gaussian}}
  - <<: *spread
    figure: 3.9
    caption: The standard deviation, over the seeds, of each point of Figure 3.8.
    curves: {<<: *wide-spread, where: {case: ght, field.layout: gaussian}}
  - <<: *perimeter
    figure: "3.10"
    about: the mean size of a home perimeter, Gaussian field
    caption: Each field has 300 stores. Many points fall outside the network, which covers only the field's middle.
    curves: {<<: *mean, where: {case: gaussian}}
  - <<: *perimeter
    figure: 3.11
    about: the standard deviation of that size
    caption: The deviation is taken over the 300 stores of each Gaussian field, and then averaged over the fields.
    curves: {<<: *deviation, where: {case: gaussian}}
  - figure: [3.12, 3.13, 3.14]
    table: 3.1
    reason: These are diagrams and pseudocode of Q-NiGHT, and measure nothing.

  - <<: *load
    differs: null
    figure: 3.15
    about: the load on Q-NiGHT's nodes, uniform field
    caption: As Figure 3.3, in bins of 1. The thesis finds very few nodes above an occupancy of 30.
    oracle: &map Each node is given its neighbours, and with Q-NiGHT the density of the field.
    claims: ght.q-night
    curves:
      - &narrow
        label: Q-NiGHT
        scenario: ght/occupancy.yaml
        where: {case: q-night, field.layout: uniform}
        query: occupancy
        column: sensors
        x: bin
        stroke: dots
        across: >
          SELECT bin, avg(nodes) AS value, ci95(nodes) AS ci95, count(*) AS runs
          FROM (SELECT bin, total(sensors) AS nodes
                FROM (SELECT DISTINCT occupancy AS bin FROM samples) CROSS JOIN runs
                LEFT JOIN samples ON samples.seed = runs.seed AND occupancy = bin GROUP BY bin, runs.seed)
          GROUP BY bin
  - <<: *spread
    figure: 3.16
    caption: The standard deviation, over the seeds, of each point of Figure 3.15.
    oracle: *map
    claims: ght.q-night
    curves:
      - &narrow-spread
        <<: *narrow
        across: >
          SELECT bin, stdev(nodes) AS value, count(*) AS runs
          FROM (SELECT bin, total(sensors) AS nodes
                FROM (SELECT DISTINCT occupancy AS bin FROM samples) CROSS JOIN runs
                LEFT JOIN samples ON samples.seed = runs.seed AND occupancy = bin GROUP BY bin, runs.seed)
          GROUP BY bin
  - <<: *load
    differs: null
    figure: 3.17
    about: the load on Q-NiGHT's nodes, Gaussian field
    caption: As Figure 3.8, in bins of 1. The hash follows the density of the nodes.
    oracle: *map
    claims: ght.q-night
    curves: {<<: *narrow, where: {case: q-night, field.layout: gaussian}}
  - <<: *spread
    figure: 3.18
    caption: The standard deviation, over the seeds, of each point of Figure 3.17.
    oracle: *map
    claims: ght.q-night
    curves: {<<: *narrow-spread, where: {case: q-night, field.layout: gaussian}}

  - &cost
    figure: 3.19
    about: frames sent for a store and for a retrieve
    caption: Each field has 500 stores and 500 retrieves, where the thesis has 1,000. Upkeep is left out.
    differs: >
      The thesis finds a store cheaper with Q-NiGHT. Here that holds only from a density of 15. In a sparser field,
      the home node often has too few neighbours, and floods a wider area to find holders.
    oracle: *map
    claims: ght.cost
    x_label: *density
    y_label: Frames sent for each operation
    logarithmic: true
    curves:
      - &ght
        label: GHT, store
        scenario: ght/cost-by-density.yaml
        where: {case: ght}
        metric: store.sends
        x: field.density
      - &q-night {<<: *ght, label: "Q-NiGHT, store", where: {case: q-night}}
      - {<<: *ght, label: "GHT, retrieve", metric: retrieve.sends}
      - {<<: *q-night, label: "Q-NiGHT, retrieve", metric: retrieve.sends}
  - <<: *cost
    figure: "3.20"
    about: frames received for a store and for a retrieve
    caption: >
      The runs are those of Figure 3.19. A frame counts at each node that it is meant for, so a broadcast counts at
      every neighbour, and an overheard frame not at all.
    differs: >
      The thesis finds a store cheaper with Q-NiGHT. Counted in this way it is dearer, because its home node
      broadcasts, while GHT sends only to one neighbour at a time.
    y_label: Frames received for each operation
    curves:
      - {<<: *ght, metric: store.receives}
      - {<<: *q-night, metric: store.receives}
      - {<<: *ght, label: "GHT, retrieve", metric: retrieve.receives}
      - {<<: *q-night, label: "Q-NiGHT, retrieve", metric: retrieve.receives}
