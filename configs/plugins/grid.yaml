# The network of the examples in docs/plugins.md.
type: tegp
width: 5
height: 8
correlation: negative
