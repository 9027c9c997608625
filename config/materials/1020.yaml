name: "1020"
description: AISI 1020 steel
family: steel
sources:
  - source: Chen and Lawrence 1979, Table 3
    elastic_modulus: 30000 ksi
    yield_strength: 42 ksi
    tensile_strength: 66 ksi
    cyclic_strength_coefficient: 209 ksi
    cyclic_hardening_exponent: 0.283
    fatigue_strength_coefficient: 128 ksi
    fatigue_strength_exponent: -0.118
    fatigue_ductility_coefficient: 0.16
    fatigue_ductility_exponent: -0.412
    threshold: 6 ksi√in
    toughness: 45 ksi√in
  - source: Chen and Lawrence 1979, Table 3 (its 1.018e-8 is read as a misprint of the value for A-36)
    paris_c: 1.018e-10 in/cycle, ksi√in
    paris_m: 3.3
