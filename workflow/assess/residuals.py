"""The residual stress of each row of a batch, against depth."""

from __future__ import annotations

import numpy as np

from ..fem.solution import SiteSolution
from ..life.growth.intensity import DEEPEST
from ..life.growth.residual import PROFILE_DEPTHS, relaxed, tabulate
from ..life.records import RESIDUAL
from ..materials.conditions import AS_WELDED, FLAWLESS, PROFILES, UNIFORM
from ..study.cases import groups
from ..study.residual_tables import has_residual_table, residual_table
from .batch import Batch

LOWEST_TESTED_RATIO = -0.25  # tests of peened toes go down to R = 0, and this is near enough
_ALONG_CRACK = (np.arange(32) + 0.5) / 32


class Residuals:
    def __init__(self, batch: Batch) -> None:
        self.batch, cases = batch, batch.cases
        self.stress, self.ligament = cases["residual_stress"], batch.gather(lambda site: site.ligament)
        self.depth = np.where(cases.says_word("residual_depth"), self.ligament, cases["residual_depth"])
        self.has_depth = self.depth > 0  # without one, it acts on initiation alone
        uniform = ~cases.has("residual_profile") | (cases["residual_profile"] == batch.study.texts.index(UNIFORM))
        is_real_toe = ~cases.chose("toe_condition", FLAWLESS) & ~batch.at("root")
        at_yield = self.stress >= 0.999 * batch.strengths["yield_strength"]
        self.holds_open = is_real_toe & uniform & at_yield & (self.depth >= DEEPEST * self.ligament)
        # Paris's law does not feel how far a stress that holds the crack open has relaxed.
        unfelt = self.holds_open & cases.chose("growth_law", "paris") & ~cases.chose("retardation", "willenborg")
        # The papers' even stress does not relax, and neither does a root's, which has no uncracked stresses.
        self.is_even = (uniform & ~is_real_toe) | batch.at("root") | unfelt
        self.is_table = has_residual_table(batch.study, cases)
        self.relaxes = ~self.is_even & ((self.stress != 0) | self.is_table)

    def at(self, rows: np.ndarray, depth: np.ndarray) -> np.ndarray:
        """Before any load, at [row, depth]. Below a profile's last point, tension stays and compression ends."""
        study, codes, stress = self.batch.study, self.batch.cases["residual_profile"][rows], np.zeros(depth.shape)
        for part in groups([codes], self.has_depth[rows] | self.is_table[rows]):
            mine = rows[part]
            if self.is_table[mine[0]]:
                profile, scale, reach = residual_table(study, codes[part[0]]), np.ones(1), np.ones(1)
            else:
                profile = PROFILES[study.text(codes[part[0]]) or UNIFORM]
                scale, reach = self.stress[mine, None], self.depth[mine, None]
            values = scale * np.interp(depth[part] / reach, *profile.T)
            stress[part] = np.where(depth[part] / reach > profile[-1, 0], np.maximum(values, 0), values)
        return stress

    def on_element(self, rows: np.ndarray, depth: np.ndarray) -> np.ndarray:
        """For a crack that starts at a depth."""
        varies = self.has_depth[rows] | self.is_table[rows]
        return np.where(varies, self.at(rows, depth[:, None])[:, 0], self.stress[rows])

    def on_notch(self) -> np.ndarray:
        """A crack starts beneath a thin compressive layer, which so counts by its mean over the crack's depth."""
        cases, stress = self.batch.cases, np.array(self.stress)
        fixed = cases.has("initial_crack") & ~cases.says_word("initial_crack")
        rows = np.flatnonzero((self.has_depth | self.is_table) & (stress < 0) & fixed)
        mean = self.at(rows, cases["initial_crack"][rows, None] * _ALONG_CRACK).mean(axis=1)
        stress[rows] = np.where(mean > stress[rows] * (1 - 1e-9), mean, stress[rows])
        self.batch.notes.add(
            (stress > self.stress / 2) & (self.stress < 0),
            "the compression is shallower than initial_crack, and counts only in part: see residual_depth",
        )
        self.batch.notes.add(
            (self.stress != 0) & (self.depth == 0),
            "with no residual_depth, the residual stress acts on strain-life initiation, and not on growth",
        )
        lowest, highest = np.sort(self.batch.loads.extremes.sum(axis=2), axis=1).T
        self.batch.notes.add(
            self.relaxes & (self.stress < 0) & (lowest < LOWEST_TESTED_RATIO * highest) & (highest > 0),
            "no tests back a compressive layer under a reversed load, so this life may be too long",
        )
        self.batch.notes.add(
            cases.chose("toe_condition", AS_WELDED)
            & self.relaxes
            & ~self.holds_open
            & (self.stress > 0)
            & (lowest < 0),
            "the residual stress is not a uniform one at yield through the plate, so compression closes the crack: "
            "this life may be too long for a joint as welded",
        )
        return stress

    def fill(self, cracks: np.ndarray) -> None:
        batch = self.batch
        cracks["residual_stress"] = np.where(self.is_even, self.stress, 0)
        cracks["residual_depth"] = np.nan_to_num(batch.cases["residual_depth"], posinf=np.inf)
        for rows, _, site in batch.by_site(self.relaxes & batch.sound()):
            residual, unit = self._along_path(rows, site)
            ends = batch.loads.extremes[rows] @ unit
            strength = batch.strengths["yield_strength"][rows, None]
            cracks["profile"][rows] = tabulate(relaxed(residual, ends.max(axis=1), ends.min(axis=1), strength))

    def _along_path(self, rows: np.ndarray, site: SiteSolution) -> tuple[np.ndarray, np.ndarray]:
        """At the depths of a profile: the residual stress of each row, and the stress under each unit load."""
        depth = PROFILE_DEPTHS * site.ligament
        unit = np.array([np.interp(depth, site.depth, each) for each in site.path_stress.T])
        return self.at(rows, np.broadcast_to(depth, (len(rows), len(depth)))), unit

    def unrelaxed(self, rows: np.ndarray) -> np.ndarray:
        """For a load that is followed in its order, and relaxes them as it goes."""
        batch, records = self.batch, np.zeros(len(rows), RESIDUAL)
        records["yield_strength"] = np.where(self.relaxes[rows], batch.strengths["yield_strength"][rows], np.nan)
        for part in groups([batch.sites.solution[rows] * 1.0], self.relaxes[rows]):
            records["stress"][part], unit = self._along_path(rows[part], batch.site(rows[part[0]])[1])
            records["membrane"][part], records["bending"][part] = np.nan_to_num(unit)
        return records
