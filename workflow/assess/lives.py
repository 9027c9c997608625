"""Join the two stages of life, and say where a result passes the limits of its method."""

from __future__ import annotations

import numpy as np

from ..field_types import WORD
from ..life.initiation.minimum_life import least_life_depth
from ..life.records import GROWN, INITIATED, Outcome
from .batch import Batch
from .initiation import Initiation, MicroElements
from .loads import combine
from .propagation import Propagation

SMALLEST_SLIDER_STRAIN = 1e-3  # that Mattos and Lawrence 1975 compare with tests, in Table 5
SHALLOWEST = 1e-3  # mm: the search for the initiation length starts here


def _blank(count: int, record: np.dtype) -> np.ndarray:
    records = np.zeros(count, record)
    for name in (record.names or ())[:-1]:
        records[name] = np.nan
    return records


class Lives:
    def __init__(self, batch: Batch) -> None:
        self.batch, cases = batch, batch.cases
        self.initiation, self.propagation = Initiation(batch), Propagation(batch)
        self.started, self.grown = _blank(len(batch), INITIATED), _blank(len(batch), GROWN)
        sought, grows = cases["initial_crack"] == WORD, batch.needed.which >= 0
        self.length = np.where(sought, np.nan, cases["initial_crack"])
        self.kf_micro_element = np.full(len(batch), np.nan)
        too_deep = np.where(sought, SHALLOWEST, self.length) >= self.propagation.cracks["final"]
        batch.failures.add(too_deep, "initial_crack is as deep as final_crack or deeper, so there is nothing to grow")

        rows = np.flatnonzero(batch.sound() & ~sought)
        self.started[rows] = self.initiation.lives(rows)
        if (sought & batch.sound()).any():
            self._find_least_life(MicroElements(self.initiation, sought & batch.sound()))
        rows = np.flatnonzero(batch.sound() & grows)
        self.grown[rows] = self.propagation.lives(rows, self.length[rows])
        self.grown["cycles"][~grows] = 0
        self._judge()

    def _find_least_life(self, elements: MicroElements) -> None:
        batch, rows = self.batch, elements.rows
        if not len(rows):
            return
        deepest = self.propagation.cracks["final"][rows]

        def total(depth: np.ndarray) -> np.ndarray:
            return elements.lives(depth)["cycles"] + self.propagation.lives(rows, depth)["cycles"]

        depth = least_life_depth(total, np.full(len(rows), SHALLOWEST), deepest)
        self.length[rows], self.started[rows] = depth, elements.lives(depth)
        notches, ranges = elements.notches(depth), batch.loads.ranges[rows]
        local = (
            combine(np.column_stack([notches["kf_membrane"], notches["kf_bending"]]), ranges) * notches["range_factor"]
        )
        with np.errstate(divide="ignore", invalid="ignore"):
            self.kf_micro_element[rows] = local / ranges.sum(axis=1)
        batch.notes.add(
            rows[depth > 0.999 * deepest], "the least life is at final_crack: no shallower crack grows fast enough"
        )

    def _judge(self) -> None:
        batch, started, grown = self.batch, self.started, self.grown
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
            started["cycles"] <= 0.5, "the notch fails in the first reversal, which is beyond the strain-life curve"
        )
        arrested = (grown["outcome"] == Outcome.ARRESTED) & ~unloaded
        notes.add(arrested, "the crack does not grow beyond end_crack_mm: it is closed, or ΔK is below the threshold")
        notes.add(
            grown["outcome"] == Outcome.CRITICAL_AT_START,
            "the initial crack is already critical: K_max passes the toughness, or the rate is infinite",
        )
        short = self.propagation.cut_short & (grown["outcome"] == Outcome.DONE)
        notes.add(
            short,
            "growth was stopped short of final_crack at end_crack_mm, the deepest that the method's stresses reach",
        )
        ratio = grown["depth"] / grown["half_length"]
        notes.add(ratio > 2, "the surface crack's a/c passes 2, the limit of Newman and Raju's solution")

        surface = np.abs(loads.extremes.sum(axis=2)).max(axis=1)
        cases = batch.cases
        by_strain = cases.chose("control", "strain")
        allowed_for = cases.chose("plastic_nominal", "true") | cases.chose("depth_stress", "elasto_plastic") | by_strain
        broken = (surface > batch.strengths["tensile_strength"]) & ~by_strain
        notes.add(
            broken,
            "the nominal stress is above the tensile strength, and so above yield: the plate would fail statically",
        )
        yielded = (surface > batch.strengths["yield_strength"] * (1 + 1e-9)) & ~allowed_for & ~broken
        notes.add(yielded, "the nominal stress is above yield but taken as elastic (see plastic_nominal)")
        two_faces = cases.chose("joint", "double_v_butt", "cruciform") | (cases["sides"] == 2)
        # Bending adds to the membrane stress on one face and relieves it on the other.
        this, other = (loads.extremes @ [1, sign] for sign in (1, -1))
        gain = np.ptp(other, axis=1) - np.ptp(this, axis=1)
        worse = np.where(np.abs(gain) < 1e-9, other.max(axis=1) > this.max(axis=1) + 1e-9, gain > 0)
        notes.add(two_faces & worse, "the toe on the other face is the worse one: reverse the sign of the bending")
        excessive = np.abs(cases["residual_stress"]) > batch.strengths["tensile_strength"]
        if (by_sliders := cases.chose("initiation", "rheological")).any():
            measured = by_sliders & ~np.isnan(self.initiation.sliders["first_slider_stress"]) & ~unloaded
            untested = measured & (
                cases.has("history") | (started["strain_amplitude"] < 0.999 * SMALLEST_SLIDER_STRAIN)
            )
            notes.add(untested, "these sliders overrate the life of loops with a strain amplitude under 0.001")
        notes.add(excessive, "the residual stress is above the tensile strength")

    def columns(self) -> dict[str, np.ndarray]:
        sound, started, grown = self.batch.sound(), self.started, self.grown
        total = started["cycles"] + grown["cycles"]
        cases = self.batch.cases
        with np.errstate(invalid="ignore"):
            columns = {
                "kf_micro_element": self.kf_micro_element,
                "local_stress_amplitude_mpa": started["stress_amplitude"],
                "local_strain_amplitude": started["strain_amplitude"],
                "local_mean_stress_mpa": started["mean_stress"],
                "initiation_length_mm": self.length,
                "end_crack_mm": grown["depth"],
                "end_aspect_ratio": grown["depth"] / grown["half_length"],
                "initiation_cycles": started["cycles"],
                "propagation_cycles": grown["cycles"],
                "total_cycles": total,
                "total_repeats": total / self.batch.loads.cycles_per_repeat(),
                "initiation_fraction": np.where(np.isfinite(total), started["cycles"] / total, np.nan),
                "total_over_measured": np.where(
                    cases["measured_runout"] == 1, np.nan, total / cases["measured_total_cycles"]
                ),
            }
        return {name: np.where(sound, values, np.nan) for name, values in columns.items()}
