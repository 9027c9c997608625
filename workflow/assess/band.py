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
    return Lives(Batch(replace(sites, cases=cases).take(rows), lives.batch.threads), every_site=True).total


def band_columns(lives: Lives, total: np.ndarray) -> dict[str, np.ndarray]:
    """For each case. Tests show no fatigue limit that is safe, so the lower life is found with no threshold."""
    batch, governing = lives.batch, lives.governing
    cases = batch.sites.cases
    scatter = np.array([condition.scatter for condition in CONDITIONS.values()])[cases["toe_condition"].astype(np.intp)]
    is_real = ~cases.chose("toe_condition", FLAWLESS)
    for untested, what in (
        (np.isnan(scatter), "this toe_condition"),
        (~is_steel(batch.study, cases), "this metal"),
        (batch.at("root")[governing], "a root"),
        (~cases.chose("environment", "air"), "a joint in sea water"),
        (cases["flaw_depth"] == 0, "a toe with no flaw"),
    ):
        batch.notes.add(governing[untested & is_real], f"no tests back the life of {what}, so it has no band")
        scatter, is_real = np.where(untested, np.nan, scatter), is_real & ~untested
    lowest, toes = total.copy(), lives.worst_toe
    slowed = is_real & (total > SHORTEST_NEAR_THRESHOLD) & ~(lives.clear_of_threshold[toes] & np.isfinite(total))
    if slowed.any():
        lowest[slowed] = np.minimum(_without_threshold(lives, toes[slowed]), total[slowed])
    spread = 10 ** (DEVIATIONS * scatter)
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
