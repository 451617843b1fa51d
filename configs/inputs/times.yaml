type: tables
tick: 1m
repeat: 24h
gaps: static
links: {file: roads.csv}
times: {file: times.csv}
nodes: {file: nodes.csv}
