"""Growth of a semi-elliptical surface crack, which may join its neighbours into a straight one."""

from __future__ import annotations

from math import exp, inf, log

import numpy as np

from ..jit import formula, kernel
from ..records import Outcome, Record
from .laws import applied, fill_cycles
from .shared_path import SHARED_PATH, scale_shared
from .straight_crack import grow_from
from .surface_intensity import unit_intensities
from .surface_path import advance


@formula
def _finish(
    reached: tuple[float, float, float, int],
    m: Record,
    crack: Record,
    table: np.ndarray,
    cycles: np.ndarray,
    result: Record,
) -> None:
    x, y, total, outcome = reached
    is_through = x >= log(crack.final) - 1e-6
    if outcome == Outcome.DONE.value and not is_through:  # the cracks have joined into one straight front
        grow_from(x, m, crack, table, cycles, result)
        result.cycles, result.half_length = result.cycles + total, inf
        if result.outcome == Outcome.CRITICAL_AT_START.value and total > 0:
            result.outcome = Outcome.FRACTURED.value
        return
    result.cycles = inf if outcome == Outcome.ARRESTED.value else total
    result.depth, result.half_length, result.outcome = crack.final if is_through else exp(x), exp(y), outcome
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
    cycles, no_path = np.empty((len(spectrum), 5)), np.empty((0, 2))
    shared = np.zeros(len(starts), SHARED_PATH)  # the last one on each table
    for i in range(len(results)):
        m, crack = materials[i], cracks[i]
        fill_cycles(loads[i], spectrum, cycles)
        table = tables[starts[crack.table] : starts[crack.table + 1]]
        x, y, total = scale_shared(m, crack, table, cycles, shared[crack.table])
        reached = (x, y, total, Outcome.DONE.value) if total > 0 else advance(m, crack, table, cycles, no_path)
        _finish(reached, m, crack, table, cycles, results[i])
        results[i].scaled = total > 0
