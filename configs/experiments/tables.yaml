# Tables of grouped runs, printed and written as CSV, Markdown and LaTeX.
version: 1
extends: base.yaml
adaptive: true
variants:
  method:
    two-phase: {strategy: two-phase}
    exact: {strategy: auto}
    within 5%: {strategy: auto, gap: 0.05}
matrix:
  network.correlation: [none, negative]
  network.seed: {from: 1, to: 5}
tables:
  - name: triangles
    title: The work of the two phases
    where: {method: two-phase}
    group_by: [network.correlation]
    columns:
      - {of: extreme, title: extreme points, latex: '$|\mathcal{W}_{SE}|$', digits: 1}
      - mean:phase_one_seconds
      - mean:triangles
      - mean:triangle_points
      - max:triangle_points
  - name: adaptive
    title: The price of fixing a route in advance
    where: {method: exact}
    group_by: [network.correlation]
    columns: [runs, mean:adaptive_epsilon, min:adaptive_epsilon, max:adaptive_epsilon]
  - name: approximation
    title: What a gap of 5% gives up
    group_by: [network.correlation]
    baseline: {method: exact}
    columns:
      - {of: points, where: {method: exact}, title: exact points}
      - {of: points, where: {method: within 5%}, title: points within 5%}
      - {of: epsilon, stat: max, where: {method: within 5%}, title: worst epsilon}
