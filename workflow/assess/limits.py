"""Say where a life passes the limits of its method."""

from __future__ import annotations

import numpy as np

from ..life.growth.surface_intensity import FULL_WIDTH
from ..life.records import Outcome
from ..materials.conditions import AS_WELDED
from .batch import Batch
from .initiation import Initiation
from .propagation import Propagation
from .roots import judge_roots

DEEPEST_INITIATION = 0.5  # mm
SMALLEST_SLIDER_STRAIN = 1e-3  # that Mattos and Lawrence 1975 compare with tests, in Table 5
ORDER_MATTERS = 10  # repeats


def judge(
    batch: Batch, initiation: Initiation, propagation: Propagation, started: np.ndarray, grown: np.ndarray
) -> None:
    _judge_stages(batch, propagation, started, grown)
    _judge_stresses(batch)
    judge_roots(batch)
    _judge_sliders(batch, initiation, started)
    _judge_order(batch, started["cycles"] + grown["cycles"])


def _judge_stages(batch: Batch, propagation: Propagation, started: np.ndarray, grown: np.ndarray) -> None:
    failures, notes, loads = batch.failures, batch.notes, batch.loads
    failures.add(
        started["outcome"] == Outcome.BEYOND_CURVE,
        "the notch strain passes the end of the rheological model's curve",
    )
    failures.add(batch.sound() & np.isnan(started["cycles"] + grown["cycles"]), "the life did not converge")

    unloaded = ~loads.ranges.any(axis=1)
    notes.add(unloaded, "the load does not vary, so there is no fatigue")
    notes.add(np.isinf(started["cycles"]) & ~unloaded, "no crack starts, as the notch takes no damage")
    notes.add(
        (started["cycles"] <= 0.5) & (started["cycles"] > 0),
        "the notch fails in the first reversal, which is beyond the strain-life curve",
    )
    arrested = (grown["outcome"] == Outcome.ARRESTED) & ~unloaded
    notes.add(arrested, "the crack does not grow beyond end_crack_mm: it is closed, or ΔK is below the threshold")
    notes.add(
        grown["outcome"] == Outcome.CRITICAL_AT_START,
        "the initial crack is already critical: K_max passes the toughness, or the rate is infinite",
    )
    short = propagation.cut_short & (grown["outcome"] == Outcome.DONE)
    notes.add(
        short,
        "growth was stopped short of final_crack at end_crack_mm, the deepest that the method's stresses reach",
    )
    ratio = grown["depth"] / grown["half_length"]
    is_straight = grown["half_length"] > 0.999 * FULL_WIDTH * propagation.cracks["half_width"]
    notes.add((ratio > 2) & ~is_straight, "the surface crack's a/c passes 2, the limit of Newman and Raju's solution")


def _judge_stresses(batch: Batch) -> None:
    cases, notes, loads = batch.cases, batch.notes, batch.loads
    surface = np.abs(loads.extremes).sum(axis=2).max(axis=1)  # on the face where bending adds
    by_strain = cases.chose("control", "strain")
    allowed_for = cases.chose("plastic_nominal", "true") | cases.chose("depth_stress", "elasto_plastic") | by_strain
    broken = (surface > batch.strengths["tensile_strength"]) & ~by_strain
    notes.add(
        broken,
        "the nominal stress is above the tensile strength, and so above yield: the plate would fail statically",
    )
    yielded = (surface > batch.strengths["yield_strength"] * (1 + 1e-9)) & ~allowed_for & ~broken
    notes.add(yielded, "the nominal stress is above yield but taken as elastic (see plastic_nominal)")
    # Bending adds to the membrane stress on one face and relieves it on the other.
    given = cases.has("stress_path")
    this, other = (loads.extremes_of(np.where(given[:, None], [1, sign], np.nan)) @ [1, sign] for sign in (1, -1))
    gain = np.ptp(other, axis=1) - np.ptp(this, axis=1)
    worse = np.where(np.abs(gain) < 1e-9, other.max(axis=1) > this.max(axis=1) + 1e-9, gain > 0)
    notes.add(
        given & worse,
        "the other face has the larger stress, and is not assessed: give it a case too",
    )
    notes.add(
        (cases["initial_crack"] > DEEPEST_INITIATION) & ~cases.says_word("initial_crack") & ~batch.at("root"),
        "the life includes the cycles to start a crack as deep as initial_crack: "
        "a crack found in service belongs in flaw_depth",
    )
    excessive = np.abs(cases["residual_stress"]) > batch.strengths["tensile_strength"]
    notes.add(excessive, "the residual stress is above the tensile strength")


def _judge_sliders(batch: Batch, initiation: Initiation, started: np.ndarray) -> None:
    cases = batch.cases
    if (by_sliders := cases.chose("initiation", "rheological")).any():
        measured = by_sliders & ~np.isnan(initiation.sliders["first_slider_stress"]) & batch.loads.ranges.any(axis=1)
        untested = cases.has("history") | (started["strain_amplitude"] < 0.999 * SMALLEST_SLIDER_STRAIN)
        batch.notes.add(
            measured & untested, "these sliders overrate the life of loops with a strain amplitude under 0.001"
        )


def _judge_order(batch: Batch, total: np.ndarray) -> None:
    cases, notes, loads = batch.cases, batch.notes, batch.loads
    if not cases.has("history").any():
        return
    few, retarded = total < ORDER_MATTERS * loads.cycles_per_repeat(), cases.chose("retardation", "willenborg")
    counted = loads.of_pattern(lambda pattern: pattern.kind == "counted")
    notes.add(counted & few, "a table of counted cycles has no order, so this life may be out by up to one repeat")
    notes.add(counted & retarded, "retardation is not used: a table of counted cycles has no order")
    notes.add(
        loads.of_pattern(lambda pattern: pattern.kind == "sorted") & (few | retarded),
        "the blocks are sorted by range and applied in that order: if they occur mixed, divide all their counts alike",
    )
    notes.add(
        retarded & batch.at("root") & ~cases.chose("toe_condition", AS_WELDED),
        "tests on roots rarely show retardation, so this life may be too long",
    )
