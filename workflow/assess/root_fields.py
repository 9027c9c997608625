"""The fields of a case as they apply at a root, which those that describe the toe's crack do not reach."""

from __future__ import annotations

import numpy as np

from ..field_types import WORD
from ..study.cases import Cases
from .messages import Messages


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
    cases.put("initial_crack", root, lengths[:, 0])
    cases.put("final_crack", root, lengths[:, 1])
    cases.choose("crack_shape", root, "straight")
    cases.choose("stress_intensity", root, "cracked_fe")
    cases.choose("initiation", root, "strain_life")
    cases.clear("flaw_depth", root)
    cases.clear("residual_profile", root)
    cases.put("residual_stress", root, yield_strength)
    cases.put("residual_depth", root, WORD)
