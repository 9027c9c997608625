"""The spring and slider model of a metal (Mattos and Lawrence 1975, Sections II B 5 and V).

A set of sliders is an array of [yield stress or compliance, slider]. The compliance is the plastic strain per unit
of stress while that slider and all before it move.
"""

from __future__ import annotations

from math import inf, isnan, sqrt

import numpy as np

from ..jit import formula
from ..records import Record

YIELD, COMPLIANCE = 0, 1
YIELD_OFFSET = 2e-4  # the plastic strain at which the evenly spaced sliders start (Appendix B)
MASING_SLIDERS = 200
MOST_SLIDERS = 400


@formula
def _on_curve(yields: np.ndarray, strength: float, exponent: float, relaxation: float) -> np.ndarray:
    """Sliders whose first loading meets ε_p = (σ/K)^(1/n) at every yield stress but the first."""
    sliders, reached = np.zeros((2, len(yields))), 0.0
    for j in range(len(yields)):
        sliders[YIELD, j] = yields[j]
        if j + 1 < len(yields):
            strain = (yields[j + 1] / strength) ** (1 / exponent)
            sliders[COMPLIANCE, j] = (strain - reached) / (yields[j + 1] - yields[j])
            sliders[COMPLIANCE, j] *= 1 - yields[j] / relaxation if j else 1.0
            reached = strain
    return sliders


@formula
def masing_sliders(strength: float, exponent: float, relaxation: float) -> np.ndarray:
    """For a material with only a cyclic curve: sliders at plastic strains from 1e-7 to 1."""
    yields = np.empty(MASING_SLIDERS)
    for j in range(MASING_SLIDERS):
        yields[j] = strength * 1e-7 ** (exponent * (1 - j / (MASING_SLIDERS - 1)))
    return _on_curve(yields, strength, exponent, relaxation)


@formula
def measured_sliders(s: Record, strength: float, exponent: float, relaxation: float) -> np.ndarray:
    """The first slider, then even steps from the offset yield stress to a plastic strain of 1."""
    start = strength * YIELD_OFFSET**exponent
    step = max(s.slider_step, (strength - start) / MOST_SLIDERS)
    yields = np.empty(int((strength - start) / step) + 3)
    yields[0] = min(s.first_slider_stress, 0.99 * start)
    for j in range(1, len(yields)):
        yields[j] = start + (j - 1) * step
    return _on_curve(yields, strength, exponent, relaxation)


@formula
def slider_sets(m: Record, s: Record, relaxation: float) -> tuple[np.ndarray, np.ndarray]:
    """The sliders of the skeleton curve, and those of the first loading."""
    if isnan(s.first_slider_stress):
        masing = masing_sliders(m.cyclic_strength_coefficient, m.cyclic_hardening_exponent, relaxation)
        return masing, masing
    skeleton = measured_sliders(s, s.skeleton_coefficient, s.skeleton_exponent, relaxation)
    return skeleton, measured_sliders(s, s.monotonic_coefficient, s.monotonic_exponent, relaxation)


@formula
def stress_offset(s: Record, strain_range: float, reversal: int) -> float:
    """How far a branch lies from the doubled skeleton curve (Figs. 22 and 26, as the lines of Appendix B)."""
    if reversal < 3 or isnan(s.offset_slope):
        return 0.0
    softening = s.offset_slope * strain_range - s.offset_intercept
    if not strain_range > s.hardening_strain_range:
        return softening
    slopes = (s.hardening_slope_3, s.hardening_slope_4, s.hardening_slope_5, s.hardening_slope_6, s.hardening_slope_7)
    intercepts = (
        s.hardening_intercept_3,
        s.hardening_intercept_4,
        s.hardening_intercept_5,
        s.hardening_intercept_6,
        s.hardening_intercept_7,
    )
    line = min(reversal, 7) - 3
    hardening = slopes[line] * strain_range - intercepts[line]
    # The settled lines cross just below the strain range at which they hand over; no step is left between them.
    at_handover = s.offset_slope * s.hardening_strain_range - s.offset_intercept
    return max(hardening, at_handover) if reversal >= 7 else hardening


@formula
def reverse(
    sliders: np.ndarray,
    stored: np.ndarray,
    shift: float,
    modulus: float,
    relaxation: float,
    now: tuple[float, float],
    origin: tuple[float, float],
    load: float,
    strain_control: bool,
) -> tuple[float, float]:
    """Run from (stress, strain) `now` until, counted from `origin`, E Δσ Δε = load² or else E Δε = load.

    `stored` holds each slider's residual stress and is updated. `shift` is added to every yield stress but the first.
    The stress that is returned is infinite if the sliders run out.
    """
    sign = 1.0 if load > 0 else -1.0
    start, rise, stretch = sign * origin[0], sign * (now[0] - origin[0]), sign * (now[1] - origin[1])
    compliance = 1 / modulus
    for j in range(len(stored)):
        if strain_control:
            step = (abs(load) / modulus - stretch) / compliance
        else:  # the root of (rise + step)(stretch + compliance step) = load²/E
            linear, short = stretch + compliance * rise, max(load**2 / modulus - rise * stretch, 0.0)
            step = 2 * short / (linear + sqrt(linear**2 + 4 * compliance * short)) if short else 0.0
        to_slip = max(sign * stored[j] + sliders[YIELD, j] + (shift if j else 0.0) - start - rise, 0.0)
        if step <= to_slip:
            stress = origin[0] + sign * (rise + step)
            for moved in range(j):
                stored[moved] = stress - sign * (sliders[YIELD, moved] + (shift if moved else 0.0))
            return stress, origin[1] + sign * (stretch + compliance * step)
        rise, stretch = rise + to_slip, stretch + compliance * to_slip
        softened = 1 - abs(start + rise) / relaxation if j else 1.0  # Eq. 30
        compliance = 1 / modulus + sliders[COMPLIANCE, j] / softened
    return inf, inf
