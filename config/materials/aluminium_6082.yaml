name: "6082"
description: Aluminium alloy 6082-T6, as softened beside a weld
family: aluminium
spellings: (enaw|aw|aa|al|aluminium|aluminum)?6082(t6(51)?)?
sources:
  - source: EN 1999-1-1, Table 3.2b, heat-affected zone, from a public copy
    elastic_modulus: 70000 MPa
    yield_strength: 125 MPa
    tensile_strength: 185 MPa
