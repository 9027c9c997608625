"""The constants of each row's law of growth."""

from __future__ import annotations

import numpy as np

from ..life.growth.two_stage import LARGEST_YIELD_STRENGTH
from ..life.records import GROWTH_LAW
from ..materials.conditions import FLAWLESS
from ..materials.constants import USUAL
from ..materials.estimates import WELDED_THRESHOLD, stiffness
from .batch import Batch

THRESHOLD_SLOPE = 0.85  # of a material's own threshold, which is that at R = 0 (Chen and Lawrence 1979, after Barsom)


def growth_laws(batch: Batch) -> np.ndarray:
    cases, laws = batch.cases, batch.constants(GROWTH_LAW, "propagation_material")
    for rows, material, constants, estimated in batch.study.material_groups(cases, "propagation_material"):
        laws["threshold_slope"][rows] = 0 if "threshold" in estimated else THRESHOLD_SLOPE
        laws["flaw_threshold"][rows] = WELDED_THRESHOLD * stiffness(constants, material.family)
    for name, value in USUAL.items():
        laws[name][np.isnan(laws[name])] = value
    has_flaws = ~cases.chose("toe_condition", FLAWLESS) | (cases["flaw_depth"] > 0) | batch.at("root")
    laws["flaw_threshold"][~has_flaws] = np.inf
    batch.notes.add(
        cases["material_threshold"] > laws["flaw_threshold"],
        "material_threshold is a long crack's, and counts only where it is below the threshold of a weld's flaw",
    )
    laws["welded"], laws["environment"] = has_flaws & ~batch.at("plain_face", "notch"), cases["environment"]

    if (two_stage := cases.chose("growth_law", "two_stage")).any():
        laws["threshold"][two_stage] = cases["material_threshold"][two_stage]  # the law has its own
        too_strong = laws["yield_strength"] > LARGEST_YIELD_STRENGTH[cases["environment"].astype(np.intp)]
        batch.notes.add(
            two_stage & too_strong, "two_stage is for yield strengths up to 700 MPa in air, and 600 MPa in sea water"
        )
    return laws
