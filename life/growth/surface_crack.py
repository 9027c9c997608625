"""A semi-elliptical surface crack: Newman and Raju's plate solution times the joint's own magnification."""

from __future__ import annotations

from math import cos, exp, inf, log, pi, sqrt

import numpy as np

from ..jit import formula, kernel
from ..records import Outcome, Record
from .intensity import MEMBRANE, MEMBRANE_MK, locate, lookup
from .laws import applied, fill_cycles, mean_rate
from .residual import pressure_on
from .straight_crack import grow_from

SURFACE_POINT_DEPTH = 0.15  # mm. The surface ends take the magnification at this depth, as in BS 7910.
FULL_WIDTH = 0.8  # of the half width: a longer crack counts as straight
STEP = 0.1  # in ln a + ln c
LONGEST = 12  # ln(c/a)


@formula
def newman_raju(a: float, c: float, thickness: float, half_width: float, deepest: bool) -> tuple[float, float]:
    """Y under membrane load and bending, at the deepest point or at the surface (NASA TM 85793)."""
    x, r = a / thickness, min(a / c, 2.0)
    if r <= 1:
        shape = 1 + 1.464 * r**1.65
        m1, m2, m3 = 1.13 - 0.09 * r, -0.54 + 0.89 / (0.2 + r), 0.5 - 1 / (0.65 + r) + 14 * (1 - r) ** 24
        at_surface, at_depth = (1.1 + 0.35 * x**2) * sqrt(r), 1.0
        h1 = 1 - 0.34 * x - 0.11 * r * x
        g1, g2 = -1.22 - 0.12 * r, 0.55 - 1.05 * r**0.75 + 0.47 * r**1.5
    else:
        q = 1 / r
        shape = 1 + 1.464 * q**1.65
        m1, m2, m3 = sqrt(q) * (1 + 0.04 * q), 0.2 * q**4, -0.11 * q**4
        at_surface, at_depth = 1.1 + 0.35 * q * x**2, sqrt(q)
        h1 = 1 - (0.04 + 0.41 * q) * x + (0.55 - 1.93 * q**0.75 + 1.38 * q**1.5) * x**2
        g1, g2 = -2.11 + 0.77 * q, 0.55 - 0.72 * q**0.75 + 0.14 * q**1.5
    width = sqrt(1 / cos(pi / 2 * min(c / half_width, FULL_WIDTH) * sqrt(x)))
    tension = (m1 + m2 * x**2 + m3 * x**4) * width / sqrt(shape) * (at_depth if deepest else at_surface)
    return tension, tension * (1 + g1 * x + g2 * x**2 if deepest else h1)


@formula
def unit_intensities(crack: Record, table: np.ndarray, a: float, c: float, deepest: bool) -> tuple[float, float, float]:
    """K per unit of membrane stress and of bending stress, and K of the residual stress."""
    depth = a if deepest else min(a, SURFACE_POINT_DEPTH)
    row = locate(table, log(depth))
    if c >= FULL_WIDTH * crack.half_width:
        membrane, bending, pressure = lookup(table, row, log(depth), MEMBRANE) if deepest else (0.0, 0.0, 0.0)
    else:
        tension, flexure = newman_raju(a, c, crack.ligament, crack.half_width, deepest)
        membrane, bending, pressure = lookup(table, row, log(depth), MEMBRANE_MK)
        membrane, bending, pressure = membrane * tension, bending * flexure, pressure * tension
    root = sqrt(pi * a)
    return (
        root * membrane,
        root * bending,
        root * pressure * pressure_on(crack, depth, inf),
    )


@formula
def _slopes(
    m: Record, crack: Record, table: np.ndarray, cycles: np.ndarray, log_a: float, log_c: float
) -> tuple[float, float, int]:
    """d ln a and dN per unit of ln a + ln c, which rises even while one of the two points stands still."""
    a, c = exp(log_a), exp(log_c)
    down = along = 0.0
    for deepest in (True, False):
        membrane, bending, k_residual = unit_intensities(crack, table, a, c, deepest)
        rate = mean_rate(m, crack.law, a, cycles, membrane, bending, k_residual)
        if applied(cycles, 0, membrane, bending)[0] >= m.toughness or rate == inf:
            return 0.0, 0.0, Outcome.FRACTURED.value
        if deepest:
            down = rate / a
        else:
            along = rate / c
    if down + along == 0:
        return 0.0, 0.0, Outcome.ARRESTED.value
    return down / (down + along), 1 / (down + along), Outcome.DONE.value


@formula
def _grow(m: Record, crack: Record, table: np.ndarray, cycles: np.ndarray, result: Record) -> None:
    """The classical Runge-Kutta method, aiming its last steps at the end, or where the crack meets its neighbours."""
    x, y, end = log(crack.initial), log(crack.initial / crack.aspect_ratio), log(crack.final)
    total, step, meeting = 0.0, STEP, log(crack.spacing / 2)
    outcome = _slopes(m, crack, table, cycles, x, y)[2] if y < meeting else Outcome.DONE.value
    if outcome == Outcome.FRACTURED.value:
        outcome = Outcome.CRITICAL_AT_START.value
    while outcome == Outcome.DONE.value and x < end - 1e-6 and y < meeting - 1e-6:
        share = deepening = gained = 0.0
        ahead = Outcome.DONE.value
        for reach, weight in ((0.0, 1 / 6), (0.5, 1 / 3), (0.5, 1 / 3), (1.0, 1 / 6)):
            trial_x, trial_y = min(x + reach * step * share, end), y + reach * step * (1 - share)
            share, pace, stopped = _slopes(m, crack, table, cycles, trial_x, trial_y)
            deepening, gained, ahead = (
                deepening + weight * step * share,
                gained + weight * step * pace,
                ahead or stopped,
            )
        if ahead and step < 1e-6:
            outcome = ahead
        elif ahead:
            step /= 2
        elif x + deepening > end + 1e-6:
            step *= 0.9999 * (end - x) / deepening
        elif y + step - deepening > meeting + 1e-6:
            step *= 0.9999 * (meeting - y) / (step - deepening)
        else:
            x, y, total, step = x + deepening, y + step - deepening, total + gained, min(2 * step, STEP)
            if y - x > LONGEST:  # only the ends grow, and they run out along the toe
                outcome = Outcome.ARRESTED.value
    if outcome == Outcome.DONE.value and x < end - 1e-6:  # the cracks have joined into one straight front
        grow_from(x, m, crack, table, cycles, result)
        result.cycles, result.half_length = result.cycles + total, inf
        if result.outcome == Outcome.CRITICAL_AT_START.value and total > 0:
            result.outcome = Outcome.FRACTURED.value
        return
    result.cycles = inf if outcome == Outcome.ARRESTED.value else total
    result.depth, result.half_length, result.outcome = crack.final if x >= end - 1e-6 else exp(x), exp(y), outcome
    membrane, bending, _ = unit_intensities(crack, table, result.depth, result.half_length, True)
    k_max, k_min = applied(cycles, 0, membrane, bending)
    result.intensity_range = k_max - k_min


@kernel
def grow(
    materials: np.ndarray,
    cracks: np.ndarray,
    loads: np.ndarray,
    spectrum: np.ndarray,
    tables: np.ndarray,
    starts: np.ndarray,
    results: np.ndarray,
) -> None:
    """As `straight_crack.grow`."""
    cycles = np.empty((len(spectrum), 5))
    for i in range(len(results)):
        fill_cycles(loads[i], spectrum, cycles)
        table = tables[starts[cracks[i].table] : starts[cracks[i].table + 1]]
        _grow(materials[i], cracks[i], table, cycles, results[i])
