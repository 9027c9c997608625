source: BS 7910 Annex Q, the upper bound across the toe of a T-butt or fillet weld; unconfirmed
# Points of the polynomial [0.97, 2.327, -24.125, 42.485, -21.087], lowest power first.
depth: [0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 1]
stress: [0.97, 1.03, 1.00, 0.91, 0.78, 0.63, 0.47, 0.33, 0.22, 0.14, 0.09, 0.09, 0.13, 0.19, 0.29, 0.40, 0.51, 0.60, 0.66, 0.66, 0.57]
