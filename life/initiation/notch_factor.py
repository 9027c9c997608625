"""The fatigue notch factor from K_t, the notch radius and a length of the material (Chen and Lawrence 1979)."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

Numbers = Any  # floats or arrays

# The notch sensitivity q = (K_f - 1)/(K_t - 1) of each rule, from the material's length over the radius.
SENSITIVITY: dict[str, Callable[[Numbers], Numbers]] = {
    "peterson": lambda ratio: 1 / (1 + ratio),  # Eq. 13
    "neuber": lambda ratio: 1 / (1 + ratio**0.5),  # Eq. 12
    "none": lambda ratio: 1.0,
}


def notch_factor(rule: str, length: Numbers, kt: Numbers, radius: Numbers) -> Numbers:
    """It keeps the sign of K_t, which says only whether the load adds or relieves."""
    return np.copysign(1 + (np.abs(kt) - 1) * SENSITIVITY[rule](length / radius), kt)


def corner_exponent(flank_angle: np.ndarray) -> np.ndarray:
    """The s of K_t ∝ r^-s at a sharp toe: 1 - λ, where sin λω + λ sin ω = 0 for a solid angle ω (Williams 1952)."""
    solid = np.pi + np.radians(flank_angle)
    eigenvalue = np.full(np.shape(solid), 0.7)
    for _ in range(30):
        eigenvalue = (np.pi + np.arcsin(eigenvalue * np.sin(solid))) / solid
    return 1 - eigenvalue


def largest_when_blunted(
    rule: str, length: np.ndarray, kt: np.ndarray, radius: np.ndarray, flank_angle: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The factor on K_t, and the radius, at which K_f is largest among radii of this or more: an estimate."""
    blunting = 2 ** (np.arange(60)[:, None] / 4)
    relief = blunting ** -corner_exponent(flank_angle)
    worst = notch_factor(rule, length, kt * relief, radius * blunting).argmax(axis=0)
    return relief[worst, np.arange(len(worst))], radius * blunting[worst, 0]
