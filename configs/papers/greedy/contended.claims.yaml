name: greedy-contended
title: Greedy replication on the contended radio
source: >
  These are the experiments on greedy replication again, with CSMA/CA and collisions, and at four radio ranges
  as in §5.2 of Gonizzi et al. The ranges are our choice: 10, 15, 25 and 35 m, which give 4, 8, 20 and 36
  neighbours. A row with four figures has one for each range. The radio is always on here, while the paper's
  ran ContikiMAC, as in the claims `greedy-contikimac`.
claims:
  - name: fill.1-4s
    about: seconds to fill the network, R = 1, periods of 1–4 s
    scenario: fill.yaml
    where: {case: &ranges [range-10, range-15, range-25, range-35], apps.sensor.period: [1, 4]}
    metric: memory.filled_s
    across: SELECT group_concat(iif(value IS NULL, 'never', printf('%.0f ± %.0f', value, ci95)), ', ') FROM means
    paper: above 187
    compared_with: statement
  - name: fill.2-8s
    like: fill.1-4s
    about: the same, 2–8 s
    where: {case: *ranges, apps.sensor.period: [2, 8]}
    paper: above 400
    compared_with: statement
  - name: fill.4-13s
    like: fill.1-4s
    about: the same, 4–13 s
    where: {case: *ranges, apps.sensor.period: [4, 13]}
    paper: above 742
    compared_with: statement
  - name: fill.range
    like: fill.1-4s
    about: time to fill at 35 m ÷ that at 10 m, periods of 1–4 s
    across: >
      SELECT avg(far.value / near.value), ci95(far.value / near.value) AS ci95
      FROM runs AS far JOIN runs AS near USING (seed)
      WHERE far."case" = 'range-35' AND near."case" = 'range-10'
    paper: above 1 in Cooja, below 1 on the testbed
    compared_with: statement
    agrees: {above: 1}
    cause: >
      The paper blames a busy channel, and ran on ContikiMAC, which repeats each frame many times. With the
      radio always on, this load leaves the channel mostly idle, and more neighbours only help.

  - name: robustness.c1.r3
    about: robustness when full, bomb of 3 × 3 nodes on the source, R = 3
    scenario: robustness.yaml
    where: {case: *ranges, storage.replicas: 3}
    query: robustness side=30 steps=1
    across: &four SELECT group_concat(printf('%.2f ± %.2f', value, ci95), ', ') FROM means
    paper: about 0.7
    compared_with: printed
    analysis: >
      No bomb falls and no query runs. The copies outside each square are counted afterwards, as in eq. 10 of
      the paper.
  - name: robustness.c1.r5
    like: robustness.c1.r3
    about: the same, R = 5
    where: {case: *ranges, storage.replicas: 5}
    compared_with: nothing
  - name: robustness.c1.r7
    like: robustness.c1.r3
    about: the same, R = 7
    where: {case: *ranges, storage.replicas: 7}
    compared_with: nothing
  - name: robustness.c3.r3
    like: robustness.c1.r3
    about: bomb of 7 × 7 nodes, R = 3
    query: robustness side=70 steps=1
    paper: lower
    compared_with: statement
  - name: robustness.c3.r5
    like: robustness.c3.r3
    about: the same, R = 5
    where: {case: *ranges, storage.replicas: 5}
    paper: lower
    compared_with: statement
  - name: robustness.c3.r7
    like: robustness.c3.r3
    about: the same, R = 7
    where: {case: *ranges, storage.replicas: 7}
    paper: lower
    compared_with: statement
  - name: robustness.paper
    like: robustness.c1.r3
    about: robustness with 8 neighbours, bomb of 3 × 3 nodes, R = 3
    where: {case: range-15, storage.replicas: 3}
    across: null
    paper: 0.7
    accept: {within: 0.08}
    compared_with: printed
    note: >
      The paper used the third of its four ranges, and gives none of them in metres. This is our second, so the
      agreement rests on that choice.

  - name: hops.last
    about: hops from the source to copy 7 of R = 7
    scenario: robustness.yaml
    where: {case: *ranges, storage.replicas: 7}
    query: hops
    row: {copy: 7}
    column: hops
    across: *four
    compared_with: nothing
  - name: testbed
    like: fill.1-4s
    about: readings stored at 400 s by 78 nodes that hold 250 each, periods of 0.1–5.1 s
    scenario: testbed.yaml
    where: {case: *ranges}
    metric: copies.held
    paper: 17000
    compared_with: printed
