name: greedy-contikimac
title: Greedy replication on ContikiMAC
source: >
  Gonizzi et al., §5.2 and §5.4, on the MAC that the paper used. The paper draws four ranges and gives none in
  metres, so ours are a choice: 10, 15, 25 and 35 m. A row with four figures has one for each range, with R = 1.
  The rows on robustness and copies use the third range, as the paper does. Sensing periods are 1–4 s. The
  claims `energy` cover §5.3.
quick: 2
claims:
  - name: fill
    about: seconds to fill the network
    scenario: contikimac.yaml
    where: {storage.replicas: 1}
    metric: memory.filled_s
    across: >
      SELECT group_concat(iif(value IS NULL, 'never', printf('%.0f ± %.0f', value, ci95)), ', ') FROM means
    paper: rising with the range, in Cooja
    compared_with: statement
  - name: fill.range
    like: fill
    about: time to fill at 35 m ÷ that at 10 m
    across: >
      SELECT iif(count(far.value / near.value) = count(*), avg(far.value / near.value), NULL),
             ci95(far.value / near.value) AS ci95
      FROM runs AS far JOIN runs AS near USING (seed)
      WHERE far."case" = 'range-35' AND near."case" = 'range-10'
    paper: above 1 in Cooja
    compared_with: statement
    agrees: {above: 1}
    note: The interval includes 1, so this agreement is weak. The time is least at the two middle ranges.
  - name: failed
    like: fill
    about: frames that were never acknowledged, or found the channel busy or the queue full (Fig. 8)
    sql: >
      SELECT total(value) FROM metrics WHERE name IN ('mac.no_ack', 'mac.access_failure', 'mac.queue_full')
    paper: rising with the range
    compared_with: statement
  - name: failed.rising
    like: failed
    about: the least rise of that number from one range to the next
    across: >
      SELECT iif(count(rise) = 3, min(rise), NULL)
      FROM (SELECT value - lag(value) OVER (ORDER BY "case") AS rise FROM means)
    paper: above 0
    compared_with: statement
    agrees: {above: 0}

  - name: robustness.c1.r3
    about: robustness when full, bomb of 3 × 3 nodes on the source, R = 3
    scenario: contikimac.yaml
    where: {case: range-25, storage.replicas: 3}
    query: robustness side=30 steps=1
    analysis: >
      No bomb falls and no query runs. The copies outside each square are counted afterwards, as in eq. 10 of the
      paper.
    paper: about 0.7 in Cooja, 0.5 on the testbed
    compared_with: printed
    agrees: {within: 0.08, of: 0.7}
    cause: &saturated >
      The channel is saturated at this range. A third of the frames that carry a copy fail, chiefly because the
      sender's queue is full, so half of the readings keep a single copy, on their source or next to it. Why the
      paper's channel carried more is not known; its range may be shorter than ours.
  - name: robustness.c1.r5
    like: robustness.c1.r3
    about: the same, R = 5
    where: {case: range-25, storage.replicas: 5}
    compared_with: nothing
  - name: robustness.c1.r7
    like: robustness.c1.r3
    about: the same, R = 7
    where: {case: range-25, storage.replicas: 7}
    compared_with: nothing
  - name: robustness.c1.best
    like: robustness.c1.r3
    about: the most robust of R = 3, 5 and 7, bomb of 3 × 3 nodes
    where: {case: range-25, storage.replicas: [3, 5, 7]}
    across: SELECT "storage.replicas" FROM means ORDER BY value DESC LIMIT 1
    paper: 3
    compared_with: statement
    agrees: {equals: paper}
  - name: robustness.c3
    like: robustness.c1.best
    about: robustness when full, bomb of 7 × 7 nodes, R = 3, 5 and 7
    query: robustness side=70 steps=1
    across: SELECT group_concat(printf('%.3f ± %.3f', value, ci95), ', ') FROM means
    paper: lower
    compared_with: statement
  - name: robustness.c3.best
    like: robustness.c1.best
    about: the most robust of those
    query: robustness side=70 steps=1
    paper: 3
    compared_with: statement
    agrees: {equals: paper}
    cause: *saturated

  - name: single-copy
    about: share of the stored readings that have only one copy, the greatest of R = 3, 5 and 7 (Fig. 15)
    scenario: contikimac.yaml
    where: {case: range-25, storage.replicas: [3, 5, 7]}
    sql: SELECT avg(copies = 1) FROM (SELECT count(*) AS copies FROM copies GROUP BY item_id)
    across: SELECT value, ci95 FROM means ORDER BY value DESC LIMIT 1
    paper: below 0.5 in Cooja, about 0.6 on the testbed
    compared_with: printed
    agrees: {below: 0.5}
    cause: *saturated
  - name: hops.rising
    about: the least rise in hops from the source, from one copy of R = 7 to the next (Fig. 12)
    scenario: contikimac.yaml
    where: {case: range-25, storage.replicas: 7}
    query: hops
    column: hops
    across: >
      SELECT iif(count(rise) = 6, min(rise), NULL)
      FROM (SELECT avg(value) - lag(avg(value)) OVER (ORDER BY copy) AS rise FROM samples GROUP BY copy)
    paper: rising
    compared_with: statement
    agrees: {above: 0}
