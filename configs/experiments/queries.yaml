# Several trips on one network, which is loaded once. `queries` also takes a list:
#   queries: [{from: "40", to: "1"}, {from: "33", to: "8", depart: [0, 30]}]
version: 1
extends: base.yaml
queries: trips.csv
