name: "4340"
description: AISI 4340 steel
family: steel
sources:
  - source: Chen and Lawrence 1979, Table 1
    elastic_modulus: 30300 ksi
    yield_strength: 160 ksi
    tensile_strength: 170 ksi
    cyclic_strength_coefficient: 255.4 ksi
    cyclic_hardening_exponent: 0.146
    fatigue_strength_coefficient: 248.5 ksi
    fatigue_strength_exponent: -0.095
    fatigue_ductility_coefficient: 0.83
    fatigue_ductility_exponent: -0.65
    paris_c: 5.68e-11 in/cycle, ksi√in
    paris_m: 3.3
    threshold: 6 ksi√in
    toughness: 80 ksi√in
