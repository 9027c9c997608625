"""The places where each case can crack. A row is a case, one of its sites, and a sense of its offset."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..fem.section import GeometryError
from ..fem.solution import SiteSolution
from ..study.cases import Cases
from ..study.study import Study
from .geometries import Needed, own_geometries
from .loads import Loads
from .solver import Solver


@dataclass(frozen=True)
class Sites:
    study: Study
    cases: Cases
    solver: Solver
    needed: Needed
    loads: Loads  # of each case, in the joint's frame
    solutions: list[SiteSolution]
    refusals: dict[int, str]  # by geometry: why it has no solution
    case: np.ndarray  # of each row; it never falls
    solution: np.ndarray  # of each row: its index in `solutions`, or -1
    sense: np.ndarray

    def take(self, rows: np.ndarray) -> Sites:
        return replace(self, case=self.case[rows], solution=self.solution[rows], sense=self.sense[rows])

    def in_turns(self) -> Iterator[Sites]:
        """Runs of cases that are so short that a superposed load is still remembered when the next stage needs it."""
        starts = np.flatnonzero(self.loads.superposed)[self.loads.kept :: self.loads.kept]
        if not len(starts):
            yield self
            return
        for mine in np.split(np.arange(len(self.cases)), starts):
            sites = self.take(np.arange(*self.case.searchsorted([mine[0], mine[-1] + 1])))
            needed, loads = replace(self.needed, which=self.needed.which[mine]), self.loads.scaled(mine, 1)
            yield replace(sites, cases=self.cases.take(mine), needed=needed, loads=loads, case=sites.case - mine[0])

    def site_loads(self) -> Loads:
        face = np.array([*(site.face for site in self.solutions), 1])[self.solution]
        return self.loads.at_sites(self.case, face, self.sense)

    def contenders(self) -> Sites:
        """Without the rows that cannot govern, since a twin with the same solution has all of their load and more."""
        if len(self.case) == len(self.cases):
            return self
        place = np.array([*(site.place for site in self.solutions), -1])[self.solution]
        twins = self.case * (np.ptp(place) + 1) + place - place.min()
        (membrane_high, high), (membrane_low, low) = self.site_loads().extremes.transpose(1, 2, 0)
        lead = first_of_each(twins, low - high)[np.unique(twins, return_inverse=True)[1]]
        alike = (high == high[lead]) & (low == low[lead]) & ~self.loads.superposed[self.case]
        # A lesser bending of either sign scales the cycle down, which is harmless while its largest stress is tension.
        adds = np.array([*(bool((site.kt > 0).all()) for site in self.solutions), False])[self.solution]
        tensile = (membrane_high >= np.abs(membrane_low)) & ~self.cases.has("history")[self.case]
        lesser = (np.maximum(np.abs(high), np.abs(low)) <= high[lead]) & (np.abs(high - low) <= (high - low)[lead])
        lesser &= membrane_high > 0  # pure bending that is fully reversed is a tie, which goes to the first site
        covered = (alike | (adds & tensile & lesser)) & ~self._faces_differ_in_design()[self.case]
        return self.take(np.flatnonzero((lead == np.arange(len(lead))) | ~covered))

    def _faces_differ_in_design(self) -> np.ndarray:
        """The cases in which the face with less bending may have the shorter design life.

        A code discounts misalignment and not applied bending.
        """
        return (self.loads.records["bending"] != 0) & self.loads.misaligned


def first_of_each(group: np.ndarray, *keys: np.ndarray) -> np.ndarray:
    """For each group in turn, its row with the least keys, the first key counting most. A tie goes to the first row."""
    if (np.diff(group) > 0).all():
        return np.arange(len(group))
    order = np.lexsort((*keys[::-1], group))
    return order[np.append(True, np.diff(group[order]) != 0)]


def find_sites(study: Study, cases: Cases, solver: Solver) -> Sites:
    """A case with no solution, because its geometry failed or it has none, still gets a row."""
    needed, loads = own_geometries(study, cases), Loads(study, cases)
    solutions: list[SiteSolution] = []
    refusals, first, count = {}, np.full(len(needed.geometries) + 1, -1), np.ones(len(needed.geometries) + 1, int)
    for index, geometry in enumerate(needed.geometries):
        try:
            found = solver.sites(geometry)
        except GeometryError as error:
            refusals[index] = str(error)
            continue
        first[index], count[index] = len(solutions), len(found)
        solutions += found
    senses = np.where(loads.records["offset_factor"] == 0, 1, 2)
    rows_of_case = count[needed.which] * senses
    case = np.repeat(np.arange(len(cases)), rows_of_case)
    site, turned = np.divmod(np.arange(len(case)) - (np.cumsum(rows_of_case) - rows_of_case)[case], senses[case])
    solution = first[needed.which[case]] + site
    return Sites(study, cases, solver, needed, loads, solutions, refusals, case, solution, 1 - 2 * turned)
