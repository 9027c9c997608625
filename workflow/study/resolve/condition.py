"""The defaults that a toe's condition gives a case. Whatever the case gives itself stays."""

from __future__ import annotations

from contextlib import nullcontext

import numpy as np

from ...field_types import WORD
from ...life.growth.flaws import equivalent_flaw
from ...materials.conditions import AS_WELDED, CONDITIONS, FLAWLESS, UNIFORM, Condition
from ...materials.estimates import STEEL_MODULUS
from ..cases import Cases, groups
from ..layers import Layer
from ..residual_tables import has_residual_table, residual_table
from ..sources import Sources
from .checker import Checker

DEEPEST_GROOVE = 0.07  # thicknesses, as ship rules allow for grinding
THICKEST_LAYER = 0.25  # thicknesses: the rest of the plate must balance it


def is_steel(study: Sources, cases: Cases, which: str = "material") -> np.ndarray:
    steels = [study.texts.index(name) for name, material in study.materials.items() if material.family == "steel"]
    return np.isin(cases[which], steels)


def resolve_condition(check: Checker, factors: Layer) -> None:
    """It comes before the fields' own defaults, which it replaces."""
    c = check.cases
    has_toe = c.of_joint(lambda joint: joint.has_toe)
    c.note(~has_toe & c.has("toe_condition") & ~c.chose("toe_condition", FLAWLESS), "toe_condition is for welds only")
    asks_for_papers = c.has("initiation") | c.has("initial_crack") | ("initial_crack" in factors)
    c.choose("toe_condition", ~has_toe | (asks_for_papers & ~c.has("toe_condition")), FLAWLESS)
    c.choose("toe_condition", ~c.has("toe_condition"), AS_WELDED)
    for name, condition in CONDITIONS.items():
        mine = c.chose("toe_condition", name)
        if name != FLAWLESS and mine.any():
            strengths = check.study.constants(c, ("yield_strength", "tensile_strength", "elastic_modulus"))
            _shape(check, mine, condition)
            _flaws(check, mine, condition, strengths["tensile_strength"])
            _residual_stress(check, mine, condition, strengths)


def _shape(check: Checker, mine: np.ndarray, condition: Condition) -> None:
    """A scan and given stresses keep their own shape, and a flush weld has no toe to treat."""
    c = check.cases
    drawn = mine & c.of_joint(lambda joint: joint.is_meshed and "toe_radius" in joint.dimensions)
    c.fill("toe_radius", np.minimum(condition.toe_radius, np.nan_to_num(c["leg_length"], nan=np.inf)), drawn)
    flush = (c["flank_angle"] == 0) | (c["bead_height"] == 0)
    grooved = mine & c.of_joint(lambda joint: "undercut_depth" in joint.dimensions) & ~flush
    c.fill(
        "undercut_depth", np.minimum(condition.undercut_depth, np.round(DEEPEST_GROOVE * c["thickness"], 3)), grooved
    )


def _flaws(check: Checker, mine: np.ndarray, condition: Condition, tensile_strength: np.ndarray) -> None:
    c = check.cases
    in_steel = equivalent_flaw(condition.flaw_depth, condition.flaw_strength_exponent, tensile_strength)
    c.fill("flaw_depth", np.where(is_steel(check.study, c), in_steel, condition.flaw_depth), mine)
    c.choose("crack_shape", mine & ~c.has("crack_shape"), "semi_elliptical")
    c.fill("aspect_ratio", condition.aspect_ratio, mine)
    c.fill("flaw_spacing", condition.flaw_spacing, mine)


def _residual_stress(check: Checker, mine: np.ndarray, condition: Condition, strengths: np.ndarray) -> None:
    c = check.cases
    stiffness = np.where(is_steel(check.study, c), 1, strengths["elastic_modulus"] / STEEL_MODULUS)
    limit = np.round(condition.largest_residual_stress * stiffness)
    stress = np.clip(condition.residual_stress_over_yield * strengths["yield_strength"], -limit, limit)
    # The condition's layer is one of compression, so it says nothing of a tension that the case gives.
    has_layer = mine & ~(c["residual_stress"] >= 0)
    if condition.residual_stress_over_yield < 0:
        c.note(mine & ~has_layer, "residual_stress is not negative, so the treatment leaves no compressive layer")
    c.fill("residual_stress", stress, mine)
    c.fill("residual_depth", np.minimum(condition.residual_depth, THICKEST_LAYER * c["thickness"]), has_layer)
    if condition.residual_profile:
        c.fill("residual_profile", check.study.texts.index(condition.residual_profile), has_layer)


def resolve_residual_stress(check: Checker) -> None:
    c, study = check.cases, check.study
    at_yield = c.says_word("residual_stress")
    if at_yield.any():
        c.put("residual_stress", at_yield, study.constants(c, ("yield_strength",))["yield_strength"])
    c.clear("residual_profile", c.of_joint(lambda joint: joint.shape is None))
    tabulated = has_residual_table(study, c)
    for rows in groups([c["residual_profile"]], tabulated):
        code = c["residual_profile"][rows[0]]
        with check.faults.collecting() if check.faults is not None else nullcontext():
            c.put("residual_stress", c["residual_profile"] == code, residual_table(study, code)[0, 1])
    c.clear("residual_depth", tabulated)
    shaped = c.has("residual_profile") & (c["residual_profile"] != study.texts.index(UNIFORM)) & ~tabulated
    check.need("residual_depth", shaped & (c["residual_stress"] < 0), "a profile of compression")
    c.fill("residual_depth", np.where(c["residual_stress"] > 0, WORD, 0), (c["residual_stress"] != 0) & ~tabulated)
