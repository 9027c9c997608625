name: "5083"
description: Aluminium alloy 5083-O or H111
family: aluminium
spellings: (enaw|aw|aa|al|aluminium|aluminum)?5083(o|0|h11[126]|h321)?
sources:
  - source: EN 1999-1-1; unconfirmed
    elastic_modulus: 70000 MPa
    yield_strength: 125 MPa
    tensile_strength: 275 MPa
