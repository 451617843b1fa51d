type: tables
tick: 30s
links: {file: roads.csv}
observations:
  file: readings.csv
  time_zone: America/Denver
  days: [weekdays]
  slot: 1h
  min_readings: 2
  fallback: [neighbours, static]
