# How large must a load-carrying fillet weld be? The report shows the leg at which failure moves from root to toe,
# with no penetration (12 mm unfused) and with more and more of it.
defaults:
  joint: load_carrying_cruciform
  material: S355
  thickness: 12
  attachment_thickness: 12
  stress_range: 140
sweep:
  leg_length: {from: 4, to: 18, steps: 8}
  unfused_width: [12, 9, 6]
