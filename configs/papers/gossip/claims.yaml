name: gossip
title: Spatial gossip and mules
source: >
  Albano's thesis, §4.2. There are 700 connected nodes in a square of 50 m, with a range of 3 m, and 100 of
  them take a reading. The runs use GF(2¹⁶), shortest paths and the ideal radio. A collection reads the
  codewords of 100 nodes, and has full rank if they decode every reading. A cluster is a collection of the
  nodes nearest to a random point. The larger α is, the nearer a node's gossip partners are.
quick: 2
claims:
  - name: hops.a1
    about: hops in a round in which every node sends, α = 1
    scenario: alpha.yaml
    where: {case: 1}
    sql: >
      SELECT sum(value) FROM observations WHERE name = 'gossip.hops' AND subject >= 10
      GROUP BY subject
    accept: {within: 6%, of: paper}
    paper: 6500
    reference: 6394
    compared_with: printed
    oracle: &map >
      Each node is given its neighbours, the list of producers, and a map for drawing partners and routing by
      shortest paths.
  - name: hops.a2
    like: hops.a1
    about: the same, α = 2
    where: {case: 2}
    paper: 2980
    reference: 2974
    compared_with: printed
  - name: hops.a3
    like: hops.a1
    about: the same, α = 3
    where: {case: 3}
    paper: 1300
    reference: 1313
    compared_with: printed
  - name: hops.a4
    like: hops.a1
    about: the same, α = 4
    where: {case: 4}
    paper: 867
    reference: 876
    compared_with: printed
  - name: hops.a5
    like: hops.a1
    about: the same, α = 5
    where: {case: 5}
    paper: 758
    reference: 761
    compared_with: printed
  - name: rounds.half.a1
    about: rounds until half of the clusters have full rank, α = 1
    scenario: alpha.yaml
    where: {case: 1}
    query: rounds
    column: complete
    across: >
      SELECT min(round) FROM (SELECT round FROM samples GROUP BY round HAVING avg(complete) >= 0.5)
    accept: {within: 25%}
    paper: 10
    reference: 8
    compared_with: reference
    oracle: *map
    analysis: &scores No mule collects. What one would decode is computed from the recorded coefficients.
  - name: rounds.half.a2
    like: rounds.half.a1
    about: the same, α = 2
    where: {case: 2}
    paper: 11
    reference: 10
    compared_with: reference
  - name: rounds.half.a3
    like: rounds.half.a1
    about: the same, α = 3
    where: {case: 3}
    paper: 19
    reference: 18
    compared_with: reference
  - name: rounds.half.a4
    like: rounds.half.a1
    about: the same, α = 4
    where: {case: 4}
    paper: 39
    reference: 35
    compared_with: reference
  - name: rounds.half.a5
    like: rounds.half.a1
    about: the same, α = 5
    where: {case: 5}
    paper: 50
    reference: 60
    compared_with: reference
  - name: rounds.most.a1
    about: rounds until 90 % of the clusters have full rank, α = 1
    scenario: alpha.yaml
    where: {case: 1}
    query: rounds
    column: complete
    across: >
      SELECT min(round) FROM (SELECT round FROM samples GROUP BY round HAVING avg(complete) >= 0.9)
    accept: {within: 25%}
    paper: 10
    reference: 10
    compared_with: reference
    oracle: *map
    analysis: *scores
  - name: rounds.most.a2
    like: rounds.most.a1
    about: the same, α = 2
    where: {case: 2}
    paper: 11
    reference: 12
    compared_with: reference
  - name: rounds.most.a3
    like: rounds.most.a1
    about: the same, α = 3
    where: {case: 3}
    paper: 19
    reference: 22
    compared_with: reference
    cause: &most >
      Table 4.2 of Albano's thesis does not say what share of the collections must succeed. For α of 3 or more,
      its rounds are those at which about half do, here and in the reference.
  - name: rounds.most.a4
    like: rounds.most.a1
    about: the same, α = 4
    where: {case: 4}
    paper: 39
    reference: 47
    compared_with: reference
    cause: *most
  - name: rounds.most.a5
    like: rounds.most.a1
    about: the same, α = 5
    where: {case: 5}
    paper: 50
    reference: 70
    compared_with: reference
    cause: *most
  - name: cheapest
    about: the α with the fewest hops until half of the clusters have full rank
    scenario: alpha.yaml
    query: rounds
    column: complete
    across: >
      SELECT "case" FROM (
          SELECT "case", avg(hops_so_far) AS hops FROM samples
          GROUP BY "case", round HAVING avg(complete) >= 0.5)
      ORDER BY hops LIMIT 1
    paper: 3
    reference: 3
    compared_with: printed
    oracle: *map
    analysis: *scores
    agrees: {equals: paper}
  - name: path.random
    about: share of collections with full rank after 18 rounds, random nodes
    scenario: strategies.yaml
    where: {case: spatial-gossip}
    query: rounds path=random
    row: {round: 18}
    paper: 1
    reference: 0.99
    accept: {within: 0.15}
    compared_with: reference
    oracle: *map
    analysis: *scores
    agrees: {at_least: 0.95}
    note: >
      The thesis says that every trial succeeds on all three paths. The band allows one failure in twenty.
  - name: path.line
    like: path.random
    about: the same, along a line
    query: rounds path=line
    row: {round: 18}
    paper: 1
    reference: 0.79
    compared_with: reference
    agrees: {at_least: 0.95}
  - name: path.cluster
    like: path.random
    about: the same, a cluster
    query: rounds
    row: {round: 18}
    paper: 1
    reference: 0.65
    compared_with: reference
    agrees: {at_least: 0.95}
  - name: uniform-gossip
    like: path.cluster
    about: the same for Uniform Gossip, after 12 rounds
    where: {case: uniform-gossip}
    row: {round: 12}
    paper: the fastest
    accept: null
    compared_with: statement
  - name: uniform-one.20
    like: path.cluster
    about: the same for Uniform One, after 20 rounds
    where: {case: uniform-one}
    row: {round: 20}
    paper: good by round 20
    accept: null
    compared_with: statement
    agrees: {above: 0.5}
    cause: >
      After 20 rounds of Uniform One, a reading has reached at most 20 of the 700 nodes. A collection of 100
      misses it 4.6 % of the time, so only about 1 % of the collections hold all 100 readings.
    note: >
      The thesis says that 20 rounds are enough "most of the times" for Spatial Gossip and Spatial One. The
      passage is about Uniform One, which may be what is meant, so both are judged.
  - name: uniform-one.40
    like: path.cluster
    about: the same for Uniform One, after 40 rounds
    where: {case: uniform-one}
    row: {round: 40}
    reference: 0.62
    accept: {within: 0.2}
    compared_with: reference
  - name: uniform-one.60
    like: path.cluster
    about: the same for Uniform One, after 60 rounds
    where: {case: uniform-one}
    row: {round: 60}
    reference: 0.97
    accept: {within: 0.2}
    compared_with: reference
  - name: spatial-one
    like: path.cluster
    about: the same for Spatial One, after 230 rounds
    where: {case: spatial-one}
    row: {round: 230}
    paper: good by round 20
    reference: 0
    accept: null
    compared_with: statement
    agrees: {above: 0.5}
    cause: >
      Under Spatial One, only a reading's own producer sends it, and those messages seldom reach a cluster on
      the far side of the field.
  - name: locations
    about: hops in round 18 when nodes draw locations and route by GPSR, α = 3
    scenario: strategies.yaml
    where: {case: locations}
    query: rounds
    row: {round: 18}
    column: hops
    paper: 1300
    compared_with: printed
    oracle: Each node is given its neighbours and the list of producers.
    agrees: {within: 6%}
    cause: >
      Albano's thesis describes drawing locations and routing to them geographically, but its Table 4.2 has the
      cost of shortest paths. With 8 neighbours for each node, GPSR has many voids to walk around.
  - name: online.decoded.40
    scenario: online.yaml
    query: decoding
    about: readings that the online mule has decoded after 40 rounds and steps
    row: {visits: 40}
    column: decoded
    paper: decoded on the way
    compared_with: statement
    oracle: &mule >
      The nodes and the mule are given a map of the field, and the nodes the list of producers.
  - name: online.rank.40
    like: online.decoded.40
    about: the rank after 40 rounds and steps
    row: {visits: 40}
    column: rank
    compared_with: nothing
  - name: online.decoded.80
    like: online.decoded.40
    about: readings that the online mule has decoded after 80 rounds and steps
    row: {visits: 80}
    column: decoded
    compared_with: nothing
  - name: online.rank.80
    like: online.decoded.40
    about: the rank after 80 rounds and steps
    row: {visits: 80}
    column: rank
    compared_with: nothing
  - name: online.decoded.120
    like: online.decoded.40
    about: readings that the online mule has decoded after 120 rounds and steps
    row: {visits: 120}
    column: decoded
    compared_with: nothing
  - name: online.rank.120
    like: online.decoded.40
    about: the rank after 120 rounds and steps
    row: {visits: 120}
    column: rank
    compared_with: nothing
  - name: online.decoded.160
    like: online.decoded.40
    about: readings that the online mule has decoded after 160 rounds and steps
    row: {visits: 160}
    column: decoded
    compared_with: nothing
  - name: online.rank.160
    like: online.decoded.40
    about: the rank after 160 rounds and steps
    row: {visits: 160}
    column: rank
    compared_with: nothing
  - name: online.codewords
    about: codewords that the mule has taken when it has decoded every reading
    scenario: online.yaml
    sql: >
      SELECT count(*) FROM codewords
      WHERE node = (SELECT id FROM nodes WHERE role = 'mule')
        AND stored_us <= (SELECT iif(sum(intact) = 100, max(at_us), NULL) FROM retrievals)
    paper: more than 100
    compared_with: statement
    oracle: *mule
    note: >
      No code decodes 100 readings from fewer than 100 codewords, so this count is not judged. The next row
      tests what sets the online variant apart.
  - name: online.codewords.decoded
    like: online.decoded.40
    about: readings decoded for each independent codeword, at the first visit that leaves the mule 50 of those
    row: null
    across: >
      SELECT iif(count(*) = (SELECT count(*) FROM runs), avg(share), NULL), ci95(share) AS ci95
      FROM (SELECT min(visits), 1.0 * decoded / rank AS share FROM samples WHERE rank >= 50 GROUP BY seed)
    paper: many, as soon as they are downloaded
    accept: {at_least: 0.75}
    compared_with: statement
