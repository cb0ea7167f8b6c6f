name: erasure
title: Erasure coding
source: >
  Albano's thesis, §4.1. The code is RRNS with 15 moduli, of which any 5 rebuild a reading, and each holder
  draws its modulus at random. One-hop storage is the scheme `neighbourhood`. The figures for coding with GHT
  are the claims `ght.coded`.
claims:
  - name: residue.1
    about: 857332112 modulo 65536
    model: fragments n=2 m=4 moduli=65536,65533,65531,65529 value=857332112
    result: residue_1
    paper: 55696
    accept: {equals: paper}
    compared_with: printed
  - name: residue.2
    about: 857332112 modulo 65533
    model: fragments n=2 m=4 moduli=65536,65533,65531,65529 value=857332112
    result: residue_2
    paper: 29406
    accept: {equals: paper}
    compared_with: printed
  - name: residue.3
    about: 857332112 modulo 65531
    model: fragments n=2 m=4 moduli=65536,65533,65531,65529 value=857332112
    result: residue_3
    paper: 55570
    accept: {equals: paper}
    compared_with: printed
  - name: residue.4
    about: 857332112 modulo 65529
    model: fragments n=2 m=4 moduli=65536,65533,65531,65529 value=857332112
    result: residue_4
    paper: 16205
    accept: {equals: paper}
    compared_with: printed
  - name: failure.5
    about: the chance that 5 holders have fewer than 5 distinct moduli
    model: rrns n=5 m=15 holders=5
    result: failure
    reference: 0.525
    accept: {within: 5e-4}
    compared_with: reference
  - name: failure.8
    about: the chance that 8 holders have fewer than 5 distinct moduli
    model: rrns n=5 m=15 holders=8
    result: failure
    reference: 0.0228
    accept: {within: 5e-5}
    compared_with: reference
  - name: failure.10
    about: the chance that 10 holders have fewer than 5 distinct moduli
    model: rrns n=5 m=15 holders=10
    result: failure
    reference: 0.00198
    accept: {within: 5e-6}
    compared_with: reference
  - name: failure.15
    about: the chance that 15 holders have fewer than 5 distinct moduli
    model: rrns n=5 m=15 holders=15
    result: failure
    reference: 3.18e-6
    accept: {within: 5e-9}
    compared_with: reference
  - name: failure.20
    about: the chance that 20 holders have fewer than 5 distinct moduli
    model: rrns n=5 m=15 holders=20
    result: failure
    reference: 4.46e-9
    accept: {within: 5e-12}
    compared_with: reference
  - name: one-hop.model.0
    about: recovery from one-hop storage by the model; density 15, 0 faults
    model: rrns n=5 m=15 density=14.99914 nodes=7639 faults=0
    result: probability
    paper: about 0.99
    reference: 0.9982
    accept: {within: 0.00005}
    compared_with: reference
    agrees: {at_least: 0.99, below: 0.999}
    note: The thesis counts the nines after the decimal point, so "about 0.99" means two of them.
  - name: one-hop.model.3
    about: recovery from one-hop storage by the model; density 15, 3 faults
    model: rrns n=5 m=15 density=14.99914 nodes=7639 faults=3
    result: probability
    reference: 0.9788
    accept: {within: 0.00005}
    compared_with: reference
  - name: one-hop.model.6
    about: recovery from one-hop storage by the model; density 15, 6 faults
    model: rrns n=5 m=15 density=14.99914 nodes=7639 faults=6
    result: probability
    reference: 0.8817
    accept: {within: 0.00005}
    compared_with: reference
  - name: one-hop.0
    about: the same as measured, for producers away from the border
    scenario: one-hop.yaml
    query: recovery margin=10
    row: {faults: 0}
    reference: 0.9982
    compared_with: formula
    analysis: &faults >
      No holder fails and no query runs. Faults are drawn afterwards, and the fragments that are left are
      counted.
  - name: one-hop.0.gap
    like: one-hop.0
    about: its distance from the model, in widths of its own 95 % interval
    across: >
      SELECT abs(avg(recovered) - 0.9982) / (ci95(recovered) + 1e-12) FROM samples
    accept: {at_most: 1}
    compared_with: formula
  - name: one-hop.3
    about: the same as measured, for producers away from the border
    scenario: one-hop.yaml
    query: recovery margin=10
    row: {faults: 3}
    reference: 0.9788
    compared_with: formula
    analysis: *faults
  - name: one-hop.3.gap
    like: one-hop.3
    about: its distance from the model, in widths of its own 95 % interval
    across: >
      SELECT abs(avg(recovered) - 0.9788) / (ci95(recovered) + 1e-12) FROM samples
    accept: {at_most: 1}
    compared_with: formula
  - name: one-hop.6
    about: the same as measured, for producers away from the border
    scenario: one-hop.yaml
    query: recovery margin=10
    row: {faults: 6}
    reference: 0.8817
    compared_with: formula
    analysis: *faults
  - name: one-hop.6.gap
    like: one-hop.6
    about: its distance from the model, in widths of its own 95 % interval
    across: >
      SELECT abs(avg(recovered) - 0.8817) / (ci95(recovered) + 1e-12) FROM samples
    accept: {at_most: 1}
    compared_with: formula
  - name: one-hop.borders
    like: one-hop.0
    about: all producers, no faults
    query: recovery
    row: {faults: 0}
    paper: about 0.99
    reference: 0.9955
    compared_with: reference
    agrees: {at_least: 0.99, below: 0.999}
  - name: q-night.0
    about: recovery from Q-NiGHT with q = 12, 0 faults
    scenario: q-night.yaml
    query: recovery
    row: {faults: 0}
    model: rrns n=5 m=15 holders=12 faults=0
    result: probability
    compared_with: formula
    analysis: *faults
    oracle: &density Each node is given its neighbours, and the density of the field.
  - name: q-night.0.gap
    like: q-night.0
    about: its distance from the model, in widths of its own 95 % interval
    model: null
    result: null
    across: >
      SELECT abs(avg(recovered) - avg(model)) / (ci95(recovered) + 1e-12) FROM samples
    accept: {at_most: 1}
    note: >
      Losses are rare and come in clusters, so an interval from few runs is too narrow. Each of the six `gap`
      claims also fails by chance about one time in twenty.
    compared_with: formula
  - name: q-night.3
    about: recovery from Q-NiGHT with q = 12, 3 faults
    scenario: q-night.yaml
    query: recovery
    row: {faults: 3}
    model: rrns n=5 m=15 holders=12 faults=3
    result: probability
    compared_with: formula
    analysis: *faults
    oracle: *density
  - name: q-night.3.gap
    like: q-night.3
    about: its distance from the model, in widths of its own 95 % interval
    model: null
    result: null
    across: >
      SELECT abs(avg(recovered) - avg(model)) / (ci95(recovered) + 1e-12) FROM samples
    accept: {at_most: 1}
    compared_with: formula
  - name: q-night.6
    about: recovery from Q-NiGHT with q = 12, 6 faults
    scenario: q-night.yaml
    query: recovery
    row: {faults: 6}
    model: rrns n=5 m=15 holders=12 faults=6
    result: probability
    compared_with: formula
    analysis: *faults
    oracle: *density
  - name: q-night.6.gap
    like: q-night.6
    about: its distance from the model, in widths of its own 95 % interval
    model: null
    result: null
    across: >
      SELECT abs(avg(recovered) - avg(model)) / (ci95(recovered) + 1e-12) FROM samples
    accept: {at_most: 1}
    compared_with: formula
