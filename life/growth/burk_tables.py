"""The published crack-path quartics of double-V welds (Burk and Lawrence 1976, Tables 1 and 2).

By edge angle, a row for each flank angle of 10, 20, 30 and 45 degrees. The last also stands for steeper flanks.
"""

from __future__ import annotations

import numpy as np

FLANK_ANGLES = (0, 10, 20, 30, 45)
MEMBRANE = {
    30: [
        (1.098, -2.41, 16.06, -40.65, 35.78),
        (1.205, -5.17, 35.91, -89.92, 76.39),
        (1.241, -6.16, 41.78, -107.64, 92.74),
        (1.28, -7.4, 51.77, -130.4, 112.6),
    ],
    45: [
        (1.18, -4.12, 26.51, -65.86, 55.78),
        (1.27, -5.84, 37.53, -93.23, 78.94),
        (1.34, -7.93, 51.6, -129.04, 109.72),
        (1.38, -9.28, 61.65, -156.32, 134.23),
    ],
    60: [
        (1.261, -5.41, 33.45, -81.74, 68.66),
        (1.419, -8.73, 53.98, -131.82, 110.66),
        (1.537, -11.34, 70.55, -174.84, 145.38),
        (1.618, -13.27, 82.98, -203.74, 171.54),
    ],
    90: [
        (1.364, -7.09, 42.84, -104.2, 87.52),
        (1.563, -10.97, 66.25, -161.05, 135.2),
        (1.717, -14.03, 84.72, -205.97, 172.92),
        (1.831, -16.57, 100.54, -244.88, 205.74),
    ],
    120: [
        (1.374, -7.56, 49.33, -129.94, 116.71),
        (1.623, -12.69, 84.64, -225.73, 203.72),
        (1.815, -16.21, 104.71, -274.77, 246.42),
        (2.008, -21.13, 142.0, -380.07, 343.78),
    ],
}
BENDING = {
    30: [
        (1.018, -4.8, 21.32, -57.3, 51.55),
        (1.169, -7.94, 43.78, -118.96, 107.91),
        (1.211, -9.4, 54.9, -149.85, 136.35),
        (1.265, -10.68, 64.68, -177.12, 161.34),
    ],
    45: [
        (1.088, -6.14, 30.09, -80.19, 71.94),
        (1.221, -9.07, 50.41, -134.37, 120.57),
        (1.311, -11.15, 64.96, -173.52, 155.93),
        (1.325, -11.98, 71.53, -192.02, 173.07),
    ],
    60: [
        (1.075, -6.01, 28.62, -75.51, 67.65),
        (1.254, -9.84, 54.41, -143.58, 128.62),
        (1.359, -12.46, 72.79, -193.13, 173.63),
        (1.423, -14.25, 85.7, -228.24, 205.64),
    ],
    90: [
        (1.056, -6.07, 28.68, -74.84, 66.81),
        (1.278, -10.93, 61.57, -162.15, 145.48),
        (1.434, -14.25, 83.8, -220.78, 198.11),
        (1.54, -17.09, 103.47, -273.51, 245.95),
    ],
}


def _between(table: dict[int, list], plain: tuple[int, ...], flank_angle: float, edge_angle: float) -> list[float]:
    by_edge = [
        [np.interp(flank_angle, FLANK_ANGLES, each) for each in zip(plain, *rows, strict=True)]
        for rows in table.values()
    ]
    return [np.interp(edge_angle, list(table), each) for each in zip(*by_edge, strict=True)]


def published_polynomials(flank_angle: float, edge_angle: float) -> np.ndarray:
    """[coefficient, membrane or bending], linear between the tables' angles and constant beyond them."""
    membrane = _between(MEMBRANE, (1, 0, 0, 0, 0), flank_angle, edge_angle)
    return np.column_stack([membrane, _between(BENDING, (1, -2, 0, 0, 0), flank_angle, edge_angle)])
