"""What many cases share of their loads: one sequence that each stretches, or channels that each weighs."""

from __future__ import annotations

from functools import cached_property, lru_cache
from typing import Literal

import numpy as np

from ..life.design.curves import Spectrum
from ..life.loading import order, rainflow
from ..life.loading.recording import Clock, Recording, face_extremes, of_blocks, recorded, superpose, weighted
from ..life.records import LOAD

Kind = Literal["constant", "counted", "sorted", "ordered"]  # sorted blocks may be a spectrum that has no order
_POINTS_KEPT = 2_500_000  # over all the members of a superposition that are worked on at a time
_COUNTS_KEPT = 4  # for each of them: of its sites and design routes
_ENVELOPE_LEVELS = 32
_CLOCKS_KEPT = 2000


class Counted:
    """The cycles of one stress over a recording, in their order. They are scaled to run from 0 to 1."""

    def __init__(self, recording: Recording, signal: np.ndarray, clock: Clock) -> None:
        self.recording, self._clock, self.cycles_per_repeat = recording, clock, clock.cycles_per_repeat
        self._cycles = cycles = order.count_in_order(signal, recording)
        self.ends = high, low = np.array([signal.max(), signal.min()])
        if high > low:
            self.upper, self.lower = ((signal[each] - low) / (high - low) for each in (cycles.peak, cycles.valley))
            self.counts = cycles.counts
        else:
            self.upper, self.lower, self.counts = np.ones(1), np.zeros(1), np.ones(1)

    @property
    def counted(self) -> Counted:
        return self

    @cached_property
    def spectrum(self) -> np.ndarray:
        """As a pattern's. The shares are of the cycles by which the life is told, so they need not add up to 1."""
        by_range = np.argsort(self.lower - self.upper)
        return np.array([self.upper[by_range], self.lower[by_range], self.counts[by_range] / self.cycles_per_repeat]).T

    @cached_property
    def ranges(self) -> Spectrum:
        return _ranges(self.spectrum)

    def envelope(self) -> rainflow.Sequence:
        """A short sequence that does more harm: each range is rounded up, and hangs from the highest point."""
        levels = np.ceil(_ENVELOPE_LEVELS * (self.upper - self.lower)).astype(np.intp)
        counts = np.bincount(levels, self.counts, _ENVELOPE_LEVELS + 1)[1:]
        lower = 1 - np.arange(1, _ENVELOPE_LEVELS + 1) / _ENVELOPE_LEVELS
        return rainflow.of_cycles(np.column_stack([lower, np.ones(len(lower))]), counts)

    def in_order(self, averaged: np.ndarray, damage: np.ndarray) -> np.ndarray:
        """When the damage of each averaged life is really reached. `damage` is [case, cycle], for one cycle each."""
        repeats = averaged / self.cycles_per_repeat
        period = self.recording.position[-1]
        return self._clock.cycles_at(order.position_after(repeats, period, self._cycles, damage * self.counts))


def _ranges(spectrum: np.ndarray) -> Spectrum:
    upper, lower, shares = spectrum.T
    return Spectrum(upper - lower, shares)


