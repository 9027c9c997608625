name: "S460"
description: Structural steel
family: steel
spellings: s460([jk][ro0-2](g[1-4])?[cwhn]*p?|[gnmq]\d*[lc]?[\do]?h?)?(\+(n|m|ar|qt?))*(\+?z\d\d)?(\+(n|m))?
sources:
  - source: EN 10025, the least values for thin plate; unconfirmed
    yield_strength: 460 MPa
    tensile_strength: 540 MPa
