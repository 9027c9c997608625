"""The fields that describe the state of a toe."""

from __future__ import annotations

from ...field_types import Strict, Word, choice, length, text
from ...materials.conditions import CONDITIONS, PROFILES
from ...materials.constants import Quantity


class ToeCondition(Strict):
    toe_condition: Word = choice(
        "Gives the defaults of the flaw, the crack's shape, the toe's radius and groove, and the residual stress",
        CONDITIONS,
        False,
        default_text="as_welded; flawless with no weld, or if `initiation` or `initial_crack` is given",
    )
    flaw_depth: Quantity = length(
        "Of the crack-like flaw at the toe, or of a crack found in service; 0 for none",
        low=0,
        high=1000,
        default_text="the condition's",
    )
    flaw_spacing: Quantity = length(
        "Between flaws along a long toe. Their cracks join when they touch", low=0.01, default_text="the condition's"
    )
    residual_profile: Word = text(
        "The residual stress against depth, or a table of `depth` and `stress`",
        is_path=True,
        built_in=tuple(PROFILES),
        default_text="the condition's, else uniform",
    )
