name: "A36-Chen"
description: ASTM A-36 mild steel with Chen's cyclic curve
family: steel
sources:
  - source: Chen and Lawrence 1979, Table 6
    elastic_modulus: 27500 ksi
    yield_strength: 32.5 ksi
    tensile_strength: 60 ksi
    cyclic_strength_coefficient: 216 ksi
    cyclic_hardening_exponent: 0.293
    fatigue_strength_coefficient: 147.4 ksi
    fatigue_strength_exponent: -0.132
    fatigue_ductility_coefficient: 0.27
    fatigue_ductility_exponent: -0.451
    paris_c: 1.018e-10 in/cycle, ksi√in
    paris_m: 3.3
    threshold: 6 ksi√in
    toughness: 45 ksi√in
  - source: Chen and Lawrence 1979, Section 3.6
    peterson_length: 0.018 in
  - source: Chen and Lawrence 1979, Section 3.6 (the square of the measured √ρ = 0.106 √in)
    neuber_length: 0.011236 in
