"""Join the two stages of life at each site, and find the site that governs each case."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ..life.initiation.minimum_life import least_life_depth
from ..life.records import GROWN, INITIATED, Outcome
from .batch import Batch
from .initiation import Initiation, MicroElements
from .limits import judge
from .loads import combine
from .propagation import Propagation
from .residuals import Residuals
from .sites import first_of_each

CLOSE_BEHIND = 0.5  # of the propagation life: more than the shape of a crack is worth
SHALLOWEST = 1e-3  # mm: the search for the initiation length starts here


def _blank(count: int, record: np.dtype) -> np.ndarray:
    records = np.zeros(count, record)
    for name in (record.names or ())[:-1]:
        records[name] = np.nan
    return records


class Lives:
    def __init__(self, batch: Batch, every_site: bool = False, initiated: np.ndarray | None = None) -> None:
        """Without `every_site`, a plain face that cannot govern is given an endless life.

        `initiated` holds the initiation at each notch root, where that is known already.
        """
        self.batch, cases = batch, batch.cases
        residuals = Residuals(batch)
        self.initiation, self.propagation = Initiation(batch, residuals), Propagation(batch, residuals)
        self.started, self.grown = _blank(len(batch), INITIATED), _blank(len(batch), GROWN)
        self.initiated = _blank(len(batch), INITIATED) if initiated is None else initiated
        self.sought = cases.says_word("initial_crack")
        self.length = np.where(self.sought, np.nan, cases["initial_crack"])
        self.kf_micro_element = np.full(len(batch), np.nan)
        too_deep = np.where(self.sought, SHALLOWEST, self.length) >= self.propagation.cracks["final"]
        batch.failures.add(too_deep, "initial_crack is as deep as final_crack or deeper, so there is nothing to grow")
        too_deep = cases["flaw_depth"] >= self.propagation.cracks["final"]
        batch.failures.add(too_deep, "flaw_depth is as deep as final_crack or deeper, so the joint counts as failed")
        # The crack from which propagation starts, and whether it is the flaw that got there first.
        self.first_depth, self.first_aspect = np.full(len(batch), np.nan), np.array(cases["aspect_ratio"])
        self.by_flaw, self.clear_of_threshold = batch.at("root"), np.zeros(len(batch), bool)

        may_wait = batch.at("plain_face") & cases.chose("initiation", "strain_life") & ~self.sought & (not every_site)
        self._assess(~may_wait)
        if may_wait.any():
            outlived = self._starts_too_late(may_wait & batch.sound())
            self.started["cycles"][outlived] = self.grown["cycles"][outlived] = np.inf
            self._assess(may_wait & ~outlived)
        judge(batch, self.initiation, self.propagation, self.started, self.grown)

    @property
    def total(self) -> np.ndarray:
        return self.started["cycles"] + self.grown["cycles"]

    def _assess(self, among: np.ndarray) -> None:
        batch = self.batch
        self.started["cycles"][batch.at("root")] = 0  # a slit is a crack already
        rows = np.flatnonzero(among & batch.sound() & ~self.sought & ~batch.at("root"))
        unknown = rows[np.isnan(self.initiated["cycles"][rows])]
        self.initiated[unknown] = self.initiation.lives(unknown)
        self.started[rows] = self.initiated[rows]
        if (sought := among & batch.sound() & self.sought).any():
            self._find_least_life(MicroElements(self.initiation, sought))
        rows = np.flatnonzero(among & batch.sound() & (batch.geometry >= 0))
        self.first_depth[rows] = np.fmax(self.length, batch.cases["flaw_depth"])[rows]
        flawed = rows[batch.cases["flaw_depth"][rows] > 0]
        by_strain_life = self.started["cycles"][flawed]
        self._grow_flaws(flawed)
        self.grown[rows] = self.propagated(rows)
        self._let_overtake(flawed, by_strain_life)
        self.grown["cycles"][batch.geometry < 0] = 0

    def _grow_flaws(self, rows: np.ndarray) -> None:
        """The flaw grows to the initiation length while strain-life starts its own crack, and the sooner wins."""
        flaw, cycles = self.batch.cases["flaw_depth"][rows], np.zeros(len(rows))
        short = flaw < self.length[rows]
        grown = self.propagation.lives(rows[short], cycles[short], flaw[short], self.length[rows[short]])
        cycles[short], self.clear_of_threshold[rows[short]] = grown["cycles"], grown["scaled"]
        self.by_flaw[rows] = cycles <= self.started["cycles"][rows]
        self.started["cycles"][rows] = np.minimum(cycles, self.started["cycles"][rows])
        first = self.by_flaw[rows[short]] & (grown["outcome"] == Outcome.DONE) & ~np.isnan(grown["half_length"])
        self.first_aspect[rows[short][first]] = (grown["depth"] / grown["half_length"])[first]

    def _let_overtake(self, rows: np.ndarray, by_strain_life: np.ndarray) -> None:
        """A flaw gets rounder as it grows, so the flatter crack of strain-life can start later and still fail first."""
        aspect, started, grown = self.batch.cases["aspect_ratio"], self.started["cycles"], self.grown["cycles"]
        is_close = by_strain_life < started[rows] + CLOSE_BEHIND * grown[rows]
        rivalled = is_close & (self.first_aspect[rows] > aspect[rows])
        rows, later = rows[rivalled], by_strain_life[rivalled]
        rival = self.propagation.lives(rows, later, self.first_depth[rows], None, aspect[rows])
        rival["cycles"] += later - started[rows]
        wins = rival["cycles"] < grown[rows]
        self.grown[rows[wins]] = rival[wins]

    def propagated(self, rows: np.ndarray, final: np.ndarray | None = None) -> np.ndarray:
        """A flaw that remembers overloads is grown from its start again, so that it keeps that memory."""
        cases, started = self.batch.cases, self.started["cycles"][rows]
        again = self.propagation.retarded[rows] & self.by_flaw[rows] & (started > 0) & np.isfinite(started)
        depth = np.where(again, cases["flaw_depth"][rows], self.first_depth[rows])
        aspect = np.where(again, cases["aspect_ratio"][rows], self.first_aspect[rows])
        grown = self.propagation.lives(rows, np.where(again, 0, started), depth, final, aspect)
        grown["cycles"][again] = np.maximum(grown["cycles"][again] - started[again], 0)
        return grown

    def _starts_too_late(self, among: np.ndarray) -> np.ndarray:
        """Where the joint has failed at another site before a crack can start here."""
        rows, late = np.flatnonzero(among), np.zeros(len(among), bool)
        late[rows] = self.initiation.lower_bound(rows) > self.batch.least(self.total)[self.batch.sites.case[rows]]
        return late

    @cached_property
    def governing(self) -> np.ndarray:
        """The row of each case whose life is the case's."""
        return self.worst(self.batch.sites.case)

    @cached_property
    def worst_toe(self) -> np.ndarray:
        """The row of each case's worst toe, or of its notch."""
        return self.worst(self.batch.sites.case, self.batch.at("plain_face", "root"))

    def worst(self, group: np.ndarray, *first: np.ndarray) -> np.ndarray:
        """The worst row of each group, after the keys in `first`. A site that failed is worse than any life.

        Among run-outs, the crack that starts first is the worst, and then the largest range.
        """
        batch = self.batch
        started = np.where(batch.at("root"), np.inf, self.started["cycles"])  # so that a tie goes to a toe
        endless_range = np.where(np.isinf(started), np.abs(batch.loads.ranges.sum(axis=1)), 0)
        return first_of_each(group, *first, batch.sound(), self.total, started, -endless_range, batch.kind)

    def _find_least_life(self, elements: MicroElements) -> None:
        batch, rows = self.batch, elements.rows
        if not len(rows):
            return
        deepest = self.propagation.cracks["final"][rows]

        def total(depth: np.ndarray) -> np.ndarray:
            started = elements.lives(depth)["cycles"]
            return started + self.propagation.lives(rows, started, depth)["cycles"]

        depth = least_life_depth(total, np.full(len(rows), SHALLOWEST), deepest)
        self.length[rows], self.started[rows] = depth, elements.lives(depth)
        notches, ranges = elements.notches(depth), batch.loads.ranges[rows]
        local = (
            combine(np.column_stack([notches["kf_membrane"], notches["kf_bending"]]), ranges) * notches["range_factor"]
        )
        with np.errstate(divide="ignore", invalid="ignore"):
            self.kf_micro_element[rows] = local / ranges.sum(axis=1)
        batch.notes.add(
            rows[depth > 0.999 * deepest], "the least life is at final_crack: no shallower crack grows fast enough"
        )

    def columns(self) -> dict[str, np.ndarray]:
        sound, started, grown = self.batch.sound(), self.started, self.grown
        total, cases = self.total, self.batch.cases
        with np.errstate(invalid="ignore"):
            columns = {
                "kf_micro_element": self.kf_micro_element,
                "local_stress_amplitude_mpa": started["stress_amplitude"],
                "local_strain_amplitude": started["strain_amplitude"],
                "local_mean_stress_mpa": started["mean_stress"],
                "initiation_length_mm": self.length,
                "end_crack_mm": grown["depth"],
                "end_aspect_ratio": grown["depth"] / grown["half_length"],
                "initiation_cycles": started["cycles"],
                "propagation_cycles": grown["cycles"],
                "total_cycles": total,
                "total_repeats": total / self.batch.loads.cycles_per_repeat(),
                "initiation_fraction": np.where(np.isfinite(total), started["cycles"] / total, np.nan),
                "total_over_measured": np.where(
                    cases["measured_runout"] == 1, np.nan, total / cases["measured_total_cycles"]
                ),
            }
        return {name: np.where(sound, values, np.nan) for name, values in columns.items()}
