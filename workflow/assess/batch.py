"""Rows of sites with their solutions, materials and loads: the input of both stages of life."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property
from typing import Any

import numpy as np

from ..fem.solution import SITE_KINDS, TOES, SiteSolution
from ..joints import Geometry
from ..materials.conditions import FLAWLESS
from ..study.cases import groups
from .messages import Messages
from .notch_factors import notch_factors, worst_notch_factors
from .root_fields import leave_the_toe_for_the_root, take_mean_growth
from .sites import Sites

ROWS_PER_THREAD = 2_000


class Batch:
    """Every array has a row for each row of `sites`, and `cases` holds the fields as they apply at that site."""

    def __init__(self, sites: Sites, threads: int = 1) -> None:
        self.sites, self.study, self.solver, self.threads = sites, sites.study, sites.solver, threads
        self.cases = cases = sites.cases.take(sites.case)
        self.geometry = sites.needed.which[sites.case]  # the index in `sites.needed.geometries`, or -1
        self.loads = sites.site_loads()
        self.failures, self.notes = Messages(len(cases)), Messages(len(cases))
        self.failures.add(self.loads.buckled, "the compression buckles the misaligned plate over its span")
        for index, reason in sites.refusals.items():
            self.failures.add(self.geometry == index, reason)
        for text, where in cases.notes.items():
            self.notes.add(where, text)
        for rows, _, site in self.by_site(self.gather(lambda site: len(site.notes)) > 0):
            self.notes.add(rows, "; ".join(site.notes))

        given = self.geometry < 0
        kind = np.nan_to_num(self.gather(lambda site: SITE_KINDS.index(site.kind)))
        self.kind = np.where(given, SITE_KINDS.index("notch"), kind)
        given_kt = np.column_stack([cases["kt"], cases["kt_in_bending"]])
        self.kt = np.where(given[:, None], given_kt, self.gather(lambda site: site.kt, 2))
        radius = self.gather(lambda site: site.toe_radius)
        self.radius = np.where(np.isnan(radius) & np.isfinite(cases["toe_radius"]), cases["toe_radius"], radius)
        self.kf = notch_factors(self.study, cases, self.kt, self.radius)
        self._bound_sharp_toes()
        self._leave_out_the_toe(self.at("plain_face"))
        if (root := self.at("root")).any():
            lengths = self.gather(lambda site: site.crack_lengths, 2)
            leave_the_toe_for_the_root(cases, root, lengths, self.loads, self.strengths["yield_strength"], self.notes)
            take_mean_growth(self.study, cases, root, self.notes)

    def _bound_sharp_toes(self) -> None:
        """Below the worst radius K_f falls by its formula, which only the papers' model takes at its word."""
        angle = self.gather(lambda site: site.flank_angle)
        among = self.at(*TOES) & ~self.cases.says_word("toe_radius")
        worst = worst_notch_factors(self.study, self.cases, self.kt, self.radius, angle, among)
        bounded = ~self.cases.chose("toe_condition", FLAWLESS) & (worst[:, 0] > self.kf[:, 0])
        self.kf[bounded] = worst[bounded]
        self.notes.add(
            worst[:, 0] > 1.02 * self.kf[:, 0],
            "toe_radius is below the worst radius, where a sharper toe lives longer only by the K_f formula",
        )

    def _leave_out_the_toe(self, plain: np.ndarray) -> None:
        cases = self.cases
        cases.put("residual_stress", plain, 0.0)
        for name in ("flaw_depth", "flaw_spacing", "residual_profile"):
            cases.clear(name, plain)
        # With no notch, the elasto-plastic solution is the plastic nominal strain.
        plastic = plain & cases.chose("depth_stress", "elasto_plastic")
        cases.choose("depth_stress", plastic, "neuber")
        cases.choose("plastic_nominal", plastic, "true")

    def __len__(self) -> int:
        return len(self.cases)

    def at(self, *kinds: str) -> np.ndarray:
        return np.logical_or.reduce([self.kind == SITE_KINDS.index(kind) for kind in kinds])

    def sound(self) -> np.ndarray:
        """The rows that have not failed so far."""
        return ~self.failures.present()

    def least(self, values: np.ndarray) -> np.ndarray:
        """For each case, the least value among its rows that have one."""
        return np.fmin.reduceat(values, np.flatnonzero(np.diff(self.sites.case, prepend=-1)))

    def gather(self, read: Callable[[SiteSolution], Any], *shape: int) -> np.ndarray:
        """A value of each row's solution, NaN where there is none."""
        values = np.full((len(self.sites.solutions) + 1, *shape), np.nan)
        for index, solution in enumerate(self.sites.solutions):
            values[index] = read(solution)
        return values[self.sites.solution]

    def site(self, row: int) -> tuple[Geometry, SiteSolution]:
        return self.sites.needed.geometries[self.geometry[row]], self.sites.solutions[self.sites.solution[row]]

    def by_site(self, among: np.ndarray, *also: np.ndarray) -> Iterator[tuple[np.ndarray, Geometry, SiteSolution]]:
        """Rows that share a solution, and the values of the other columns."""
        for rows in groups([self.sites.solution * 1.0, *also], among & (self.sites.solution >= 0)):
            yield rows, *self.site(rows[0])

    @cached_property
    def strengths(self) -> np.ndarray:
        return self.study.constants(self.cases, ("yield_strength", "tensile_strength"))

    def constants(self, record: np.dtype, which: str = "material") -> np.ndarray:
        return self.study.constants(self.cases, record.names or (), which)

    def spread(self, work: Callable[[np.ndarray], None], rows: np.ndarray, cycles: int = 1) -> None:
        """Do the work on parts of the rows, in threads where that pays. Each row has so many `cycles` to sum."""
        parts = min(4 * self.threads, len(rows), len(rows) * cycles // ROWS_PER_THREAD)
        if self.threads == 1 or parts < 2:
            work(rows)
        else:
            with ThreadPoolExecutor(self.threads) as pool:
                list(pool.map(work, np.array_split(rows, parts)))
