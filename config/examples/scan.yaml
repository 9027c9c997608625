# A measured surface. notches.csv gives the radius, flank angle and K_t of each toe.
defaults: {joint: profile, profile: scan.csv, thickness: 12, sides: 2, material: A36, stress_range: 180}
