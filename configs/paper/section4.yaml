# The paper's Tables 3 and 4, and its comparison with time-adaptive routing.
version: 1
extends: instances.yaml
variants:
  criterion:
    expectation: {strategy: two-phase, adaptive: true}
    minmax: {strategy: hybrid}
tables:
  - name: table3
    title: "Table 3: expectation criteria, by the two-phase method"
    where: {criterion: expectation}
    group_by: [size, costs]
    columns:
      - &extreme {of: extreme, title: W_SE, latex: '$|\mathcal{W}_{SE}|$', digits: 1}
      - {of: phase_one_seconds, title: CPU_SE, latex: '$CPU_{SE}$', digits: 4}
      - &triangles {of: triangles, title: triangles, latex: '$|\triangle|$', digits: 1}
      - &points {of: triangle_points, title: W_tri ave, latex: '$|\mathcal{W}_\triangle|$ ave', digits: 1}
      - &most-points {of: triangle_points, stat: max, title: W_tri max, latex: '$|\mathcal{W}_\triangle|$ max', digits: 0}
      - &time {of: triangle_seconds, title: CPU_tri ave, latex: '$CPU_\triangle$ ave', digits: 4}
      - &most-time {of: triangle_seconds, stat: max, title: CPU_tri max, latex: '$CPU_\triangle$ max', digits: 4}
  - name: table4
    title: "Table 4: min-max criteria, by the hybrid method"
    where: {criterion: minmax}
    group_by: [size, costs]
    columns: [*extreme, *triangles, *points, *most-points, *time, *most-time]
  - name: adaptive
    title: "Section 4.3: the epsilon of fixed routes against time-adaptive strategies"
    where: {criterion: expectation}
    group_by: [size, costs]
    columns: &epsilon
      - runs
      - {of: adaptive_epsilon, title: mean, digits: 3}
      - {of: adaptive_epsilon, stat: min, title: min, digits: 3}
      - {of: adaptive_epsilon, stat: max, title: max, digits: 3}
  - name: adaptive-overall
    title: The same over all instances
    where: {criterion: expectation}
    group_by: [criterion]
    columns: *epsilon
