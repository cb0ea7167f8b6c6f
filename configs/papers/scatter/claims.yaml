name: scatter
title: Scatter
source: >
  Scatter has no paper, so the figures in that column are this project's own targets. The field is a grid of
  10 × 8 nodes with 5 % loss, and a bomb covers 3 × 3 nodes. Scatter uses a 2-of-3 code, and is compared with
  greedy replication with three copies.
quick: 2
claims:
  - name: survival
    about: share of the readings that survive the worst position of a bomb
    scenario: target.yaml
    where: {case: scatter}
    sql: &survival >
      SELECT 1.0 * (items - items_lost) / (SELECT value FROM metrics WHERE name = 'items.sensed')
      FROM blasts(:run, 25, NULL, 0)
    paper: 0.999
    accept: {at_least: paper}
    compared_with: target
    analysis: >
      No bomb falls and no query runs. Every position of a bomb is tried afterwards on the stored fragments.
  - name: survival.crowded
    like: survival
    about: the same, with memory two thirds full
    where: {case: crowded}
    paper: 0.999
    compared_with: target
  - name: survival.least
    like: survival
    about: the same, in the worst run of both
    where: {case: [scatter, crowded]}
    across: SELECT min(value) FROM runs
    accept: null
    compared_with: nothing
  - name: survival.greedy
    like: survival
    about: the same, for greedy
    where: {case: greedy}
    accept: null
    compared_with: nothing
  - name: fullness
    about: share of the crowded memory in use
    scenario: target.yaml
    where: {case: crowded}
    metric: memory.used
    paper: 0.7
    accept: {at_least: 0.6, below: paper}
    compared_with: target
  - name: memory
    about: payload memory ÷ greedy's
    scenario: target.yaml
    where: {case: [scatter, greedy]}
    metric: memory.bytes
    across: >
      SELECT avg(a.value / b.value), ci95(a.value / b.value) AS ci95
      FROM runs AS a JOIN runs AS b USING (seed) WHERE a."case" = 'scatter' AND b."case" = 'greedy'
    paper: 0.55
    accept: {at_least: 0.45, at_most: paper}
    compared_with: target
  - name: frames
    about: data frames for each reading, upkeep and retries included
    scenario: target.yaml
    where: {case: [scatter, greedy]}
    sql: >
      SELECT total(value) FILTER (WHERE name GLOB 'sends.*')
             / total(value) FILTER (WHERE name = 'items.sensed') FROM metrics
    across: &each SELECT group_concat(printf('%s %.3g', "case", value), ', ') FROM means
    compared_with: nothing
  - name: frames.target
    like: frames
    about: the same, for scatter alone
    where: {case: scatter}
    across: null
    paper: 10.4
    accept: {at_most: paper}
    compared_with: target
  - name: upkeep
    about: frames of upkeep at a node in a minute without readings, with checks and (beacons) without
    scenario: idle.yaml
    sql: SELECT value / 80 / 30 FROM metrics WHERE name = 'sends.upkeep'
    across: *each
    compared_with: nothing
  - name: energy
    about: joules with ContikiMAC, at the target's rate and (slow) at a reading every 120 s
    scenario: energy.yaml
    metric: energy.joules
    across: *each
    compared_with: nothing
  - name: energy.stored
    like: energy
    about: share of the readings that are stored when those runs end
    metric: null
    sql: >
      SELECT total(value) FILTER (WHERE name = 'items.recoverable')
             / total(value) FILTER (WHERE name = 'items.sensed') FROM metrics
    compared_with: nothing
  - name: energy.stored.target
    like: energy.stored
    about: the same, for scatter at the target's rate
    where: {case: scatter}
    across: null
    paper: 0.99
    accept: {at_least: paper}
    compared_with: target
  - name: bombs
    about: share of the readings that survive two real bombs
    scenario: bombs.yaml
    sql: >
      SELECT total(value) FILTER (WHERE name = 'items.recoverable')
             / total(value) FILTER (WHERE name = 'items.sensed') FROM metrics
    paper: 0.999
    accept: {at_least: paper}
    compared_with: target
    analysis: Two bombs do fall, but no query runs. The fragments that are left are counted.
  - name: bombs.mended
    like: bombs
    about: and that would survive the worst third one, 400 s later
    sql: *survival
    paper: 0.999
    compared_with: target
    analysis: Every position of the third bomb is tried afterwards on the stored fragments.
