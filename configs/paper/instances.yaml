# The 50 problems of the paper's section 4, on which the other files here build.
version: 1
network: {type: tegp}
criteria: [{type: expectation, of: c1}, {type: expectation, of: c2}]
jobs: 1 # one run at a time, on one core, so that times can be compared
threads: 1
variants:
  criterion:
    expectation: {}
    minmax: {criteria.0.type: minmax, criteria.1.type: minmax}
  size:
    5x8: {network.width: 5, network.height: 8, network.horizon: 144}
    10x10: {network.width: 10, network.height: 10, network.horizon: 288}
  costs:
    T/C: {criteria.0.of: time, criteria.1.of: c1}
    C/C nocor: {network.correlation: none}
    C/C negcor: {network.correlation: negative}
matrix:
  network.seed: {from: 1, to: 5}
exclude:
  - {criterion: minmax, costs: T/C}