class Pattern:
    """Values from 0 to 1, which each case stretches over its own load."""

    def __init__(self, sequence: rainflow.Sequence, kind: Kind, recording: Recording | None = None) -> None:
        """There is no recording where there is no order: at constant amplitude, or in a table of counted cycles."""
        self.sequence, self.kind, self.recording = sequence, kind, recording
        self.cycles_per_repeat, self.points = sequence.counts.sum(), len(sequence.values)

    @classmethod
    def of_signal(cls, signal: np.ndarray) -> Pattern:
        points = signal[rainflow.turning_points(signal)]
        return cls._in_order(rainflow.repeated(points), "ordered", recorded(points[None]))

    @classmethod
    def of_table(cls, ends: np.ndarray, counts: np.ndarray, is_programme: bool) -> Pattern:
        sequence, steps = rainflow.of_cycles(ends, counts), np.diff(np.ptp(ends, axis=1))
        if not is_programme and rainflow.is_a_count(ends, counts):
            return cls(sequence, "counted")
        is_sorted = np.count_nonzero(steps) > 1 and ((steps >= 0).all() or (steps <= 0).all())
        return cls._in_order(sequence, "sorted" if is_sorted else "ordered", of_blocks(ends, counts))

    @classmethod
    def _in_order(cls, sequence: rainflow.Sequence, kind: Kind, recording: Recording) -> Pattern:
        if np.isin(sequence.values, (0, 1)).all():
            return cls(sequence, "constant")
        values = recording.channels
        return cls(sequence, kind, recording._replace(channels=(values - values.min()) / np.ptp(values)))

    @cached_property
    def spectrum(self) -> np.ndarray:
        return rainflow.spectrum(self.sequence)

    @cached_property
    def ranges(self) -> Spectrum:
        return _ranges(self.spectrum)

    @cached_property
    def counted(self) -> Counted:
        assert self.recording
        return Counted(self.recording, self.recording.channels[0], self.clock)

    @cached_property
    def counter(self) -> order.Counter:
        assert self.recording
        return order.LinearCounter(self.recording)

    @cached_property
    def clock(self) -> Clock:
        assert self.recording
        return Clock(self.recording, np.array([1.0, 0.0]))

    @cached_property
    def lead_in(self) -> float:
        """The cycles before both extremes have first been reached."""
        assert self.recording
        values = self.recording.channels[0]
        return self.clock.cycles_at(self.recording.position[max(values.argmax(), values.argmin())])

    @cached_property
    def loop_of_each_cycle(self) -> np.ndarray:
        """For each of the counted cycles, the loop of the sequence that has its ends."""
        from scipy.spatial import KDTree

        loops = KDTree(np.sort(self.sequence.values[self.sequence.loops], axis=1))
        return loops.query(np.column_stack([self.counted.lower, self.counted.upper]))[1]


CONSTANT = Pattern(rainflow.CONSTANT_AMPLITUDE, "constant")


class Superposition:
    """Channels, and for each member the weights that give its membrane and bending stress in any proportion.

    A member's stresses exist only while it is worked on, so that memory does not grow with the members.
    """

    kind: Kind = "ordered"

    def __init__(self, channels: np.ndarray, weights: np.ndarray) -> None:
        """`weights` is [member, membrane or bending, channel], with one more for a steady part."""
        self.recording, self.weights = recorded(channels), np.ascontiguousarray(weights, float)
        # [member, on the face where bending adds or on the other or at mid-thickness, high or low, membrane or bending]
        self.extremes = np.array([face_extremes(weighted(self.recording, each)) for each in self.weights])
        self.points = channels.shape[1]
        self.kept = int(np.clip(_POINTS_KEPT // self.points, 1, 1000))
        self.counted = lru_cache(_COUNTS_KEPT * self.kept)(self._count)
        self.clock = lru_cache(_CLOCKS_KEPT)(self._clock)
        self.occurring = lru_cache(2 * self.kept)(self._occurring)
        self.cycles_per_repeat = np.array([self.clock(member).cycles_per_repeat for member in range(len(weights))])

    def _clock(self, member: int) -> Clock:
        """It counts the cycles of the surface stress on the face where that has the larger range."""
        one, other = (np.ptp(self.extremes[member, face] @ [1, sign]) for face, sign in enumerate((1, -1)))
        return Clock(self.recording, [1, 1 if one >= other else -1] @ self.weights[member])

    def _occurring(self, member: int, load: bytes) -> order.Occurring:
        """`load` holds the record that scales the member at a site."""
        stresses = superpose(self.recording, self.weights[member], np.frombuffer(load, LOAD).copy()[0])
        return order.Occurring(self.recording, stresses, self.clock(member), order.Counter(self.recording))

    def _count(self, member: int, on_membrane: float, on_bending: float) -> Counted:
        signal = weighted(self.recording, [on_membrane, on_bending] @ self.weights[member])
        return Counted(self.recording, signal, self.clock(member))
