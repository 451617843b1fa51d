# What a time limit buys on a hard problem: the points found, and the gap proven.
# Runs that the limit stops are partial, so the exit status is 3.
version: 1
extends: base.yaml
network: {width: 20, height: 20, horizon: 576}
criteria: [minmax:c1, minmax:c2]
matrix:
  limits.time: [100ms, 300ms, 1s]
tables:
  - group_by: [limits.time]
    columns: [status, points, proven_gap, hypervolume]
