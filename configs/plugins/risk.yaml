# What does reliability cost? Two measures of risk, each against the expected cost.
# First: go build -o bin/ ./cmd/...
version: 1
name: risk
plugins: [risk]
network: grid.yaml
matrix:
  criteria:
    - [cvar:time:alpha=0.9, expectation:c1]
    - [cvar:time:alpha=0.99, expectation:c1]
    - [late:time:after=95, expectation:c1]
