# What grinding the toe of a fillet weld gains, against load, with all three design lives beside ours.
defaults:
  material: A36
  thickness: 20
  attachment_thickness: 12
  leg_length: 9
  residual_stress: yield
  fat_class: 80
  effective_notch: true
sweep:
  joint: [t_fillet, cruciform]
  toe_radius: {from: 0.25, to: 4, steps: 5, log: true}
  stress_range: {from: 80, to: 200, steps: 7}
