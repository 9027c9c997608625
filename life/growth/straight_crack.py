"""Growth of a crack whose K depends on its depth alone (Chen and Lawrence 1979, Eq. 8)."""

from __future__ import annotations

from math import exp, inf, log, nan, pi, sqrt

import numpy as np

from ..jit import formula, kernel, subroutine
from ..records import Outcome, Record
from .intensity import LOG_DEPTH, MEMBRANE, locate, lookup
from .laws import applied, fill_cycles, mean_rate
from .residual import pressure_on

_GAUSS = 0.5 / sqrt(3)
LONGEST_STEP = 0.15  # in ln a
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


@subroutine
def _state(m: Record, crack: Record, table: np.ndarray, cycles: np.ndarray, log_a: float) -> tuple[float, int]:
    """Cycles per unit of ln a, and whether the crack grows at this depth."""
    a = exp(log_a)
    membrane, bending, k_residual = unit_intensities(crack, table, locate(table, log_a), log_a)
    if applied(cycles, 0, membrane, bending)[0] >= m.toughness:
        return 0.0, Outcome.FRACTURED.value
    rate = mean_rate(m, crack.law, a, cycles, membrane, bending, k_residual)
    if rate == inf:
        return 0.0, Outcome.FRACTURED.value
    return a / rate, Outcome.DONE.value if rate > 0 else Outcome.ARRESTED.value


@formula
def _last_growth(
    growing: float, stopped: float, outcome: int, m: Record, crack: Record, table: np.ndarray, cycles: np.ndarray
) -> tuple[float, int]:
    """The last ln a at which the crack grows, by bisection, and why it stops there."""
    while stopped - growing > 1e-6:
        middle = (growing + stopped) / 2
        there = _state(m, crack, table, cycles, middle)[1]
        growing, stopped, outcome = (growing, middle, there) if there else (middle, stopped, outcome)
    return growing, outcome


@formula
def grow_from(x: float, m: Record, crack: Record, table: np.ndarray, cycles: np.ndarray, result: Record) -> None:
    """From ln a = x. Two Gauss points on each step, which ends on a row of the table and is halved where steep."""
    end, total, longest = log(crack.final), 0.0, LONGEST_STEP
    outcome = _state(m, crack, table, cycles, x)[1]
    if outcome:
        end, outcome = x, Outcome.CRITICAL_AT_START.value if outcome == Outcome.FRACTURED.value else outcome
    # The rate has a kink where the residual stress ends, and a jump where the crack goes through. Steps end there.
    kink = log(crack.residual_depth) if crack.residual_stress != 0 and crack.residual_depth > 0 else inf
    jump = log(crack.through_depth)
    while x < end:
        last_row = table[locate(table, x + longest), LOG_DEPTH]
        stop = min(end, last_row if x < last_row <= x + longest else x + longest)
        stop = min(stop, kink) if kink > x else stop
        stop = min(stop, jump) if jump > x else stop
        step, first, second, ahead, there = stop - x, 0.0, 0.0, Outcome.DONE.value, x
        for point in range(3):
            there = stop if point == 2 else x + step * (0.5 + (2 * point - 1) * _GAUSS)
            pace, ahead = _state(m, crack, table, cycles, there)
            if ahead or point == 2:
                break
            first, second = second, pace
        if ahead:
            end, outcome = _last_growth(x, there, ahead, m, crack, table, cycles)
        elif step > 1e-3 and max(first, second) > STEEP * min(first, second):
            longest = step / 2
        else:
            total, x, longest = total + step * (first + second) / 2, stop, min(2 * longest, LONGEST_STEP)
    result.cycles = inf if outcome == Outcome.ARRESTED.value else total
    result.depth, result.half_length, result.outcome = exp(x) if outcome else crack.final, nan, outcome
    membrane, bending, _ = lookup(table, locate(table, x), x, MEMBRANE)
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
