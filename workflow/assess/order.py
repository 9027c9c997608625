"""When a life may be averaged over the repeats of its load, and when the load is followed in its order."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .batch import Batch
from .patterns import Pattern, Superposition

FEW_REPEATS = 200  # an average is wrong by less than one repeat, but for the effect of the first
LONG_LEAD_IN = 1000  # cycles: so many can use up a life before a late overload relieves the notch
ALIKE = 1 / FEW_REPEATS
MOST_AVERAGED = 20_000  # turning points; with more it is quicker to follow the load, which puts its cycles in classes
_ROWS_AT_A_TIME = 2000


def differs(followed: np.ndarray, averaged: np.ndarray, passed: np.ndarray | float = 0.0) -> np.ndarray:
    """Where averaging changes a life enough to matter."""
    return ~np.isclose(passed + averaged, passed + followed, ALIKE, 0)


@dataclass(frozen=True)
class Stage:
    """One stage of life at some rows. Its two ways to the results take positions among those rows."""

    averaged: Callable[[np.ndarray, Pattern], np.ndarray]
    followed: Callable[[np.ndarray], np.ndarray]
    passed: np.ndarray  # the cycles before it
    remembers: np.ndarray  # where the extremes of the load change what the other cycles do
    retarded: np.ndarray

    def fill(self, batch: Batch, part: np.ndarray, pattern: Pattern | Superposition, results: np.ndarray) -> None:
        """For the positions in `part`, which share the pattern."""
        is_averaged, doubtful = np.zeros(len(part), bool), np.ones(len(part), bool)
        if isinstance(pattern, Pattern) and (not pattern.recording or pattern.points < MOST_AVERAGED):
            is_averaged = ~self.retarded[part]

            def average(some: np.ndarray) -> None:
                results.put(some, self.averaged(some, pattern))

            if is_averaged.any():
                batch.spread(average, part[is_averaged], len(pattern.sequence.loops))
            if not pattern.recording:
                return
            doubtful = ~is_averaged | self._in_doubt(part, pattern, results)

        def follow(places: np.ndarray) -> None:
            for start in range(0, len(places), _ROWS_AT_A_TIME):
                chunk = places[start : start + _ROWS_AT_A_TIME]
                some, found = part[chunk], self.followed(part[chunk])
                taken = ~is_averaged[chunk] | differs(found["cycles"], results["cycles"][some], self._before(some))
                results[some[taken]] = found[taken]

        batch.spread(follow, np.flatnonzero(doubtful), pattern.points)

    def _before(self, part: np.ndarray) -> np.ndarray:
        return np.nan_to_num(self.passed[part], posinf=0)

    def _in_doubt(self, part: np.ndarray, pattern: Pattern, averaged: np.ndarray) -> np.ndarray:
        passed = self.passed[part]
        early = self.remembers[part] & (passed < pattern.lead_in) & (pattern.lead_in > LONG_LEAD_IN)
        return early | (passed + averaged["cycles"][part] < FEW_REPEATS * pattern.cycles_per_repeat)
