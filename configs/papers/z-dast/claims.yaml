name: z-dast
title: Z-DaSt
source: >
  Albano's thesis, §3.2. Unless a row says otherwise, the field is the full ZigBee tree with Lm = 7 levels, Rm
  = 3 routers under each router and Dm = 0 end devices, on the ideal radio. q is the number of copies. A cost
  is the number of frames that nodes sent, without those that maintain the tree.
claims:
  - name: model.devices
    about: devices in the tree (eq. 3.2)
    model: ztree lm=7 rm=3
    result: devices
    paper: 1093
    accept: {equals: paper}
    compared_with: printed
  - name: model.route
    like: model.devices
    about: mean hops between two devices (eq. 3.6)
    result: mean_hops
    paper: 10.0174
    accept: {within: 0.00005}
    compared_with: printed
  - name: model.successor
    like: model.devices
    about: mean hops to the next address (eq. 3.9)
    result: successor_hops
    paper: 2184/1093
    accept: {within: 1e-9}
    compared_with: printed
  - name: model.c1
    like: model.successor
    about: mean hops between two devices of depth 1 (Table 3.8)
    result: same_depth_hops_1
    paper: 0
    compared_with: printed
  - name: model.c2
    like: model.successor
    about: the same, depth 2
    result: same_depth_hops_2
    paper: 4/3
    compared_with: printed
  - name: model.c3
    like: model.successor
    about: the same, depth 3
    result: same_depth_hops_3
    paper: 28/9
    compared_with: printed
  - name: model.c4
    like: model.successor
    about: the same, depth 4
    result: same_depth_hops_4
    paper: 136/27
    compared_with: printed
  - name: model.c5
    like: model.successor
    about: the same, depth 5
    result: same_depth_hops_5
    paper: 568/81
    compared_with: printed
  - name: model.c6
    like: model.successor
    about: the same, depth 6
    result: same_depth_hops_6
    paper: 2188/243
    compared_with: printed
  - name: model.c7
    like: model.successor
    about: the same, depth 7
    result: same_depth_hops_7
    paper: 8020/729
    compared_with: printed

  - name: devices
    about: devices that associate
    scenario: full-tree.yaml
    where: {storage.replicas: 1}
    metric: ztree.joined
    paper: 1093
    accept: {equals: paper}
    compared_with: printed
    oracle: &addresses Each device is told which address in the planned tree is meant for it.
  - name: route
    like: devices
    about: sends to reach the home node
    metric: store.sends
    paper: 10.0174
    accept: {within: 1%}
    compared_with: printed
  - name: route.c7
    about: the same, from a leaf to a leaf
    scenario: full-tree.yaml
    where: {storage.replicas: 1}
    sql: >
      WITH leaves AS (SELECT sender FROM links GROUP BY 1 HAVING count(*) = 1)
      SELECT avg(hops) FROM copies JOIN items ON items.id = item_id
      WHERE node IN leaves AND source IN leaves
    paper: 8020/729
    accept: {within: 1%}
    compared_with: printed
    oracle: *addresses
  - name: retrieve
    like: devices
    about: sends for a retrieve, q = 1
    metric: retrieve.sends
    paper: 20.0348
    accept: {within: 2%}
    compared_with: printed
  - name: retrieve.q7
    like: retrieve
    about: the same, q = 7
    where: {storage.replicas: 7}
    paper: 20.0348
    compared_with: printed
  - name: dispersal.q2
    about: sends from the home node to its successor
    scenario: full-tree.yaml
    where: {storage.replicas: 2}
    sql: >
      SELECT 1.0 * ((SELECT value FROM metrics WHERE name = 'sends.store') - sum(hops)) / count(*)
      FROM copies WHERE ordinal = 1
    model: ztree lm=7 rm=3 q=2
    result: dispersal_sends
    paper: 2184/1093
    accept: {within: 2%}
    compared_with: formula
    oracle: *addresses
  - name: dispersal.q3
    like: dispersal.q2
    about: sends from the home node to the other holders, q = 3
    where: {storage.replicas: 3}
    model: ztree lm=7 rm=3 q=3
    paper: below 3.996
    accept: {within: 2%, below: 3.996}
    compared_with: formula
    agrees: {below: 3.996}
  - name: dispersal.q5
    like: dispersal.q2
    about: sends from the home node to the other holders, q = 5
    where: {storage.replicas: 5}
    model: ztree lm=7 rm=3 q=5
    paper: below 7.993
    accept: {within: 2%, below: 7.993}
    compared_with: formula
    agrees: {below: 7.993}
  - name: dispersal.q7
    like: dispersal.q2
    about: sends from the home node to the other holders, q = 7
    where: {storage.replicas: 7}
    model: ztree lm=7 rm=3 q=7
    paper: below 11.989
    accept: {within: 2%, below: 11.989}
    compared_with: formula
    agrees: {below: 11.989}

  - name: figure.holders
    about: the holders in Fig. 3.22 (Lm = 4, Rm = 2, Dm = 2, home 2, q = 5)
    scenario: figure-3-22.yaml
    sql: SELECT address AS value FROM copies JOIN nodes ON nodes.id = node ORDER BY ordinal
    across: SELECT group_concat(CAST(value AS INTEGER), ', ') FROM samples
    paper: 2, 3, 4, 7, 8
    accept: {equals: paper}
    compared_with: printed
    oracle: *addresses
  - name: figure.sends
    about: the sends from its home node
    scenario: figure-3-22.yaml
    sql: SELECT value - hops FROM metrics, copies WHERE name = 'sends.store' AND ordinal = 1
    paper: 5
    accept: {equals: paper}
    compared_with: printed
    oracle: *addresses

  - name: ght.store
    about: sends for a store, with Z-DaSt and then with GHT at densities 8, 12, 16 and 20
    scenario: against-ght.yaml
    metric: store.sends
    across: SELECT group_concat(printf('%.1f ± %.1f', value, ci95), ', ') FROM means
    paper: Fig. 3.23
    compared_with: statement
    oracle: Each device is given its neighbours, and with Z-DaSt its address in the planned tree.
  - name: ght.retrieve
    like: ght.store
    about: the same for a retrieve
    metric: retrieve.sends
    paper: Fig. 3.24
    compared_with: statement
  - name: ght.store.ratio
    like: ght.store
    about: GHT's cheapest store ÷ Z-DaSt's
    across: &cheapest >
      SELECT min(ght.value / tree.value) FROM means AS ght, means AS tree
      WHERE tree."case" = 'z-dast' AND ght."case" != 'z-dast'
    paper: above 1
    accept: {above: 1}
    compared_with: statement
  - name: ght.retrieve.sparse
    like: ght.retrieve
    about: GHT's cheapest retrieve ÷ Z-DaSt's, at densities 8 and 12
    where: {case: [z-dast, ght-8, ght-12]}
    across: *cheapest
    paper: above 1
    accept: {above: 1}
    compared_with: statement
  - name: ght.retrieve.dense
    like: ght.retrieve
    about: GHT's dearest retrieve ÷ Z-DaSt's, at densities 16 and 20
    where: {case: [z-dast, ght-16, ght-20]}
    across: >
      SELECT max(ght.value / tree.value) FROM means AS ght, means AS tree
      WHERE tree."case" = 'z-dast' AND ght."case" != 'z-dast'
    paper: below 1
    accept: {below: 1}
    compared_with: statement

  - name: association.8
    about: devices of 1,093 that associate on a random field of density 8
    scenario: association.yaml
    where: {case: density-8}
    metric: ztree.joined
    paper: all are assumed to
    reference: 112
    note: >
      The coordinator is the node nearest to the middle, as in the reference. One that stands anywhere else
      reaches less of the field, and fewer devices join.
    compared_with: reference
    agrees: {equals: 1093}
    cause: &association >
      A full tree does not form by association. Seven levels reach at most 60 m from the coordinator, and the
      routers near it compete for the same few children. So the costs in Albano's thesis hold only for a tree
      that was planned.
  - name: association.14
    like: association.8
    about: the same, density 14
    where: {case: density-14}
    paper: all are assumed to
    reference: 231
    compared_with: reference
    agrees: {equals: 1093}
    cause: *association
  - name: association.20
    like: association.8
    about: the same, density 20
    where: {case: density-20}
    paper: all are assumed to
    reference: 297
    compared_with: reference
    agrees: {equals: 1093}
    cause: *association
