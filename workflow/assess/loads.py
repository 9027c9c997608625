"""The loads of a run of cases, as the kernels take them."""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterator

import numpy as np

from ..life.loading import rainflow
from ..life.loading.nominal import extremes, misalignment_factors
from ..life.loading.order import Counter, Occurring
from ..life.loading.recording import extremes_by, superpose
from ..life.records import LOAD
from ..study.cases import Cases, groups
from ..study.study import Study
from .histories import several_channels, single_channels
from .patterns import CONSTANT, Pattern, Superposition


class Loads:
    """Of a `superposed` load, the record's ends are those of the membrane stress, and its factors scale the weights."""

    def __init__(self, study: Study, cases: Cases) -> None:
        self.records = records = np.zeros(len(cases), LOAD)
        self.patterns: list[Pattern | Superposition] = [CONSTANT]
        self.initiated: dict[tuple, tuple] = {}  # the lives that were found by following these loads or their copies
        self.pattern, self.member = np.zeros(len(cases)), np.full(len(cases), -1)
        self._per_repeat, ratio = np.full(len(cases), np.nan), cases["stress_ratio"]
        records["membrane"], records["bending"] = cases["stress_range"], cases["bending_range"]
        records["high"], records["low"] = 1 / (1 - ratio), ratio / (1 - ratio)
        if cases.has("history").any():
            for rows, pattern, ends in single_channels(study, cases):
                self._add(rows, pattern, ends, pattern.cycles_per_repeat)
            for rows, channels, member in several_channels(study, cases):
                self._add(rows, channels, channels.extremes[member, 2, :, 0].T, channels.cycles_per_repeat[member])
                self.member[rows], records["bending"][rows] = member, 1

        if "offset" in cases.columns or "distortion_angle" in cases.columns:
            factors = misalignment_factors(
                cases["offset"],
                np.radians(cases["distortion_angle"]),
                cases["span"],
                cases.chose("end_condition", "pinned"),
                cases["thickness"],
                study.constants(cases, ("elastic_modulus",))["elastic_modulus"],
            )
            records["offset_factor"], records["kink_factor"], records["straightening"] = np.nan_to_num(factors)

        self._find_extremes()

    def _add(self, rows: np.ndarray, pattern: Pattern | Superposition, ends: np.ndarray, cycles: np.ndarray) -> None:
        self.pattern[rows], self._per_repeat[rows] = len(self.patterns), cycles
        self.patterns.append(pattern)
        for name, values in zip(("membrane", "bending", "high", "low"), (1, 0, *ends), strict=True):
            self.records[name][rows] = values

    def _take(self, rows: np.ndarray) -> Loads:
        loads = copy.copy(self)
        loads.records, loads.pattern = self.records.take(rows), self.pattern[rows]
        loads.member, loads._per_repeat = self.member[rows], self._per_repeat[rows]
        return loads

    def at_sites(self, rows: np.ndarray, face: np.ndarray | int, sense: np.ndarray | int) -> Loads:
        """The loads of some cases as their sites feel them. An offset bends the two sides of a weld in each `sense`."""
        loads = self._take(rows)
        loads.records["bending"] *= face
        loads.records["kink_factor"] *= face
        loads.records["offset_factor"] = sense * np.abs(loads.records["offset_factor"])
        loads._find_extremes()
        return loads

    def scaled(self, rows: np.ndarray, scale: np.ndarray | float) -> Loads:
        """A multiple of the whole load of some rows, with its mean."""
        loads = self._take(rows)
        loads.records["membrane"] *= scale
        loads.records["bending"] *= scale
        loads._find_extremes()
        return loads

    def _find_extremes(self) -> None:
        records, self.superposed = self.records, self.member >= 0
        self.extremes = extremes(records)  # [case, high or low, membrane or bending]
        self.membrane_range, bending = (self.extremes[:, 0] - self.extremes[:, 1]).T
        self.misaligned = (records["offset_factor"] != 0) | (records["kink_factor"] != 0)
        applied = records["bending"] * (records["high"] - records["low"])
        self.misalignment, self.buckled = np.where(self.misaligned, bending - applied, 0), np.isnan(bending)
        for rows, ends in self._surface_extremes():
            of_membrane = records[rows]
            of_membrane["membrane"], of_membrane["bending"] = 1, 0
            of_membrane["high"], of_membrane["low"] = ends[..., 0].T
            self.extremes[rows] = extremes(of_membrane) + ends * [0, 1]
        self.ranges = self.extremes[:, 0] - self.extremes[:, 1]

    def _surface_extremes(self) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """A superposed load's `extremes` are at those of the applied stress on the site's face."""
        for rows in groups([self.pattern], self.superposed):
            pattern = self.patterns[int(self.pattern[rows[0]])]
            assert isinstance(pattern, Superposition)
            scales = np.column_stack([self.records["membrane"][rows], self.records["bending"][rows]])
            yield rows, pattern.extremes[self.member[rows], (scales[:, 1] < 0) * 1] * scales[:, None]

    def applied_extremes(self) -> np.ndarray:
        """As `extremes`, without the bending that misalignment adds."""
        records = self.records
        ends = np.column_stack([records["high"], records["low"]])
        applied = np.stack([ends * records["membrane"][:, None], ends * records["bending"][:, None]], axis=-1)
        for rows, ends in self._surface_extremes():
            applied[rows] = ends
        return applied

    def extremes_of(self, factors: np.ndarray) -> np.ndarray:
        """As `extremes`, at those of the stress that the factors give, which under several channels are its own."""
        if not self.superposed.any():
            return self.extremes
        found, factors = self.extremes.copy(), np.broadcast_to(factors, self.ranges.shape).astype(float)
        is_own = np.isfinite(factors).all(axis=1) & ((factors[:, 0] != factors[:, 1]) | self.misaligned)
        for row in np.flatnonzero(self.superposed & is_own & ~self.buckled).tolist():
            found[row] = extremes_by(factors[row], self.occurring(row).stresses)
        return found

    def ranges_of(self, factors: np.ndarray) -> np.ndarray:
        """The membrane and bending range of the largest cycle of the stress that the factors give."""
        ends = self.extremes_of(factors)
        return ends[:, 0] - ends[:, 1]

    def widest(self, rows: np.ndarray, candidates: np.ndarray) -> np.ndarray:
        """As `ranges`, of the largest cycle among stresses whose factors are [candidate, membrane or bending]."""
        ranges = self.ranges[rows]
        for i in np.flatnonzero(self.superposed[rows] & ~self.buckled[rows]):
            stresses = self.occurring(rows[i]).stresses
            high, low = extremes_by(max(candidates, key=lambda each: np.ptp(each @ stresses)), stresses)
            ranges[i] = high - low if high[0] >= low[0] else low - high
        return ranges

    def by_pattern(self, rows: np.ndarray, *also: np.ndarray) -> Iterator[tuple[np.ndarray, Pattern | Superposition]]:
        """Positions in `rows` that share a pattern, and the values of the other columns."""
        for part in groups([each[rows] for each in (self.pattern, *also)], np.ones(len(rows), bool)):
            yield part, self.patterns[int(self.pattern[rows[part[0]]])]

    @property
    def kept(self) -> int:
        """For how many superposed rows the stresses and their counts are remembered."""
        return min((each.kept for each in self.patterns if isinstance(each, Superposition)), default=len(self.records))

    def in_turns(self, rows: np.ndarray, among: np.ndarray) -> Iterator[np.ndarray]:
        """Positions in `rows`, in parts whose counted cycles are all remembered at once."""
        plain, superposed = (np.flatnonzero(among & (self.superposed[rows] == each)) for each in (False, True))
        yield from filter(len, [plain, *np.array_split(superposed, len(superposed) // self.kept + 1)])

    def occurring(self, row: int) -> Occurring:
        """Of a row whose load has an order."""
        pattern, record, member = self.patterns[int(self.pattern[row])], self.records[row], int(self.member[row])
        if isinstance(pattern, Superposition):
            return pattern.occurring(member, record.tobytes())
        assert pattern.recording
        weights = np.array([[record["high"] - record["low"], record["low"]], [0, 0]])
        counter = Counter(pattern.recording) if record["kink_factor"] else pattern.counter  # a kink is not linear
        return Occurring(pattern.recording, superpose(pattern.recording, weights, record), pattern.clock, counter)

    def as_sequence(self, row: int, on_bending: float) -> tuple[rainflow.Sequence, np.ndarray]:
        """With its record. Several channels become one membrane stress, with so much of the bending added to it."""
        pattern, record = self.patterns[int(self.pattern[row])], self.records[[row]]
        if isinstance(pattern, Pattern):
            return pattern.sequence, record
        membrane, bending = self.occurring(row).stresses
        signal, record = membrane + on_bending * bending, np.zeros(1, LOAD)
        record["membrane"], record["high"], record["low"] = 1, signal.max(), signal.min()
        return rainflow.repeated(signal), record

    def cycles_per_repeat(self) -> np.ndarray:
        return self._per_repeat

    def of_pattern(self, quality: Callable[[Pattern | Superposition], bool]) -> np.ndarray:
        return np.array([quality(each) for each in self.patterns])[self.pattern.astype(np.intp)]


def combine(factors: np.ndarray, stresses: np.ndarray) -> np.ndarray:
    """Membrane plus bending, each times its factor. A joint that takes no bending has no factor for it."""
    return factors[..., 0] * stresses[..., 0] + np.where(stresses[..., 1] == 0, 0, factors[..., 1] * stresses[..., 1])
