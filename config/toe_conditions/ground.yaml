description: Burr ground, which leaves a smooth groove and smaller flaws
like: as_welded
toe_radius: {value: 5, origin: "the usual burrs, of 3 to 8; unconfirmed"}
undercut_depth: {value: 0.5, origin: "the least depth that ship rules ask for"}
flaw_depth: {value: 0.02, origin: "the scratches of a burr. No tests back it; it gives the handbooks' gain of about 1.3"}
scatter: null
