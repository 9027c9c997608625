"""Structural stresses from the surface stress ahead of a toe: the hot-spot stress and Nam's representative stress."""

from __future__ import annotations

import numpy as np

# The read-out points of each rule, in thicknesses (IIW-1823-07, Eq. 2.7 to 2.9, and Nam, Fig. 6).
READ_OUT = {"iiw_linear": (0.4, 1.0), "iiw_quadratic": (0.4, 0.9, 1.4), "iiw_coarse": (0.5, 1.5), "nam": (0.5, 1.0)}
# At a plate's edge, type b, they are in mm (Eq. 2.10 and 2.11).
READ_OUT_AT_EDGE = {"iiw_linear": (4.0, 8.0, 12.0), "iiw_quadratic": (4.0, 8.0, 12.0), "iiw_coarse": (5.0, 15.0)}


def read_out_points(rule: str, thickness: float, on_edge: bool) -> np.ndarray:
    if on_edge and rule in READ_OUT_AT_EDGE:
        return np.array(READ_OUT_AT_EDGE[rule])
    return thickness * np.array(READ_OUT[rule])


def hot_spot_factors(points: np.ndarray, distance: np.ndarray, stress: np.ndarray) -> np.ndarray:
    """The polynomial through the stresses at the read-out points, taken at the toe, for each load."""
    values = np.column_stack([np.interp(points, distance, each) for each in stress.T])
    return np.linalg.solve(np.vander(points, increasing=True), values)[0]


def nam_fit(r: np.ndarray, stress: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """α, β and σ_n of σ = β/r + σ_n - α r through three points, which lie along the first axis (Nam, Eq. 1 and 2)."""
    first, second = (stress[0] - stress[1]) / (r[1] - r[0]), (stress[1] - stress[2]) / (r[2] - r[1])
    alpha = (first * r[0] - second * r[2]) / (r[0] - r[2])
    beta = r[0] * r[1] * r[2] / (r[2] - r[0]) * (first - second)
    return alpha, beta, stress[0] + alpha * r[0] - beta / r[0]


def plastic_distance(alpha: np.ndarray, beta: np.ndarray, linear: np.ndarray, yield_strength: np.ndarray) -> np.ndarray:
    """Where the fitted stress first falls to yield (Eq. 3).

    Zero if it has no peak, and NaN if it never falls that far.
    """
    margin = yield_strength - linear
    with np.errstate(divide="ignore", invalid="ignore"):
        # Eq. 3 with its root moved to the denominator, so that it holds for α of either sign and for zero.
        distance = 2 * beta / (margin + np.sqrt(margin**2 + 4 * alpha * beta))
    without_peak = np.where(margin > 0, 0.0, np.nan)
    return np.where(beta > 0, np.where((distance > 0) & np.isfinite(distance), distance, np.nan), without_peak)


def representative_stress(
    beta: np.ndarray,
    linear: np.ndarray,
    distance: np.ndarray,
    yield_strength: np.ndarray,
    kappa: np.ndarray,
    mu: np.ndarray,
) -> np.ndarray:
    """Eq. 4, with the f of Eq. 5 divided by σ_n to make it a number."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(distance == 0, linear, linear + kappa * beta / distance - mu * yield_strength)
