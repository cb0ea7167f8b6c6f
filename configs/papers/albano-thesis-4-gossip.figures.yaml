name: albano-thesis
title: "Albano's thesis, §4.2: spatial gossip and mules"
source: >
  There are 700 connected nodes in a square of 50 m, with a range of 3 m and the ideal radio, and 100 of them take a
  reading. A collection reads the codewords of 100 nodes, and succeeds if they decode every reading. Unless a figure
  says otherwise, α is 3 and those nodes are a cluster. Each message gets a fresh random factor, because the rule as
  printed seldom reaches full rank.
figures:
  - &success
    figure: 4.14
    about: successful collections under the four strategies
    caption: >
      Every third round is scored with 10 collections, for one set of producers in each field. The thesis has 100 sets
      and 100 collections.
    differs: >
      The thesis finds 20 rounds mostly enough for Spatial One, and Uniform One ahead at first. Here Spatial One never
      succeeds, and Uniform One needs about 40 rounds: by round 20 a reading has reached at most 20 nodes.
    oracle: &map >
      Each node is given its neighbours, the list of producers, and a map for drawing partners and routing by shortest
      paths.
    analysis: &scores No mule collects. What one would decode is computed from the recorded coefficients.
    claims: [gossip.uniform-one, gossip.spatial-one, gossip.uniform-gossip]
    x_label: Round
    y_label: Share of the collections
    ceiling: 1
    curves:
      - &spatial
        label: Spatial Gossip
        scenario: gossip/by-round.yaml
        where: {case: spatial-gossip}
        query: rounds
        column: complete
        x: round
      - &uniform {<<: *spatial, label: Uniform Gossip, where: {case: uniform-gossip}}
      - &uniform-one {<<: *spatial, label: Uniform One, where: {case: uniform-one}}
      - &spatial-one {<<: *spatial, label: Spatial One, where: {case: spatial-one}}
  - &cost
    figure: 4.15
    about: the hops of the four strategies
    caption: The runs are those of Figure 4.14. A hop is one message over one link, however many frames it takes.
    oracle: *map
    claims: gossip.hops
    x_label: Round
    y_label: Hops so far
    curves:
      - {<<: *spatial, column: hops_so_far, stroke: line}
      - {<<: *uniform, column: hops_so_far, stroke: line}
      - {<<: *uniform-one, column: hops_so_far, stroke: line}
      - {<<: *spatial-one, column: hops_so_far, stroke: line}
  - <<: *success
    figure: 4.16
    about: successful collections on the three paths
    caption: The runs are those of Spatial Gossip in Figure 4.14, with 10 collections on each path.
    differs: >
      The thesis finds that every collection succeeds after about 18 rounds. Here that holds only for random nodes; a
      line and a cluster need several rounds more.
    claims: gossip.path
    curves:
      - {<<: *spatial, label: random nodes, query: rounds path=random}
      - {<<: *spatial, label: line, query: rounds path=line}
      - {<<: *spatial, label: cluster}
      - {label: "thesis: all three", printed: {x: 18, y: 1}}
  - <<: *success
    figure: 4.17
    about: successful collections for each exponent α
    caption: >
      Each field is scored with 8 collections, and runs for 14 to 90 rounds. The marks are the rounds that Table
      4.2 gives for success, set at 1 because it does not name a share.
    differs: For α of 3 or more, only 30 to 60 % of the collections succeed at the thesis's rounds.
    claims: gossip.rounds
    curves:
      - &alpha {label: "α = {case}", scenario: gossip/alpha.yaml, query: rounds, column: complete, x: round, stroke: line}
      - {label: "thesis, α = 1 to 5", printed: {x: [10, 11, 19, 39, 50], y: [1, 1, 1, 1, 1]}}
  - <<: *cost
    figure: 4.18
    about: the hops for each exponent α
    caption: >
      The runs are those of Figure 4.17, and the marks are the totals of Table 4.2. They lie above the curves because
      the table charges every round in full, while in the first rounds most nodes have nothing to send.
    curves:
      - {<<: *alpha, column: hops_so_far}
      - {label: "thesis, α = 1 to 5", printed: {x: [10, 11, 19, 39, 50], y: [65000, 32780, 24700, 33813, 37900]}}
  - table: 4.2
    about: the cost of a successful collection for each α
    caption: >
      The runs are those of Figure 4.17. The hops are those of a round in which every node sends. The rounds are those
      until half of all the collections succeed, a share that the thesis does not give. They pool the fields, and so
      have no interval. The total is the product of the two.
    oracle: *map
    analysis: *scores
    claims: [gossip.hops, gossip.rounds, gossip.cheapest]
    x_label: α
    curves:
      - <<: *alpha
        label: "{figure}"
        x: case
        across: >
          CREATE TABLE costs AS
          SELECT "case", avg(hops) AS hops, ci95(hops) AS ci95, count(*) AS runs
          FROM (SELECT "case", avg(hops) AS hops FROM samples WHERE round >= 10 GROUP BY "case", seed) GROUP BY 1;
          CREATE TABLE needs AS
          SELECT "case", min(round) AS rounds
          FROM (SELECT "case", round FROM samples GROUP BY 1, 2 HAVING avg(complete) >= 0.5) GROUP BY 1;
          SELECT 'hops in a round' AS figure, "case", hops AS value, ci95, runs FROM costs
          UNION ALL SELECT 'rounds', "case", rounds, NULL, runs FROM costs JOIN needs USING ("case")
          UNION ALL SELECT 'total', "case", round(hops * rounds), NULL, runs FROM costs JOIN needs USING ("case")
      - {label: "thesis: hops", printed: {x: &alphas [1, 2, 3, 4, 5], y: [6500, 2980, 1300, 867, 758]}}
      - {label: "thesis: rounds", printed: {x: *alphas, y: [10, 11, 19, 39, 50]}}
      - {label: "thesis: total", printed: {x: *alphas, y: [65000, 32780, 24700, 33813, 37900]}}
  - figure: 4.19
    about: the degree of codewords in the online variant
    caption: >
      The thesis plots the cap on the degree, and gives only its shape: flat for 40 rounds, then slow, and linear from
      round 80. The curve is the greatest degree that any node stored in each round, under motebed's choice of cap.
    oracle: &mule The nodes and the mule are given a map of the field, and the nodes the list of producers.
    claims: gossip.online
    x_label: Round
    y_label: Readings in a codeword
    curves:
      - label: greatest degree
        scenario: gossip/online.yaml
        sql: >
          SELECT (stored_us - generation_us) / 2000000 + 1 AS round, max(degree) FROM codewords
          WHERE round <= 160 AND node IN (SELECT id FROM nodes WHERE role = 'sensor') GROUP BY 1
        x: round
        stroke: line
      - {label: "thesis: 1 up to round 40", printed: {x: 40, y: 1}}
  - figure: "4.20"
    about: what the online mule has collected and decoded
    caption: The mule takes one step of a random walk in each round. There are 3 fields, where the thesis has 20.
    oracle: *mule
    claims: gossip.online
    x_label: Round
    y_label: Codewords, or readings
    logarithmic: true
    curves:
      - &mule-curve
        {label: independent codewords, scenario: gossip/online.yaml, query: decoding, column: rank, x: visits, stroke: line}
      - {<<: *mule-curve, label: decoded readings, column: decoded}
      - {<<: *mule-curve, label: codewords taken, column: copies}
      - {label: "thesis: more than 100 are needed", printed: {y: 100}}
