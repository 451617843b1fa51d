# A matrix of lists and a range, named variants that set several keys, and an exclusion.
version: 1
extends: base.yaml
variants:
  grid:
    4x4: {network.width: 4, network.height: 4, network.horizon: 100}
    5x8: {network.width: 5, network.height: 8, network.horizon: 144}
matrix:
  network.correlation: [none, negative]
  strategy: [auto, two-phase, enumerate]
  network.seed: {from: 1, to: 3}
exclude:
  - {grid: 5x8, strategy: enumerate}
