"""The path of a surface crack, whose depth and length each grow at the rate of their own point."""

from __future__ import annotations

from math import exp, inf, log

import numpy as np

from ..jit import formula, subroutine
from ..records import Outcome, Record
from .laws import applied, mean_rate
from .surface_intensity import unit_intensities

SHORTEST_STEP, LONGEST_STEP = 0.004, 1.0  # in ln a + ln c
TOLERANCE = 2e-4  # of a step, in ln a and in ln N
CLOSE = 2e-3  # the last of the way to an end is a straight line
# Bogacki and Shampine 1989: the first slope's weights in a step and in its error; the others' reach and weights.
_FIRST, _FIRST_ERROR = 2 / 9, -5 / 72
_STAGES = ((1 / 2, 1 / 3, 1 / 12), (3 / 4, 4 / 9, 1 / 9), (1.0, 0.0, -1 / 8))
LONGEST = 12  # ln(c/a)


@formula
def _rate(m: Record, crack: Record, table: np.ndarray, cycles: np.ndarray, a: float, c: float, deepest: bool) -> float:
    """At one point of the front; infinite if it breaks."""
    membrane, bending, k_residual = unit_intensities(crack, table, a, c, deepest)
    if applied(cycles, 0, membrane, bending)[0] >= m.toughness:
        return inf
    return mean_rate(m, crack.law, a, cycles, membrane, bending, k_residual)


@subroutine
def _slopes(
    m: Record, crack: Record, table: np.ndarray, cycles: np.ndarray, log_a: float, log_c: float
) -> tuple[float, float, int]:
    """d ln a and dN per unit of ln a + ln c, which rises even while one of the two points stands still."""
    a, c = exp(log_a), exp(log_c)
    down, along = _rate(m, crack, table, cycles, a, c, True) / a, _rate(m, crack, table, cycles, a, c, False) / c
    if down + along == inf:
        return 0.0, 0.0, Outcome.FRACTURED.value
    if down + along == 0:
        return 0.0, 0.0, Outcome.ARRESTED.value
    return down / (down + along), 1 / (down + along), Outcome.DONE.value


@subroutine
def advance(
    m: Record, crack: Record, table: np.ndarray, cycles: np.ndarray, path: np.ndarray
) -> tuple[float, float, float, int]:
    """To the final depth, or until the crack meets its neighbours: ln a, ln c, the cycles and the outcome.

    The steps adapt to their error. As many of their starts as fit go into `path`, and its other rows stay as they are.
    """
    x, y, end = log(crack.initial), log(crack.initial / crack.aspect_ratio), log(crack.final)
    total, taken, step, meeting = 0.0, 0, LONGEST_STEP / 2, log(crack.spacing / 2)
    share, pace, outcome = _slopes(m, crack, table, cycles, x, y) if y < meeting else (0.0, 0.0, Outcome.DONE.value)
    if outcome == Outcome.FRACTURED.value:
        outcome = Outcome.CRITICAL_AT_START.value
    while outcome == Outcome.DONE.value and x < end and y < meeting:
        if taken < len(path):
            path[taken, 0], path[taken, 1] = x, y
        left = min((end - x) / share, (meeting - y) / (1 - share))
        if left < CLOSE:
            x, y, total = x + left * share, y + left * (1 - share), total + left * pace
            break
        step, next_share, next_pace, ahead = min(step, left), share, pace, Outcome.DONE.value
        mean_share, mean_pace = _FIRST * share, _FIRST * pace
        share_error, pace_error = _FIRST_ERROR * share, _FIRST_ERROR * pace
        for reach, weight, error_weight in _STAGES:
            slope = mean_share if reach == 1 else next_share
            trial_x, trial_y = min(x + reach * step * slope, end), y + reach * step * (1 - slope)
            next_share, next_pace, stopped = _slopes(m, crack, table, cycles, trial_x, trial_y)
            mean_share, mean_pace = mean_share + weight * next_share, mean_pace + weight * next_pace
            share_error, pace_error = share_error + error_weight * next_share, pace_error + error_weight * next_pace
            ahead = ahead or stopped
        if ahead:
            outcome, step = ahead if step < 1e-6 else outcome, step / 2
            continue
        error = step * max(abs(share_error), abs(pace_error) / (total + step * mean_pace))
        fitting = step * min(max(0.8 * (TOLERANCE / error) ** (1 / 3), 0.2), 3.0)
        reachable = min((end - x) / mean_share, (meeting - y) / (1 - mean_share))
        if error > TOLERANCE and step > SHORTEST_STEP:
            step = max(fitting, SHORTEST_STEP)
        elif step > reachable:
            step = reachable - CLOSE / 4 if reachable > CLOSE else reachable / 2
        else:
            x, y, total = x + step * mean_share, y + step * (1 - mean_share), total + step * mean_pace
            taken += 1
            share, pace, step = next_share, next_pace, min(max(fitting, min(2 * step, SHORTEST_STEP)), LONGEST_STEP)
            if y - x > LONGEST:  # only the ends grow, and they run out along the toe
                outcome = Outcome.ARRESTED.value
    return x, y, total, outcome
