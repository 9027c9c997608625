# A profile is the stress over residual_stress, against the depth over residual_depth. It is linear between its points.
source: Even down to residual_depth, and nothing below
depth: [0, 1, 1.000001]
stress: [1, 1, 0]
