name: energy
title: Greedy replication on duty-cycled radios
source: >
  Gonizzi et al., §5.3. There are 80 nodes with ContikiMAC, each holds 100 readings, and each reading has one
  copy. The paper's text says which case is higher, and gives no numbers. A row with three figures has one for
  each range of sensing periods: 1–4, 2–8 and 4–13 s.
claims:
  - name: fill
    about: seconds to fill the network
    scenario: duty-cycle.yaml
    metric: memory.filled_s
    across: &each SELECT group_concat(printf('%.3g ± %.2g', value, ci95), ', ') FROM means
    paper: rising
    compared_with: statement
  - name: fill.order
    like: fill
    about: the least ratio of a time to fill to that for the next shorter periods
    across: >
      SELECT iif(count(value) = 3, min(value / shorter), NULL)
      FROM (SELECT value, lag(value) OVER (ORDER BY "apps.sensor.period") AS shorter FROM means)
    accept: {within: 24%}
    compared_with: formula
    reference: 742/400
    note: >
      The reference is the ratio by eq. 7. Each of the two times has a margin of 12 %, as in `greedy.fill`.
  - name: duty
    about: duty cycle in percent, until the network is full
    scenario: duty-cycle.yaml
    sql: >
      SELECT 100 * value FROM series WHERE name = 'energy.duty_cycle'
      AND at_us >= 1e6 * (SELECT value FROM metrics WHERE name = 'memory.filled_s')
      ORDER BY at_us LIMIT 1
    across: *each
    paper: highest for 1–4 s
    compared_with: statement
  - name: duty.order
    like: duty
    about: that for 1–4 s ÷ the greater of the other two
    across: >
      SELECT iif(count(value) = 3, max(value) FILTER (WHERE place = 1) / max(value) FILTER (WHERE place > 1), NULL)
      FROM (SELECT value, row_number() OVER (ORDER BY "apps.sensor.period") AS place FROM means)
    paper: above 1
    accept: {at_least: 1.25}
    compared_with: statement
    note: >
      Any extra traffic raises the ratio above 1, so the band asks for a difference that a graph would show.
  - name: duty.whole-run
    about: duty cycle in percent, over 1,000 s
    scenario: duty-cycle.yaml
    sql: SELECT 100 * value FROM metrics WHERE name = 'energy.duty_cycle'
    across: *each
    note: >
      A full network sends no more readings, so over a long run the difference between the sensing periods
      shrinks.
    compared_with: nothing
