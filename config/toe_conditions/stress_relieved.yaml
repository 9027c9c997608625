description: The flaws of a toe as welded, with little residual stress
like: as_welded
residual_stress_over_yield: {value: 0.1, origin: "half of the upper bound of BS 7910 after heat treatment; unconfirmed"}
scatter: {value: 0.35, origin: "that of as_welded, as its own 18 tests are too few to narrow it"}
