type: tntp
file: town_net.tntp
time_unit: min
tick: 30s
synthetic:
  peaks: [{start: "07:00", end: "09:00", factor: 1.5}]
  spread: 0.2
