# The ten best paths under one criterion, by both rankers, whose answers are checked against each other.
version: 1
extends: base.yaml
criteria: [expectation:time]
rank: 10
matrix:
  strategy.ranker: [kbps, best-first]
