name: "7075-T6-Mattos"
description: Aluminium alloy with Martin's cyclic constants
family: aluminium
sources:
  - source: Mattos and Lawrence 1975, Table 8
    cyclic_strength_coefficient: 106 ksi
    cyclic_hardening_exponent: 0.049
    fatigue_strength_coefficient: 268 ksi
    fatigue_strength_exponent: -0.172
    fatigue_ductility_coefficient: 1.65
    fatigue_ductility_exponent: -1.29
    peterson_length: 0.025 in
  - source: Chen and Lawrence 1979, Table 2
    elastic_modulus: 10300 ksi
    yield_strength: 68 ksi
    tensile_strength: 84 ksi
    paris_c: 1.12e-8 in/cycle, ksi√in
    paris_m: 3.23
    threshold: 2.5 ksi√in
    toughness: 33 ksi√in
