name: "A36"
description: ASTM A-36 mild steel
family: steel
sources:
  - source: Mattos and Lawrence 1975, Table 1
    elastic_modulus: 27500 ksi
    yield_strength: 32.5 ksi
    tensile_strength: 60 ksi
  - source: Mattos and Lawrence 1975, Table 2
    cyclic_strength_coefficient: 158.75 ksi
    cyclic_hardening_exponent: 0.249
  - source: Mattos and Lawrence 1975, Table 4
    fatigue_strength_coefficient: 147.4 ksi
    fatigue_strength_exponent: -0.132
    fatigue_ductility_coefficient: 0.271
    fatigue_ductility_exponent: -0.451
  - source: Mattos and Lawrence 1975, Table 8
    peterson_length: 0.010 in
  - source: Chen and Lawrence 1979, Section 3.6 (the square of the measured √ρ = 0.106 √in)
    neuber_length: 0.011236 in
  - source: Burk and Lawrence 1976, Section 3.2, after Barsom
    paris_c: 1e-10 in/cycle, ksi√in
    paris_m: 3.3
  - source: Chen and Lawrence 1979, Table 6
    threshold: 6 ksi√in
    toughness: 45 ksi√in
  - source: Mattos and Lawrence 1975, Eq. C-3
    relaxation_a: 0.139
    relaxation_b: -247.6
    relaxation_c: 30888.9
  - source: Mattos and Lawrence 1975, Appendix B (its offset slope of 460 ksi is a misprint)
    first_slider_stress: 10 ksi
    slider_step: 1 ksi
    monotonic_coefficient: 35.74 ksi
    monotonic_exponent: 0.0146
    skeleton_coefficient: 62 ksi
    skeleton_exponent: 0.08
    relaxation_constant: 20000 ksi
    offset_slope: 4600 ksi
    offset_intercept: 32 ksi
    hardening_strain_range: 0.007
    hardening_slope_3: 666 ksi
    hardening_slope_4: 713 ksi
    hardening_slope_5: 707 ksi
    hardening_slope_6: 693 ksi
    hardening_slope_7: 700 ksi
    hardening_intercept_3: 16 ksi
    hardening_intercept_4: 14 ksi
    hardening_intercept_5: 12 ksi
    hardening_intercept_6: 10 ksi
    hardening_intercept_7: 5 ksi
