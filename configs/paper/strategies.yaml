# Every strategy and ranker on the paper's problems. A figure that rests on a stopped run has a *.
version: 1
extends: instances.yaml
limits: {time: 5s}
variants:
  method:
    branch-and-bound: {strategy: branch-and-bound}
    two-phase: {strategy: {type: two-phase, ranker: kbps}}
    two-phase/best-first: {strategy: {type: two-phase, ranker: best-first}}
    hybrid: {strategy: {type: hybrid, ranker: kbps}}
    hybrid/best-first: {strategy: {type: hybrid, ranker: best-first}}
    label-correcting: {strategy: label-correcting}
    enumerate: {strategy: enumerate}
exclude:
  - {criterion: minmax, costs: T/C}
  - {size: 10x10, method: enumerate} # it has some 4e19 loopless paths
tables:
  - name: seconds
    title: Mean seconds to solve, on one thread
    group_by: [criterion, size, costs]
    columns:
      - {of: solve_seconds, digits: 4, title: branch-and-bound, where: {method: branch-and-bound}}
      - {of: solve_seconds, digits: 4, title: two-phase, where: {method: two-phase}}
      - {of: solve_seconds, digits: 4, title: with best-first, where: {method: two-phase/best-first}}
      - {of: solve_seconds, digits: 4, title: hybrid, where: {method: hybrid}}
      - {of: solve_seconds, digits: 4, title: with best-first, where: {method: hybrid/best-first}}
      - {of: solve_seconds, digits: 4, title: label-correcting, where: {method: label-correcting}}
      - {of: solve_seconds, digits: 4, title: enumerate, where: {method: enumerate}}
  - name: speedup
    title: How many times as fast as two-phase with K-BPS, over the runs that ended
    group_by: [size, method]
    baseline: {method: two-phase}
    columns:
      - status
      - {of: speedup, stat: geomean, digits: 2, title: expectation, where: {criterion: expectation}}
      - {of: speedup, stat: geomean, digits: 2, title: minmax, where: {criterion: minmax}}
