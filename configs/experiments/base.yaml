# Settings that the other experiments of this folder share through `extends`. It also runs alone.
version: 1
network: {type: tegp, width: 5, height: 8, correlation: negative}
criteria: [expectation:c1, expectation:c2]
limits: {time: 60s, memory: 2GB}
