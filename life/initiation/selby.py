"""The methods of Selby, Stallmeyer and Munse 1965."""

from __future__ import annotations

import numpy as np

TERMS = 300
APEX = 0.4  # toe radii from the toe, where the shear is largest


def unit_shear_peak(half_thickness: float, half_width: float, apex: float) -> float:
    """The largest surface stress from a triangle of shear of unit area, whose apex is `apex` from the toe (Eq. 5-7).

    The sum runs over all n, on a specimen of half length L = 4 w. It is NaN if the apex is not under the bead.
    """
    c, w, s = half_thickness, half_width, apex
    if not 0 < s < w:
        return np.nan
    t, length = w - s, 4 * w
    alpha = np.arange(1, TERMS + 1) * np.pi / (2 * length)
    a_n = -2 / (w * length * alpha**2) * ((1 / s + 1 / t) * np.sin(alpha * t) - np.sin(alpha * w) / s)
    tanh = np.tanh(alpha * c)
    terms = 2 * a_n / (alpha * c * (1 - tanh**2) + tanh)
    x = np.linspace(w - s / 2, w + 0.03 * w, 25)
    return float((np.cos(np.outer(np.append(x, w), alpha)) @ terms).max())


def equivalent_shear_kt(thickness: float, bead_height: float, bead_width: float, radius: float, crown: float) -> float:
    """K of a double-V weld (Section 5.2.3). `crown` is the stress on top of the bead over the nominal stress."""
    h, c = bead_height, thickness / 2
    return 1 + h * c * (1 + crown) / (h + 2 * c) * unit_shear_peak(c, bead_width / 2, APEX * radius)


def notch_stresses(
    highest: np.ndarray, lowest: np.ndarray, residual: np.ndarray, yield_strength: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """From the extremes of K S: the peak notch stress, the residual stress after the first load, and the factor on
    the load at which the notch stress reaches yield (Section 5.3). Whatever passes yield is relieved."""
    left = np.minimum(np.maximum(residual, -yield_strength - lowest), yield_strength - highest)
    with np.errstate(divide="ignore", invalid="ignore"):
        in_tension = np.where(highest > 0, (yield_strength - residual) / highest, np.inf)
        in_compression = np.where(lowest < 0, (-yield_strength - residual) / lowest, np.inf)
    return highest + residual, np.maximum(left, -yield_strength), np.maximum(np.minimum(in_tension, in_compression), 0)
