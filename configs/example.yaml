# Example 1 of Nielsen, Pretolani and Andersen: four nodes, and the costs of the paper's Table 1.
# The four paths are worth (4, 8), (5, 7), (7, 2) and (8, 7). The paper's text calls them all
# nondominated, but by its table the last is not.
version: 1
name: example
network: example/network.yaml
query: {from: a, to: d, depart: 0}
criteria: [expectation:c1, expectation:c2]
adaptive: true
