"""The S-N curves of the IIW recommendations for steel."""

from __future__ import annotations

import numpy as np

CLASS_CYCLES, KNEE_CYCLES = 2e6, 1e7
SLOPE, CONSTANT_TAIL_SLOPE, SPECTRUM_TAIL_SLOPE = 3, 22, 5
REFERENCE_THICKNESS = 25.0
NOTCH_CLASS, NOTCH_RADIUS, NOTCH_THINNEST = 225.0, 1.0, 5.0


def thickness_factor(thickness: np.ndarray, exponent: np.ndarray) -> np.ndarray:
    return (REFERENCE_THICKNESS / np.maximum(thickness, REFERENCE_THICKNESS)) ** exponent


def design_cycles(fat: np.ndarray, largest_range: np.ndarray, ranges: np.ndarray, shares: np.ndarray) -> np.ndarray:
    """Cycles to a Miner sum of 1 for each case. `ranges` fall from 1, as fractions of the case's largest range."""
    constant = ranges[-1] > 0.999
    tail = CONSTANT_TAIL_SLOPE if constant else SPECTRUM_TAIL_SLOPE
    level = np.abs(largest_range) / (fat * (CLASS_CYCLES / KNEE_CYCLES) ** (1 / SLOPE))
    upper = np.concatenate([[0], np.cumsum(shares * ranges**SLOPE)])
    lower = np.concatenate([np.cumsum((shares * ranges**tail)[::-1])[::-1], [0]])
    with np.errstate(divide="ignore", over="ignore"):
        above = np.searchsorted(-ranges, -1 / level, side="right")
        return KNEE_CYCLES / (level**SLOPE * upper[above] + level**tail * lower[above])
