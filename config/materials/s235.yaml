name: "S235"
description: Structural steel
family: steel
spellings: s235([jk][ro0-2](g[1-4])?[cwhn]*p?|[gnmq]\d*[lc]?[\do]?h?)?(\+(n|m|ar|qt?))*(\+?z\d\d)?(\+(n|m))?
sources:
  - source: EN 10025, the least values for thin plate, from a public transcription
    yield_strength: 235 MPa
    tensile_strength: 360 MPa
