"""How far a best-estimate life can be trusted: its band, and a warning where the papers' model overrates a weld."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..materials.conditions import CONDITIONS, FLAWLESS
from ..study.resolve.condition import is_steel
from .batch import Batch
from .lives import Lives

SHORTEST_NEAR_THRESHOLD = 5e5  # cycles, in which a crack at the threshold grows by about 0.01 mm
DEVIATIONS = 2.0  # either side of the life: 97.7 and 2.3 % outlive the ends of the band
PLAUSIBLE_OVER_DESIGN = 20
LONGEST_FINITE_DESIGN_LIFE = 1e7


def _without_threshold(lives: Lives, rows: np.ndarray) -> np.ndarray:
    sites = lives.batch.sites
    cases = sites.cases.take(np.arange(len(sites.cases)))
    cases.put("material_threshold", np.ones(len(cases), bool), 0.0)
    batch = Batch(replace(sites, cases=cases).take(rows), lives.batch.threads)
    return Lives(batch, every_site=True, initiated=lives.initiated[rows]).total


def _lowest(lives: Lives, total: np.ndarray, among: np.ndarray) -> np.ndarray:
    """Tests show no fatigue limit that is safe, so the lower life is found with no threshold, at toes and roots."""
    batch, lowest = lives.batch, total.copy()
    long = (among & (total > SHORTEST_NEAR_THRESHOLD))[batch.sites.case]
    slowed = ~(lives.clear_of_threshold & np.isfinite(lives.total)) & ~batch.at("plain_face")
    if len(rows := np.flatnonzero(long & slowed)):
        np.fmin.at(lowest, batch.sites.case[rows], _without_threshold(lives, rows))
    return lowest


def band_columns(lives: Lives, total: np.ndarray) -> dict[str, np.ndarray]:
    """For each case."""
    batch, governing = lives.batch, lives.governing
    cases = batch.sites.cases
    scatter = np.array([condition.scatter for condition in CONDITIONS.values()])[cases["toe_condition"].astype(np.intp)]
    banded = ~cases.chose("toe_condition", FLAWLESS)

    def leave_out(untested: np.ndarray, what: str) -> None:
        batch.notes.add(governing[untested & banded], f"no tests back the life of {what}, so it has no band")
        banded[untested] = False

    leave_out(np.isnan(scatter), "this toe_condition")
    leave_out(~is_steel(batch.study, cases), "this metal")
    leave_out(batch.at("root")[governing], "a root")
    leave_out(~cases.chose("environment", "air"), "a joint in sea water")
    leave_out(cases["flaw_depth"] == 0, "a toe with no flaw")
    lowest = _lowest(lives, total, banded)
    leave_out(batch.at("plain_face")[governing] & (lowest == total) & np.isfinite(total), "a plain face")
    batch.notes.add(
        governing[banded & np.isinf(lowest) & batch.loads.ranges[governing].any(axis=1)],
        "compression keeps the crack closed, so lower_cycles is endless too: no tests back that; see the design life",
    )
    spread = np.where(banded, 10 ** (DEVIATIONS * scatter), np.nan)
    return {"lower_cycles": lowest / spread, "upper_cycles": total * spread}


def doubt_flawless(lives: Lives, total: np.ndarray, design: np.ndarray) -> None:
    """`design` is each case's hot-spot design life."""
    batch = lives.batch
    too_long = np.where(np.isinf(total), design < LONGEST_FINITE_DESIGN_LIFE, total > PLAUSIBLE_OVER_DESIGN * design)
    batch.notes.add(
        lives.governing[too_long & batch.sites.cases.chose("toe_condition", FLAWLESS)],
        f"this is over {PLAUSIBLE_OVER_DESIGN} times the hot-spot design life, which is implausible for a real weld: "
        "the toe is taken as flawless, so set toe_condition to as_welded",
    )
