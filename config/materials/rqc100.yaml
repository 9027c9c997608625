name: "RQC-100"
description: SAE keyhole test steel, quenched and tempered
family: steel
sources:
  - source: SAE AE-6, 1977
    elastic_modulus: 203000 MPa
    yield_strength: 565 MPa
    tensile_strength: 820 MPa
    fatigue_strength_coefficient: 1160 MPa
    fatigue_strength_exponent: -0.075
    fatigue_ductility_coefficient: 1.06
    fatigue_ductility_exponent: -0.75
  - source: Wu, Zhang and Paraschivoiu, Materials 17 (2024) 4521
    cyclic_strength_coefficient: 1131.6 MPa
    cyclic_hardening_exponent: 0.1
