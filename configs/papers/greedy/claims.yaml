name: greedy
title: Greedy replication
source: >
  Gonizzi et al., "Data dissemination scheme for distributed storage for IoT observation systems at large
  scale". The field is a grid of 10 × 8 nodes with 8 neighbours each, on the ideal radio, and each node holds
  100 readings. R is the number of copies. Robustness is the share of the stored readings that would survive a
  bomb on their own source.
quick: 10
claims:
  - name: fill.1-4s
    about: seconds to fill the network, R = 1, periods of 1–4 s
    scenario: fill.yaml
    where: {case: ideal, apps.sensor.period: [1, 4]}
    metric: memory.filled_s
    paper: above 187
    reference: 201
    accept: {within: 12%}
    compared_with: reference
  - name: fill.2-8s
    like: fill.1-4s
    about: the same, 2–8 s
    where: {case: ideal, apps.sensor.period: [2, 8]}
    paper: above 400
    reference: 470
    compared_with: reference
  - name: fill.4-13s
    like: fill.1-4s
    about: the same, 4–13 s
    where: {case: ideal, apps.sensor.period: [4, 13]}
    paper: above 742
    reference: 811
    compared_with: reference
  - name: fill.bound
    about: time to fill ÷ eq. 7 for the periods that were drawn, the least of all runs
    scenario: fill.yaml
    where: {case: ideal}
    sql: >
      WITH rates AS (
          SELECT (count(*) - 1) * 1e6 / (max(created_us) - min(created_us)) AS rate
          FROM items GROUP BY source)
      SELECT (SELECT value FROM metrics WHERE name = 'memory.filled_s') / (100 * count(*) / sum(rate))
      FROM rates
    across: SELECT iif(count(value) = count(*), min(value), NULL) FROM samples
    paper: at least 1
    accept: {at_least: 1, at_most: 1.12}
    compared_with: formula
    note: >
      No scheme can beat eq. 7, so only the upper limit tests this one. Without sharing, the ratio is about 2.

  - name: robustness.c1.r3
    about: robustness when full, bomb of 3 × 3 nodes on the source, R = 3
    scenario: robustness.yaml
    where: {case: ideal, storage.replicas: 3}
    query: robustness side=30 steps=1
    paper: about 0.7
    reference: 0.65
    accept: {within: 0.08}
    compared_with: reference
    analysis: >
      No bomb falls and no query runs. The copies outside each square are counted afterwards, as in eq. 10 of
      the paper.
    agrees: {within: 0.08, of: 0.7}
  - name: robustness.c1.r5
    like: robustness.c1.r3
    about: the same, R = 5
    where: {case: ideal, storage.replicas: 5}
    reference: 0.81
    compared_with: reference
  - name: robustness.c1.r7
    like: robustness.c1.r3
    about: the same, R = 7
    where: {case: ideal, storage.replicas: 7}
    reference: 0.81
    compared_with: reference
  - name: robustness.c3.r3
    like: robustness.c1.r3
    about: bomb of 7 × 7 nodes, R = 3
    query: robustness side=70 steps=1
    paper: lower
    reference: 0.07
    accept: {within: 0.035}
    compared_with: reference
  - name: robustness.c3.r5
    like: robustness.c3.r3
    about: the same, R = 5
    where: {case: ideal, storage.replicas: 5}
    paper: lower
    reference: 0.31
    compared_with: reference
    accept: {within: 0.10}
  - name: robustness.c3.r7
    like: robustness.c3.r3
    about: the same, R = 7
    where: {case: ideal, storage.replicas: 7}
    paper: lower
    reference: 0.49
    compared_with: reference
    accept: {within: 0.10}
  - name: robustness.best
    like: robustness.c1.r3
    about: the most robust of R = 3, 5 and 7, bomb of 3 × 3 nodes
    where: {case: ideal}
    across: SELECT "storage.replicas" FROM means ORDER BY value DESC LIMIT 1
    paper: 3
    reference: not 3
    accept: null
    compared_with: statement
    agrees: {equals: paper}
    cause: >
      The paper ran on ContikiMAC, and this radio is ideal. Here no copy is lost on its way, so longer chains
      reach farther from the source.
  - name: robustness.one-bomb
    like: robustness.c1.r3
    about: share of all readings that survive one bomb of 3 × 3 nodes, mean over its places, R = 3
    query: bombs side=30
    reference: 0.97
    accept: null
    compared_with: reference

  - name: hops.last
    about: hops from the source to copy 7 of R = 7
    scenario: robustness.yaml
    where: {case: ideal, storage.replicas: 7}
    query: hops
    row: {copy: 7}
    column: hops
    reference: 3.85
    accept: {within: 20%}
    compared_with: reference
  - name: hops.each
    like: hops.last
    about: the same for copies 1 to 7
    row: null
    across: >
      SELECT group_concat(printf('%.2f', mean), ' ')
      FROM (SELECT avg(value) AS mean FROM samples GROUP BY copy ORDER BY copy)
    paper: rising
    reference: 0.33 1.41 2.12 2.67 3.14 3.55 3.85
    accept: null
    note: >
      The first copies lie farther from the source than in the reference. The last readings raise the mean,
      because they walk past full nodes to reach the last free memory.
    compared_with: reference
  - name: hops.rising
    like: hops.each
    about: the least rise from one copy to the next
    across: >
      SELECT min(rise)
      FROM (SELECT avg(value) - lag(avg(value)) OVER (ORDER BY copy) AS rise FROM samples GROUP BY copy)
    paper: rising
    reference: 0.30
    accept: {within: 0.1}
    compared_with: reference
    agrees: {above: 0}

  - name: testbed
    about: readings stored at 400 s by 78 nodes that hold 250 each, periods of 0.1–5.1 s
    scenario: testbed.yaml
    where: {case: ideal}
    metric: copies.held
    paper: 17000
    reference: 18600
    accept: {at_least: paper}
    compared_with: printed
    agrees: {within: 10%}
    note: This figure is from the testbed of Gonizzi's chapter.
