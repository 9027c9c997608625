"""The fields of a case as they apply at a root, which those that describe the toe's crack do not reach."""

from __future__ import annotations

import numpy as np

from ..design_codes.model import TREATED
from ..field_types import WORD
from ..materials.conditions import CONDITIONS
from ..materials.estimates import complete
from ..materials.library import library
from ..study.cases import Cases
from ..study.fields.case import OVERRIDE
from ..study.study import Study
from .loads import Loads
from .messages import Messages

WELDED_RATIO = 0.5  # from this stress ratio up, BS 7910 takes a law of growth as that of a joint as welded
_PARIS = ("paris_c", "paris_m")


def _residual_over_yield(cases: Cases) -> np.ndarray:
    """Heat treatment lowers the tension of the whole joint. No other condition of the toe reaches the root."""
    at_toe = np.array([condition.residual_stress_over_yield for condition in CONDITIONS.values()])
    return np.where(at_toe > 0, at_toe, 1)[cases["toe_condition"].astype(np.intp)]


def _under_load(cases: Cases, loads: Loads, residual: np.ndarray, as_welded: np.ndarray) -> np.ndarray:
    """The pressure on the crack's faces that stands for the residual stress."""
    # As welded, the whole range counts whatever its mean, so no compression may close the crack.
    compression = -np.minimum(loads.extremes, 0).sum(axis=2).min(axis=1)
    pressure = np.where(as_welded, np.fmax(residual, compression), residual)
    # Two laws count the residual K against the toughness, which yield over the whole slit would use up at once.
    lowest, highest = np.sort(loads.extremes.sum(axis=2), axis=1).T
    enough = np.maximum((WELDED_RATIO * highest - lowest) / (1 - WELDED_RATIO), 0)
    return np.where(cases.chose("growth_law", "forman", "nasgro"), np.fmin(pressure, enough), pressure)


def take_mean_growth(study: Study, cases: Cases, root: np.ndarray, notes: Messages) -> None:
    """The library's Paris laws are each one paper's. A root takes the mean of welds, unless the study gives a law."""
    papers = {each.sources["paris_c"] for each in library().values() if "paris_c" in each.given}
    unchosen = root & (cases["propagation_material"] == cases["material"])
    unchosen &= ~np.any([cases.has(OVERRIDE + name) for name in _PARIS], axis=0)
    laws = np.full((len(cases), len(_PARIS)), np.nan)
    for rows, material, constants, _ in study.material_groups(cases):
        if all(material.sources.get(name) in papers for name in _PARIS):
            mean = complete({"elastic_modulus": constants["elastic_modulus"]}, material.family)[0]
            laws[rows] = np.column_stack(np.broadcast_arrays(*(mean[name] for name in _PARIS)))
    replaced = unchosen & ~np.isnan(laws[:, 0])
    for name, values in zip(_PARIS, laws.T, strict=True):
        cases.put(OVERRIDE + name, replaced, values)
    notes.add(
        replaced & ~cases.chose("growth_law", "two_stage"),
        "the root takes the mean paris_c and paris_m of welds, and not the library material's",
    )


def leave_the_toe_for_the_root(
    cases: Cases, root: np.ndarray, lengths: np.ndarray, loads: Loads, yield_strength: np.ndarray, notes: Messages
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
    cases.put("residual_stress", root, _under_load(cases, loads, residual, residual >= yield_strength))
    cases.put("residual_depth", root, WORD)
