description: Hammer or needle peened, which leaves a groove and a compressive layer
like: hfmi
toe_radius: {value: 4, origin: "usually 3 to 9; unconfirmed"}
undercut_depth: {value: 0.3, origin: "the least of the usual 0.3 to 1; unconfirmed"}
flaw_depth: {value: 0.1, origin: "that of as_welded, since peening folds the flaws over and leaves them"}
residual_depth: {value: 2, origin: "the least of the usual 2 to 4; unconfirmed"}
largest_residual_stress: {value: 100, origin: calibrated}
scatter: {value: 0.6, origin: calibrated}
