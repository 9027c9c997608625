"""The fields of a case as they apply at a root, which those that describe the toe's crack do not reach."""

from __future__ import annotations

import numpy as np

from ..design_codes.model import TREATED
from ..field_types import WORD
from ..materials.conditions import CONDITIONS
from ..study.cases import Cases
from .messages import Messages


def _residual_over_yield(cases: Cases) -> np.ndarray:
    """Heat treatment lowers the tension of the whole joint. No other condition of the toe reaches the root."""
    at_toe = np.array([condition.residual_stress_over_yield for condition in CONDITIONS.values()])
    return np.where(at_toe > 0, at_toe, 1)[cases["toe_condition"].astype(np.intp)]


def leave_the_toe_for_the_root(
    cases: Cases, root: np.ndarray, lengths: np.ndarray, yield_strength: np.ndarray, notes: Messages
) -> None:
    """`lengths` are the first and the last of each row's crack."""
    for name, is_given in (
        ("final_crack", cases.has("final_crack")),
        ("initial_crack", cases.says_word("initial_crack")),
        ("crack_shape", ~cases.chose("crack_shape", "straight", "semi_elliptical")),
        ("stress_intensity", ~cases.chose("stress_intensity", "cracked_fe")),
    ):
        notes.add(root & is_given, f"{name} applies to the toes, and not to the root")
    residual = _residual_over_yield(cases) * yield_strength
    treated = cases.chose("toe_condition", *TREATED)
    notes.add(root & treated, "the toe's treatment does nothing for the root")
    notes.add(
        root & ~treated & ~np.isclose(cases["residual_stress"], residual),
        "residual_stress applies to the toes: the root keeps the tension that welding left",
    )
    cases.put("initial_crack", root, lengths[:, 0])
    cases.put("final_crack", root, lengths[:, 1])
    cases.choose("crack_shape", root, "straight")
    cases.choose("stress_intensity", root, "cracked_fe")
    cases.choose("initiation", root, "strain_life")
    cases.clear("flaw_depth", root)
    cases.clear("residual_profile", root)
    cases.put("residual_stress", root, residual)
    cases.put("residual_depth", root, WORD)
