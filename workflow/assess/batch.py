"""A run of cases with their notch solutions, materials and loads: the input of both stages of life."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property
from typing import Any

import numpy as np

from ..fem.section import GeometryError
from ..fem.solution import NotchSolution
from ..joints import Geometry
from ..life.initiation.notch_factor import SENSITIVITY, notch_factor
from ..study.cases import Cases, groups
from ..study.study import Study
from .geometries import notch_lengths, own_geometries
from .loads import Loads
from .messages import Messages
from .solver import Solver

ROWS_PER_THREAD = 2_000


class Batch:
    def __init__(self, study: Study, cases: Cases, solver: Solver, threads: int = 1) -> None:
        self.study, self.cases, self.solver, self.threads = study, cases, solver, threads
        self.failures, self.notes = Messages(len(cases)), Messages(len(cases))
        self.loads = Loads(study, cases)
        self.failures.add(self.loads.buckled, "the compression buckles the misaligned plate over its span")

        self.needed = own_geometries(study, cases)
        self.solutions: list[NotchSolution | None] = [None] * len(self.needed.geometries)
        for rows in groups([self.needed.which * 1.0], self.needed.which >= 0):
            index = self.needed.which[rows[0]]
            try:
                self.solutions[index] = solution = solver.notch(self.needed.geometries[index])
                self.notes.add(rows, "; ".join(solution.notes))
            except GeometryError as error:
                self.failures.add(rows, str(error))

        given = self.needed.which < 0
        self.kt = np.where(
            given[:, None], np.column_stack([cases["kt"], cases["kt_in_bending"]]), self.gather(lambda s: s.kt, 2)
        )
        self.radius = self.gather(lambda solution: solution.toe_radius)
        self.radius = np.where(
            np.isnan(self.radius) & np.isfinite(cases["toe_radius"]), cases["toe_radius"], self.radius
        )
        self.kf, lengths = np.column_stack([cases["kf"], cases["kf"]]), notch_lengths(study, cases)
        for rule in SENSITIVITY:
            rows = cases.chose("notch_factor", rule) & ~cases.has("kf")
            self.kf[rows] = notch_factor(rule, lengths[rows, None], self.kt[rows], self.radius[rows, None])

    def __len__(self) -> int:
        return len(self.cases)

    def sound(self) -> np.ndarray:
        """The cases that have not failed so far."""
        return ~self.failures.present()

    def gather(self, read: Callable[[NotchSolution], Any], *shape: int) -> np.ndarray:
        """A value of each case's notch solution, NaN where there is none."""
        values = np.full((len(self.solutions) + 1, *shape), np.nan)
        for index, solution in enumerate(self.solutions):
            if solution is not None:
                values[index] = read(solution)
        return values[self.needed.which]

    def by_geometry(self, among: np.ndarray, *also: np.ndarray) -> Iterator[tuple[np.ndarray, Geometry, NotchSolution]]:
        """Rows that share a solved geometry, and the values of the other columns."""
        for rows in groups([self.needed.which * 1.0, *also], among & (self.needed.which >= 0)):
            index = self.needed.which[rows[0]]
            if (solution := self.solutions[index]) is not None:
                yield rows, self.needed.geometries[index], solution

    @cached_property
    def strengths(self) -> np.ndarray:
        return self.study.constants(self.cases, ("yield_strength", "tensile_strength"))

    def constants(self, record: np.dtype, which: str = "material") -> np.ndarray:
        return self.study.constants(self.cases, record.names or (), which)

    def spread(self, work: Callable[[np.ndarray], None], rows: np.ndarray) -> None:
        """Do the work on parts of the rows, in threads where that pays. The kernels release the GIL."""
        parts = min(4 * self.threads, len(rows) // ROWS_PER_THREAD)
        if self.threads == 1 or parts < 2:
            work(rows)
        else:
            with ThreadPoolExecutor(self.threads) as pool:
                list(pool.map(work, np.array_split(rows, parts)))
