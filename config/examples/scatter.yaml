# 2,000 samples of each load. percentiles.csv and drivers.csv sum them up.
# The scatter of the crack depth and of C is that of the JCSS Probabilistic Model Code.
defaults: {joint: cruciform, material: A36, thickness: 20, attachment_thickness: 20, leg_length: 14, toe_radius: 0.4}
sweep:
  stress_range: [130, 160, 190]
scatter:
  samples: 2000
  seed: 1
  draw:
    stress_range: {distribution: lognormal, cov: 0.1}  # with no mean, around each case's own value
    paris_c: {distribution: lognormal, cov: 0.6}
    initial_crack: {distribution: lognormal, mean: 0.15, cov: 0.66, high: 1}
    residual_stress: {distribution: uniform, low: 50, high: 220}
