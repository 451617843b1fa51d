# When should I leave? One run for each departure through the first peak.
# On a network with real units, write {from: "06:00", to: "10:00", step: 15m}.
version: 1
extends: base.yaml
network: {horizon: 288}
criteria: [expectation:time, expectation:c1]
query:
  depart: {from: 0, to: 120, step: 10}
report: true
