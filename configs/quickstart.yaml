# Every best trade-off between two costs that pull against each other, across a generated grid with
# rush hours. It needs no data.
version: 1
name: quickstart
network: {type: tegp, width: 5, height: 8, correlation: negative, seed: 1}
criteria: [expectation:c1, expectation:c2]
report: true
