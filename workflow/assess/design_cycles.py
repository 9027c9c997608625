"""The cycles of one stress at a site. Every design route and the master curve take theirs from `count`."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from ..life.design.curves import Spectrum
from ..study.cases import groups
from .loads import Loads, combine
from .order import FEW_REPEATS, differs
from .patterns import Counted, Pattern

_CYCLES_AT_A_TIME = 500_000  # over all rows, where each cycle is looked at by itself


@dataclass(frozen=True)
class Cycles:
    """Of some rows that share a pattern."""

    rows: np.ndarray  # of the loads
    pattern: Pattern | Counted
    ends: np.ndarray  # [row, at the pattern's highest or its lowest value]

    @property
    def spectrum(self) -> Spectrum:
        return self.pattern.ranges

    @property
    def largest(self) -> np.ndarray:
        return np.abs(self.ends[:, 0] - self.ends[:, 1])

    def _between(self, at: np.ndarray, upper: np.ndarray, lower: np.ndarray) -> Iterator[tuple[np.ndarray, ...]]:
        step = max(_CYCLES_AT_A_TIME // len(upper), 1)
        for start in range(0, len(at), step):
            high, low = self.ends[at[start : start + step]].T[:, :, None]
            one, other = low + (high - low) * upper, low + (high - low) * lower
            yield at[start : start + step], np.maximum(one, other), np.minimum(one, other)

    def one_by_one(self) -> Iterator[tuple[np.ndarray, np.ndarray, np.ndarray]]:
        """Some of the rows, with the highest and the lowest stress of each of their cycles as [row, cycle]."""
        for at, highest, lowest in self._between(np.arange(len(self.rows)), *self.pattern.spectrum.T[:2]):
            yield self.rows[at], highest, lowest

    def in_order(self, averaged: np.ndarray, damage: Callable[..., np.ndarray]) -> np.ndarray:
        """The rows' lives, from those by Miner's sum over whole repeats. `damage` takes what `one_by_one` gives."""
        few = np.flatnonzero((averaged > 0) & (averaged < FEW_REPEATS * self.pattern.cycles_per_repeat))
        if self.pattern.recording is None or not len(few):
            return averaged
        counted, followed = self.pattern.counted, averaged.copy()
        for at, highest, lowest in self._between(few, counted.upper, counted.lower):
            followed[at] = counted.in_order(averaged[at], damage(self.rows[at], highest, lowest))
        return np.where(differs(followed, averaged), followed, averaged)


def count(loads: Loads, rows: np.ndarray, factors: np.ndarray, *also: np.ndarray) -> Iterator[Cycles]:
    """`factors` weigh the membrane and the applied bending stress of every row of the loads.

    Misalignment is in the first of them. Rows come together only if they also share the values of the other columns.
    """
    ends = combine(factors[:, None], loads.applied_extremes())
    for part, pattern in loads.by_pattern(rows, *also):
        mine = rows[part]
        if isinstance(pattern, Pattern):
            yield Cycles(mine, pattern, ends[mine])
            continue
        weights = factors[mine] * np.column_stack([loads.records[name][mine] for name in ("membrane", "bending")])
        size = np.abs(weights).sum(axis=1)
        mix = np.round(weights / size[:, None], 12)  # so that a multiple of a load is not counted again
        for some in groups([loads.member[mine] * 1.0, *mix.T], size > 0):
            counted = pattern.counted(int(loads.member[mine[some[0]]]), *mix[some[0]])
            yield Cycles(mine[some], counted, size[some, None] * counted.ends)


def induced_share(loads: Loads) -> np.ndarray:
    """The bending range that misalignment adds at the site, over the membrane range: k_m - 1."""
    membrane = loads.membrane_range
    return np.divide(loads.misalignment, membrane, out=np.zeros(len(membrane)), where=membrane != 0)


def with_misalignment(loads: Loads, factors: np.ndarray) -> np.ndarray:
    """The factors for the stress that the misaligned joint really has."""
    share = induced_share(loads)
    return np.column_stack([factors[:, 0] + np.where(share == 0, 0, factors[:, 1] * share), factors[:, 1]])


def with_allowance(loads: Loads, factors: np.ndarray, covered: np.ndarray, least: np.ndarray) -> np.ndarray:
    """The factors with IIW's allowance, max(least, k_m/covered), or the real misalignment where `covered` is NaN.

    Where bending outweighs the membrane stress and opposes it, the harmful misalignment is the one that lowers the
    membrane stress. So the allowance is tried in both senses, and never lengthens a life.
    """
    share, applied = induced_share(loads), loads.applied_extremes()
    ranges, tried = applied[:, 0] - applied[:, 1], []
    for sense in (1, -1):
        effective = np.maximum(least, (1 + sense * share) / covered)
        tried.append(np.column_stack([factors[:, 0] * (1 + sense * (effective - 1)), factors[:, 1]]))
    adding, opposing = (np.abs(combine(each, ranges)) for each in tried)
    allowed = np.where((opposing > adding)[:, None], tried[1], tried[0])
    return np.where(np.isnan(covered)[:, None], with_misalignment(loads, factors), allowed)
