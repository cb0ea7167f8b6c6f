name: dcs
title: Dynamic DCS
source: >
  Cuevas et al., "Dynamic Data-Centric Storage for long-term storage in Wireless Sensor and Actor Networks".
  The field is a grid of 10 × 10 nodes on the ideal radio, with three applications, and each node holds 300
  readings. Unless a row says otherwise, its figure is the median lifetime, in seconds, of the first 30,000
  readings. An epoch is the time for which a home node serves, and r is the number of copies.
quick: 5
claims:
  - name: epoch.1
    about: epoch of 1 s
    scenario: lifetime.yaml
    where: {case: epoch-1}
    query: lifetime first=30000 percent=50
    paper: 4991
    reference: 4985
    accept: {within: 2%, of: paper}
    compared_with: printed
    oracle: Each node is given its neighbours.
  - name: epoch.5
    like: epoch.1
    about: epoch of 5 s
    where: {case: epoch-5}
    paper: 4938
    reference: 4930
    compared_with: printed
  - name: epoch.10
    like: epoch.1
    about: epoch of 10 s
    where: {case: epoch-10}
    paper: 4861
    reference: 4874
    compared_with: printed
  - name: epoch.50
    like: epoch.1
    about: epoch of 50 s
    where: {case: epoch-50}
    paper: 4378
    reference: 4381
    compared_with: printed
  - name: epoch.100
    like: epoch.1
    about: epoch of 100 s
    where: {case: epoch-100}
    paper: 3726
    reference: 3687
    accept: {within: 4%, of: paper}
    compared_with: printed
  - name: epoch.500
    like: epoch.1
    about: epoch of 500 s
    where: {case: epoch-500}
    paper: 141
    reference: 147
    accept: {within: 10%}
    compared_with: reference
  - name: epoch.1000
    like: epoch.1
    about: epoch of 1000 s
    where: {case: epoch-1000}
    paper: 118
    reference: 136
    accept: {within: 10%}
    compared_with: reference
  - name: static
    like: epoch.1
    about: static DCS
    where: {case: static}
    paper: 130
    reference: 123
    accept: {within: 12%}
    compared_with: reference
  - name: round-robin
    like: epoch.1
    about: round robin
    where: {case: round-robin}
    paper: 5012
    reference: 4998
    accept: {within: 1%}
    compared_with: reference
    oracle: &round-robin Each node is given its neighbours, and knows which node is being filled.
  - name: local
    like: epoch.1
    about: local storage
    where: {case: local}
    paper: 5000
    reference: 4992
    accept: {within: 1%}
    compared_with: reference
  - name: replicas.2
    like: epoch.1
    about: epoch of 50 s, r = 2
    where: {case: replicas-2}
    paper: below 4378, the figure for r = 1
    reference: 3107
    accept: {within: 5%}
    compared_with: reference
    agrees: {below: 4378}
  - name: replicas.3
    like: epoch.1
    about: epoch of 50 s, r = 3
    where: {case: replicas-3}
    paper: below 4378, the figure for r = 1
    reference: 2400
    accept: {within: 5%}
    compared_with: reference
    agrees: {below: 4378}
  - name: uneven
    like: epoch.1
    about: epoch of 50 s, nodes at three different rates
    scenario: uneven.yaml
    where: null
    paper: 4355
    reference: 4427
    accept: {within: 4%, of: paper}
    compared_with: printed
  - name: grottoes
    like: epoch.1
    about: 241 nodes, 320 readings, epoch of 30 s
    scenario: grottoes.yaml
    where: {case: dynamic-dcs}
    paper: 5628
    reference: 5522
    accept: {within: 4%, of: paper}
    compared_with: printed
  - name: grottoes.round-robin
    like: grottoes
    about: the same, round robin
    where: {case: round-robin}
    paper: 6372
    reference: 6399
    compared_with: printed
    oracle: *round-robin
  - name: permutation.median
    like: epoch.1
    about: home nodes by a keyed permutation, epoch of 50 s
    where: {case: permutation}
    reference: 5000
    accept: {at_least: 4900}
    compared_with: target
    oracle: &permutation Each node knows where every node stands.
  - name: permutation.p5
    like: epoch.1
    about: the same, 5th percentile
    where: {case: permutation}
    query: lifetime first=30000 percent=5
    reference: 4309
    accept: {at_least: 3800}
    compared_with: target
    oracle: *permutation
  - name: epoch.50.p5
    like: epoch.1
    about: the 5th percentile with random home nodes, for comparison
    where: {case: epoch-50}
    query: lifetime first=30000 percent=5
    reference: 1033
    accept: null
    compared_with: reference
  - name: model.s3.r1
    about: the chance of being overwritten; N = 100, S = 3, t = 40, r = 1
    model: epoch nodes=100 replicas=1 slots=3 epochs=40
    result: overwritten
    paper: 0.008
    reference: 0.0075
    accept: {within: 0.00005}
    compared_with: reference
    agrees: {within: 0.0005}
    cause: >
      The paper's 0.008 is one too high in its only digit, since the formula gives just under 0.0075.
  - name: model.s3.r4
    about: the chance of being overwritten; N = 100, S = 3, t = 40, r = 4
    model: epoch nodes=100 replicas=4 slots=3 epochs=40
    result: overwritten
    paper: 0.002
    reference: 0.0021
    accept: {within: 0.00005}
    compared_with: reference
    agrees: {within: 0.0005}
  - name: model.s1.r1
    about: the chance of being overwritten; N = 100, S = 1, t = 20, r = 1
    model: epoch nodes=100 replicas=1 slots=1 epochs=20
    result: overwritten
    paper: about 0.2
    reference: 0.182
    accept: {within: 0.0005}
    compared_with: reference
    agrees: {within: 0.05, of: 0.2}
  - name: model.s1.r3
    about: the chance of being overwritten; N = 100, S = 1, t = 20, r = 3
    model: epoch nodes=100 replicas=3 slots=1 epochs=20
    result: overwritten
    paper: under 0.1
    reference: 0.095
    accept: {within: 0.0005}
    compared_with: reference
    agrees: {below: 0.1}
