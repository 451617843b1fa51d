# Table 1 of the paper. A row of the table below is one of the equally likely arrivals.
type: tables
file: table1.csv
