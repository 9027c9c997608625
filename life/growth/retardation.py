"""Slower growth after an overload: the generalised Willenborg model (Gallagher 1974).

A tip remembers its `Overload`: how far ahead of it the plastic zone of the controlling cycle ends, and that cycle's K.
"""

from __future__ import annotations

from math import inf, pi, sqrt

import numpy as np

from ..jit import formula
from ..records import Record
from .laws import growth_rate, holding, threshold
from .tip import Count, Intensities, Stretch, entries_between, of_entry, overlap

Overload = tuple[float, float]
TRIED, MEMORY = 4, 8  # a crack's memory: the overloads of its two tips, then those that a tried step would leave
STRIDE = 0.02  # of the zone that is left: the growth that a block takes at one rate


@formula
def plastic_zone(m: Record, k_max: float) -> float:
    """In plane stress."""
    return (k_max / m.yield_strength) ** 2 / (2 * pi)


@formula
def reduction(m: Record, k_max: float, delta: float, least: float, zone_left: float) -> float:
    """What a cycle inside the zone loses from its K_max and K_min. `least` is the threshold."""
    required = m.yield_strength * sqrt(2 * pi * zone_left)  # K_ol √(1 - (a - a_ol)/z_ol)
    return max(1 - least / delta, 0.0) / (m.shutoff_ratio - 1) * (required - k_max)


@formula
def _between(one: Intensities, other: Intensities, share: float) -> Intensities:
    return (
        one[0] + share * (other[0] - one[0]),
        one[1] + share * (other[1] - one[1]),
        one[2] + share * (other[2] - one[2]),
    )


@formula
def _cycle(
    m: Record, law: int, a: float, count: Count, j: int, k: Intensities, overload: Overload
) -> tuple[float, float]:
    """The rate of an entry, and its K_max if it becomes the overload, or else 0."""
    k_max, k_min = of_entry(count, j, k)
    if k_max >= m.toughness:
        return inf, 0.0
    k_residual = holding(m, k_min, k[2])
    top, bottom = k_max + k_residual, max(k_min + k_residual, 0.0)
    if top <= bottom:
        return 0.0, 0.0
    sets_zone, lost = plastic_zone(m, top) >= overload[0], 0.0
    if not sets_zone:
        if overload[1] > m.shutoff_ratio * top:
            return 0.0, 0.0
        lost = reduction(m, top, top - bottom, threshold(m, a, 0.0), overload[0])
    return growth_rate(m, law, a, k_max, k_min, k_residual - lost), top if sets_zone else 0.0


@formula
def _over_stretch(
    m: Record,
    law: int,
    a: float,
    count: Count,
    k: Intensities,
    k_after: Intensities,
    expected: float,
    overload: Overload,
    start: float,
    stop: float,
) -> tuple[float, Overload]:
    """The growth between two positions of a repeat, and what the tip then remembers.

    The unit intensities go from `k` to `k_after` over the `expected` growth, which is infinite to hold them.
    """
    grown, (reach, k_overload) = 0.0, overload
    first, last = entries_between(count.cycles, start, stop)
    for j in range(first, last):
        remaining = overlap(count.cycles, j, start, stop) * count.cycles.counts[j]
        while remaining > 0:
            now = _between(k, k_after, min(grown / expected, 1.5))
            rate, top = _cycle(m, law, a, count, j, now, (reach - grown, k_overload))
            if rate == inf:
                return inf, overload
            stride = max(expected, grown) / 8
            stride = stride if top > 0 else min(stride, STRIDE * (reach - grown))
            taken = min(remaining, max(stride / rate, 1.0)) if rate > 0 else remaining
            if taken > 1 and rate > 0:  # cycles of a block: they take the rate at their middle
                middle = grown + rate * taken / 2
                now = _between(k, k_after, min(middle / expected, 1.5))
                rate = _cycle(m, law, a, count, j, now, (reach - middle, k_overload))[0]
                if top > 0:  # the last of them leaves the zone
                    now = _between(k, k_after, min((grown + rate * taken) / expected, 1.5))
                    top = _cycle(m, law, a, count, j, now, (0.0, 0.0))[1]
            if top > 0:
                reach, k_overload = grown + rate * max(taken - 1, 0.0) + plastic_zone(m, top), top
            grown, remaining = grown + rate * taken, remaining - taken
            if grown == inf:
                return inf, overload
    return grown, (reach - grown, k_overload)


@formula
def over_step(
    m: Record,
    law: int,
    a: float,
    count: Count,
    k_start: Intensities,
    k: Intensities,
    predicted: float,
    stretch: Stretch,
    memory: np.ndarray,
    end: int,
) -> float:
    """The growth of a tip at the unit intensities of a step's start or, after a `predicted` growth, of its end."""
    start, stop, overload = stretch.start, stretch.start + stretch.span, (memory[2 * end], memory[2 * end + 1])
    expected = predicted if predicted > 0 and not stretch.averaged else inf
    if stretch.averaged:  # the highest peak wipes out the memory of all before it, so a repeat is followed from there
        overload, stop = (0.0, 0.0), stretch.period
        for j in range(len(count.classes.member)):
            start = count.cycles.start[j] if count.classes.member[j] == 0 else start
    grown = 0.0
    for leg in range(1 + stretch.averaged):
        gained, overload = _over_stretch(
            m, law, a, count, k_start if expected < inf else k, k, expected, overload, start, stop
        )
        grown, start, stop = grown + gained, 0.0, start
        if leg == 0:
            memory[TRIED + 2 * end], memory[TRIED + 2 * end + 1] = overload
    if stretch.averaged:
        return grown * stretch.span / stretch.period
    # With K rising along it, this is the step's growth already. So give what has that for its mean with the prediction.
    return max(2 * grown - predicted, 0.0) if expected < inf else grown


@formula
def accept(memory: np.ndarray) -> None:
    """The tips remember the step that was tried last."""
    for i in range(TRIED):
        memory[i] = memory[TRIED + i]
