name: "Man-Ten"
description: SAE keyhole test steel
family: steel
sources:
  - source: SAE AE-6, 1977
    elastic_modulus: 203000 MPa
    yield_strength: 325 MPa
    tensile_strength: 565 MPa
    fatigue_strength_coefficient: 915 MPa
    fatigue_strength_exponent: -0.095
    fatigue_ductility_coefficient: 0.26
    fatigue_ductility_exponent: -0.47
  - source: Wu, Zhang and Paraschivoiu, Materials 17 (2024) 4521
    cyclic_strength_coefficient: 1200.6 MPa
    cyclic_hardening_exponent: 0.2
