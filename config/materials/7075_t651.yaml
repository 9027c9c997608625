name: "7075-T651"
description: Aluminium alloy
family: aluminium
sources:
  - source: Chen and Lawrence 1979, Table 4
    elastic_modulus: 10100 ksi
    yield_strength: 77.9 ksi
    tensile_strength: 85.4 ksi
    cyclic_strength_coefficient: 100.7 ksi
    cyclic_hardening_exponent: 0.04
    fatigue_strength_coefficient: 114.8 ksi
    fatigue_strength_exponent: -0.04
    fatigue_ductility_coefficient: 0.158
    fatigue_ductility_exponent: -0.83
    paris_c: 1.18e-8 in/cycle, ksi√in
    paris_m: 2.94
    threshold: 2.5 ksi√in
    toughness: 40 ksi√in
  - source: Chen and Lawrence 1979, Table 4 (as given in ksi; its 166.4 MPa is a misprint of 1,664)
    long_strength_coefficient: 241.4 ksi
    long_strength_exponent: -0.149
  - source: Chen and Lawrence 1979, Section 3.6
    peterson_length: 0.02 in
  - source: Chen and Lawrence 1979, Section 3.6 (the square of the measured √ρ = 0.125 √in)
    neuber_length: 0.015625 in
