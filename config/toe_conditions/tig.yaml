description: TIG dressed, which melts the flaws away and rounds the toe
like: as_welded
toe_radius: {value: 5, origin: "calibrated, within the usual 3 to 8"}
flaw_depth: {value: 0.02, origin: calibrated}
flaw_strength_exponent: {value: 0, origin: "chosen over 2 on the tests"}
scatter: {value: 0.35, origin: "that of as_welded, as three papers are too few to narrow it"}
