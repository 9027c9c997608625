name: "7075-T6"
description: Aluminium alloy
family: aluminium
sources:
  - source: Chen and Lawrence 1979, Table 2
    elastic_modulus: 10300 ksi
    yield_strength: 68 ksi
    tensile_strength: 84 ksi
    paris_c: 1.12e-8 in/cycle, ksi√in
    paris_m: 3.23
    threshold: 2.5 ksi√in
    toughness: 33 ksi√in
  - source: Chen and Lawrence 1979, Table 2 (K' as given in ksi, which fits its cyclic yield strength)
    cyclic_strength_coefficient: 185.8 ksi
    cyclic_hardening_exponent: 0.146
  - source: Chen and Lawrence 1979, Table 2 (with the signs of c restored)
    fatigue_strength_coefficient: 278.1 ksi
    fatigue_strength_exponent: -0.176
    fatigue_ductility_coefficient: 0.156
    fatigue_ductility_exponent: -0.526
    long_ductility_coefficient: 0.8
    long_ductility_exponent: -0.839
  - source: Mattos and Lawrence 1975, Table 8
    peterson_length: 0.025 in
