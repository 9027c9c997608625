"""Growth of a crack whose K depends on its depth alone (Chen and Lawrence 1979, Eq. 8)."""

from __future__ import annotations

from math import exp, inf, log, nan, pi, sqrt

import numpy as np

from ..jit import formula, kernel
from ..records import Outcome, Record
from .intensity import LOG_DEPTH, MEMBRANE, locate, lookup
from .laws import applied, fill_cycles, mean_rate
from .residual import pressure_on

_GAUSS = 0.5 / sqrt(3)
STEEP = 1.5  # an interval is split where the rate changes by more than this between its two Gauss points


@formula
def _shape_factor(crack: Record, a: float) -> float:
    return crack.shape_factor if a < crack.through_depth else 1.0


@formula
def unit_intensities(crack: Record, table: np.ndarray, row: int, log_a: float) -> tuple[float, float, float]:
    """K per unit of membrane stress and of bending stress, and K of the residual stress."""
    a = exp(log_a)
    root = _shape_factor(crack, a) * sqrt(pi * a)
    membrane, bending, pressure = lookup(table, row, log_a, MEMBRANE)
    return root * membrane, root * bending, root * pressure * pressure_on(crack, a, crack.ligament)


@formula
def _state(
    m: Record, crack: Record, table: np.ndarray, cycles: np.ndarray, row: int, log_a: float
) -> tuple[float, int]:
    """Cycles per unit of ln a, and whether the crack grows at this depth."""
    a = exp(log_a)
    membrane, bending, k_residual = unit_intensities(crack, table, row, log_a)
    if applied(cycles, 0, membrane, bending)[0] >= m.toughness:
        return 0.0, Outcome.FRACTURED.value
    rate = mean_rate(m, crack.law, a, cycles, membrane, bending, k_residual)
    if rate == inf:
        return 0.0, Outcome.FRACTURED.value
    return a / rate, Outcome.DONE.value if rate > 0 else Outcome.ARRESTED.value


@formula
def grow_from(x: float, m: Record, crack: Record, table: np.ndarray, cycles: np.ndarray, result: Record) -> None:
    """From ln a = x. Two Gauss points on each interval of the table, halved near an end or where the rate is steep."""
    end, total = log(crack.final), 0.0
    row = locate(table, x)
    outcome = _state(m, crack, table, cycles, row, x)[1]
    if outcome == Outcome.FRACTURED.value:
        outcome = Outcome.CRITICAL_AT_START.value
    # The rate has a kink where the residual stress ends, and a jump where the crack goes through. Steps end there.
    kink = log(crack.residual_depth) if crack.residual_stress != 0 and crack.residual_depth > 0 else inf
    longest, jump = 0.15, log(crack.through_depth)
    while outcome == Outcome.DONE.value and x < end:
        while row + 2 < len(table) and table[row + 1, LOG_DEPTH] <= x:
            row += 1
        stop = min(end, x + longest, table[row + 1, LOG_DEPTH] if table[row + 1, LOG_DEPTH] > x else inf)
        stop = min(stop, kink) if kink > x else stop
        stop = min(stop, jump) if jump > x else stop
        step = stop - x
        first, at_first = _state(m, crack, table, cycles, row, x + step * (0.5 - _GAUSS))
        second, at_second = _state(m, crack, table, cycles, row, x + step * (0.5 + _GAUSS))
        ahead = at_first or at_second or _state(m, crack, table, cycles, row, stop)[1]
        steep = step > 1e-3 and max(first, second) > STEEP * min(first, second)
        if ahead and step < 1e-6:
            outcome = ahead
        elif ahead or steep:
            longest = step / 2
        else:
            total, x, longest = total + step * (first + second) / 2, stop, min(2 * longest, 0.15)
    result.cycles = inf if outcome == Outcome.ARRESTED.value else total
    result.depth, result.half_length, result.outcome = crack.final if x >= end else exp(x), nan, outcome
    membrane, bending, _ = lookup(table, row, x, MEMBRANE)
    k_max, k_min = applied(cycles, 0, membrane, bending)
    result.intensity_range = _shape_factor(crack, result.depth) * sqrt(pi * result.depth) * (k_max - k_min)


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
    """Table i of Y is the rows of `tables` from starts[i] to starts[i + 1]."""
    cycles = np.empty((len(spectrum), 5))
    for i in range(len(results)):
        fill_cycles(loads[i], spectrum, cycles)
        table = tables[starts[cracks[i].table] : starts[cracks[i].table + 1]]
        grow_from(log(cracks[i].initial), materials[i], cracks[i], table, cycles, results[i])
