"""What one tip of a crack gains over a stretch of a load, with no effect of one cycle on the next."""

from __future__ import annotations

from math import inf, sqrt
from typing import NamedTuple

import numpy as np

from ..jit import formula
from ..loading.order import Classes, Cycles
from ..records import Record
from .laws import applied, growth_rate, holding

Intensities = tuple[float, float, float]  # K per unit of membrane and of bending stress, and K of the residual stress


class Stretch(NamedTuple):
    """Of a load, in positions. It lies within one repeat, unless it is `averaged` over repeats."""

    start: float
    span: float
    period: float
    averaged: bool


class Count(NamedTuple):
    """The cycles of K at a tip. They serve while its two unit intensities stay near the ratio of those counted."""

    counted: tuple[float, float]
    stresses: np.ndarray  # [membrane or bending, point]
    cycles: Cycles
    classes: Classes
    ends: np.ndarray  # the classes as a table of cycles, without its shares


@formula
def count_up_to(rising: np.ndarray, value: float) -> int:
    """How many of some rising numbers are at most the value. numba is slow to compile numpy's own search."""
    low, high = 0, len(rising)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if rising[middle] <= value else (low, middle)
    return low


@formula
def _product(covariance: np.ndarray, i: int, one: tuple[float, float], other: tuple[float, float]) -> float:
    crossed = covariance[i, 0, 1] * (one[0] * other[1] + one[1] * other[0])
    return covariance[i, 0, 0] * one[0] * other[0] + crossed + covariance[i, 1, 1] * one[1] * other[1]


@formula
def drift(covariance: np.ndarray, counted: tuple[float, float], k: Intensities) -> float:
    """1 - the correlation of K over time with the K that was counted. The ranges fall short by about this share."""
    now, largest = (k[0], k[1]), 0.0
    for i in range(len(covariance)):
        own = _product(covariance, i, now, now)
        scale = sqrt(max(own * _product(covariance, i, counted, counted), 0.0))
        if own > 1e-12 * (covariance[i, 0, 0] * k[0] ** 2 + covariance[i, 1, 1] * k[1] ** 2):
            largest = max(largest, 1 - _product(covariance, i, counted, now) / scale if scale > 0 else 1.0)
    return largest


@formula
def of_entry(count: Count, j: int, k: Intensities) -> tuple[float, float]:
    """The applied K_max and K_min of an entry of the cycles."""
    peak, valley = count.cycles.peak[j], count.cycles.valley[j]
    one = k[0] * count.stresses[0, peak] + k[1] * count.stresses[1, peak]
    other = k[0] * count.stresses[0, valley] + k[1] * count.stresses[1, valley]
    return max(one, other), min(one, other)


@formula
def entries_between(cycles: Cycles, start: float, stop: float) -> tuple[int, int]:
    """The first entry that reaches into a stretch of a repeat, and the one after the last."""
    first, last = count_up_to(cycles.end, start), count_up_to(cycles.end, stop)
    return first, last + (last < len(cycles.end) and cycles.start[last] < stop)


@formula
def overlap(cycles: Cycles, j: int, start: float, stop: float) -> float:
    """The share of an entry's cycles that lie in a stretch."""
    return (min(cycles.end[j], stop) - max(cycles.start[j], start)) / (cycles.end[j] - cycles.start[j])


@formula
def _rate(m: Record, law: int, a: float, k_applied: tuple[float, float], k_residual: float) -> float:
    k_max, k_min = k_applied
    return inf if k_max >= m.toughness else growth_rate(m, law, a, k_max, k_min, holding(m, k_min, k_residual))


@formula
def over_stretch(m: Record, law: int, a: float, count: Count, k: Intensities, stretch: Stretch) -> float:
    """The growth at a fixed K per unit stress. It is infinite if the joint breaks."""
    cycles, classes, grown = count.cycles, count.classes, 0.0
    start, stop = stretch.start, stretch.start + stretch.span
    first, last = entries_between(cycles, start, stop)
    if not stretch.averaged and last - first <= 2 * len(count.ends):
        for j in range(first, last):
            grown += overlap(cycles, j, start, stop) * cycles.counts[j] * _rate(m, law, a, of_entry(count, j, k), k[2])
        return grown
    weights = classes.total
    if not stretch.averaged:
        weights = np.zeros(len(weights))
        for j in range(first, last):
            weights[classes.member[j]] += classes.weight[j] * (
                1.0 if first < j < last - 1 else overlap(cycles, j, start, stop)
            )
    for each in range(len(weights)):
        if weights[each] > 0:
            grown += weights[each] * _rate(m, law, a, applied(count.ends, each, k[0], k[1]), k[2])
    return grown * stretch.span / stretch.period if stretch.averaged else grown
