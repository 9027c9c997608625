# A weldlife study. Check it with `weldlife check study.yaml`, and run it with `weldlife run study.yaml`.

units: si  # bare numbers are mm and MPa; `us` makes them in and ksi. A value may carry its own unit: 3/8 in

# Fields of every case that does not give its own.
defaults:
  joint: double_v_butt      # or single_v_butt, t_fillet, cruciform, hole, profile, ...
  material: S355            # see `weldlife materials`
  edge_angle: 90            # of the groove; or give bead_height and bead_width in place of both angles
  toe_condition: as_welded  # or stress_relieved, ground, tig, hfmi, peened
  stress_ratio: 0.1         # minimum over maximum
  fat_class: 80             # adds the design life on nominal stress

# A case is a row of this table. Its columns are fields, and may name their unit.
cases: starter_cases.csv

# Every case is crossed with every combination of these.
sweep:
  stress_range: [120, 160, 200]
  # flank_angle: {from: 20, to: 60, steps: 5}

# Your own materials, whole or as changes to one of the library's.
# materials:
#   my_steel: {tensile_strength: 520, yield_strength: 355}
#   my_s355: {base: S355, paris_c: "6.9e-12 m/cycle, MPa√m", paris_m: 3}
