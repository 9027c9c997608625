"""Where initiation ends: the depth with the least total life (Chen and Lawrence 1979, Section 2.2)."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

SCAN_POINTS = 25
GOLDEN_STEPS = 22
_GOLDEN = (3 - 5**0.5) / 2


def least_life_depth(
    total: Callable[[np.ndarray], np.ndarray], shallowest: np.ndarray, deepest: np.ndarray
) -> np.ndarray:
    """For each case, the depth x at which `total(x)` is least: a scan, then golden sections around its best point.

    Below the threshold depth the propagation life is infinite, so the search stops there by itself.
    """

    def life(log_x: np.ndarray) -> np.ndarray:
        return np.nan_to_num(total(np.minimum(np.exp(log_x), deepest)), nan=np.inf, posinf=np.inf)

    grid = np.linspace(np.log(shallowest), np.log(deepest), SCAN_POINTS)
    lives = np.array([life(row) for row in grid])
    index, cases = lives.argmin(axis=0), np.arange(len(deepest))
    low, best, high = (grid[np.clip(index + step, 0, SCAN_POINTS - 1), cases] for step in (-1, 0, 1))
    least = lives[index, cases]
    for _ in range(GOLDEN_STEPS):
        deeper = high - best > best - low
        trial = best + _GOLDEN * (np.where(deeper, high, low) - best)
        value = life(trial)
        better = value < least
        bound = np.where(better, best, trial)
        low, high = np.where(better == deeper, bound, low), np.where(better == deeper, high, bound)
        best, least = np.where(better, trial, best), np.minimum(value, least)
    return np.minimum(np.exp(best), deepest)
