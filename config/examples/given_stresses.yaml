# No mesh: stresses from another FE program, or only a K_t or a K_f.
defaults: {material: A36, stress_range: 150, bending_range: 40}
cases:
  - {name: path, joint: stress_path, stress_path: path.csv, thickness: 20, toe_radius: 1, kt: 2.42, kt_in_bending: 2.73}
  - {name: from K_t, joint: notch, kt: 2.42, kt_in_bending: 2.73, toe_radius: 1}
  - {name: from K_f, joint: notch, kf: 2.2, initiation: rheological}
