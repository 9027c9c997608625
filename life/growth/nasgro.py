"""The NASGRO 3 equation (Forman and Mettu 1992), with Newman's closure function (1984)."""

from __future__ import annotations

from math import cos, inf, isnan, pi, sqrt

from ..jit import formula, kernel
from ..records import Record

STRESS_OVER_FLOW = 0.3  # S_max over the flow stress
INTRINSIC_LENGTH = 0.0381  # mm


@formula
def opening(constraint: float, ratio: float) -> tuple[float, float]:
    """f = K_open/K_max at a stress ratio, and at R = 0."""
    a0 = (0.825 - 0.34 * constraint + 0.05 * constraint**2) * cos(pi * STRESS_OVER_FLOW / 2) ** (1 / constraint)
    a1 = (0.415 - 0.071 * constraint) * STRESS_OVER_FLOW
    if ratio < 0:
        return a0 + a1 * max(ratio, -2.0), a0
    a3 = 2 * a0 + a1 - 1
    a2 = 1 - a0 - a1 - a3
    return max(ratio, a0 + ratio * (a1 + ratio * (a2 + ratio * a3))), a0


@kernel
def rate(m: Record, a: float, k_max: float, k_min: float, flaw_threshold: float) -> float:
    """Without constants of its own, its straight part is Paris's law at R = 0."""
    ratio, delta = k_min / k_max, k_max - k_min
    f, a0 = opening(m.constraint_factor, ratio)
    effective = (1 - f) / (1 - ratio)
    short = sqrt(a / (a + INTRINSIC_LENGTH))
    threshold = m.threshold * short / (effective / (1 - a0)) ** (1 + m.nasgro_cth * max(ratio, -2.0))
    above = 1 - min(threshold / delta, flaw_threshold / min(delta, k_max))
    margin = 1.0 if isnan(m.toughness) else 1 - k_max / m.toughness
    if margin <= 0:
        return inf
    if above <= 0:
        return 0.0
    c, n = (m.paris_c / (1 - a0) ** m.paris_m, m.paris_m) if isnan(m.nasgro_c) else (m.nasgro_c, m.nasgro_m)
    return c * (effective * delta) ** n * above**m.nasgro_p / margin**m.nasgro_q
