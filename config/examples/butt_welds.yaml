# Butt welds: the bead by its angles or by its size, an undercut, and misalignment.
defaults: {material: A36, thickness: 16, stress_range: 160, stress_ratio: 0.1, fat_class: 80}
cases:
  - {name: double V, joint: double_v_butt, flank_angle: 35, edge_angle: 90}
  - {name: single V, joint: single_v_butt, bead_height: 2.5, bead_width: 20}
  - {name: undercut, joint: single_v_butt, bead_height: 2.5, bead_width: 20, undercut_depth: 0.3, toe_radius: 0.5}
  - {name: misaligned, joint: double_v_butt, flank_angle: 35, edge_angle: 90, offset: 0.8, distortion_angle: 0.3, span: 500}
