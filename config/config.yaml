# The 20 double-V butt welds in A-36 steel that Burk and Lawrence tested in 1976, from zero to tension.
# Their toe radii were not measured, so each gets the radius that is worst for it.
# `flawless` is the paper's own model. Remove that line for the default, a toe as welded.
units: us
defaults:
  joint: double_v_butt
  material: A36
  toe_condition: flawless
cases: burk_1976.csv
