name: "HY-130"
description: Quenched and tempered steel
family: steel
sources:
  - source: Chen and Lawrence 1979, Table 5
    elastic_modulus: 28000 ksi
    yield_strength: 147 ksi
    tensile_strength: 160 ksi
    cyclic_strength_coefficient: 220 ksi
    cyclic_hardening_exponent: 0.1
    fatigue_strength_coefficient: 216 ksi
    fatigue_strength_exponent: -0.06
    fatigue_ductility_coefficient: 0.9
    fatigue_ductility_exponent: -0.64
    paris_c: 7.74e-9 in/cycle, ksi√in
    paris_m: 2.16
    threshold: 5.5 ksi√in
    toughness: 83 ksi√in
  - source: Mattos and Lawrence 1975, Table 8
    peterson_length: 0.003 in
  - source: Chen and Lawrence 1979, Section 3.6 (the square of the measured √ρ = 0.0313 √in)
    neuber_length: 0.00097969 in
