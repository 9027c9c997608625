name: "SM490B-HAZ"
description: Simulated heat-affected zone of SM490B steel
family: steel
sources:
  - source: Nam, Table a.1
    cyclic_strength_coefficient: 1187 MPa
    cyclic_hardening_exponent: 0.139
    fatigue_strength_coefficient: 878 MPa
    fatigue_strength_exponent: -0.083
    fatigue_ductility_coefficient: 1.632
    fatigue_ductility_exponent: -0.772
