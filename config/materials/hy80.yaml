name: "HY-80"
description: Quenched and tempered steel
family: steel
sources:
  - source: Mattos and Lawrence 1975, Table 8
    cyclic_strength_coefficient: 190 ksi
    cyclic_hardening_exponent: 0.146
    fatigue_strength_coefficient: 196 ksi
    fatigue_strength_exponent: -0.096
    fatigue_ductility_coefficient: 0.89
    fatigue_ductility_exponent: -0.62
    peterson_length: 0.005 in
  - source: Mattos and Lawrence 1975, Table 8 (worked back from its transition life of 5,200 cycles)
    elastic_modulus: 28000 ksi
