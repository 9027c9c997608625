name: "6061"
description: Aluminium alloy 6061-T6, as softened beside a weld
family: aluminium
spellings: (enaw|aw|aa|al|aluminium|aluminum)?6061(t6(51)?)?
sources:
  - source: EN 1999-1-1, Table 3.2b, heat-affected zone, from a public copy
    elastic_modulus: 70000 MPa
    yield_strength: 115 MPa
    tensile_strength: 175 MPa
