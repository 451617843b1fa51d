# A criterion written in Python.
# First, on Debian: apt install python3-grpcio python3-grpc-tools
version: 1
name: python
plugins:
  - path: /usr/bin/python3
    args: [../../plugins/examples/python/semideviation.py]
network: grid.yaml
criteria: [semideviation:time:weight=2, expectation:c1]
