name: "N-A-Xtra 100"
description: Quenched and tempered steel; tensile data only
family: steel
sources:
  - source: Selby, Stallmeyer and Munse 1965, Table 3, heat 5MB-15103
    yield_strength: 111.2 ksi
    tensile_strength: 121.0 ksi
