# A matrix over an option of a plugin's criterion. Criteria are numbered from 0.
# First: go build -o bin/ ./cmd/...
version: 1
extends: base.yaml
plugins: [risk]
criteria: [cvar:time, expectation:c1]
matrix:
  criteria.0.alpha: [0.5, 0.9, 0.99]
