type: tables
tick: 1m
gaps: static
links: {file: roads.csv}
times: {file: means.csv, distribution: lognormal, cutoff: 3}
