units: us
defaults: {material: A36, stress_ratio: 0.1}
cases: cases.csv
sweep:
  stress_range: [25, 30]
report: false
