"""The initiation lives of a batch: at the notch root by K_f, or at a depth below it."""

from __future__ import annotations

from functools import cached_property, partial

import numpy as np

from ..fem.section import GeometryError
from ..life.initiation import in_order, rheological, strain_life
from ..life.records import CYCLIC_MATERIAL, INITIATED, LOAD, NOTCH, SLIDER_MATERIAL, MeanStress, Record, Relaxation
from .batch import Batch
from .design_cycles import count
from .geometries import plastic_requests
from .order import FEW_REPEATS, Stage, differs
from .patterns import Counted, Pattern
from .residuals import Residuals


class Initiation:
    def __init__(self, batch: Batch, residuals: Residuals) -> None:
        self.batch, cases = batch, batch.cases
        self.materials = batch.constants(CYCLIC_MATERIAL)
        self.notches = notches = np.zeros(len(batch), NOTCH)
        notches["kf_membrane"], notches["kf_bending"] = np.nan_to_num(batch.kf.T)
        notches["range_factor"] = notches["peak_factor"] = 1
        for name in ("mean_stress", "residual_model", "plastic_nominal"):
            notches[name] = cases[name]
        self.residuals, notches["residual_stress"] = residuals, residuals.on_notch()
        law = np.where(cases.chose("relaxation_law", "mattos"), Relaxation.MATTOS, Relaxation.CHEN)
        notches["relaxation"] = np.where(cases.chose("relaxation", "true"), law, Relaxation.NONE)

    def lower_bound(self, rows: np.ndarray) -> np.ndarray:
        """A quick one on the strain-life cycles. A mean that relaxes stays between its first value and none."""
        bound, superposed = np.empty(len(rows)), self.batch.loads.superposed[rows]
        bound[superposed] = self._under_envelope(rows[superposed])
        rows = rows[~superposed]
        held = self.notches[rows]
        held["relaxation"] = Relaxation.NONE
        without_mean = held.copy()
        without_mean["mean_stress"] = MeanStress.NONE
        bound[~superposed] = np.minimum(self.lives(rows, held)["cycles"], self.lives(rows, without_mean)["cycles"])
        return bound

    def _under_envelope(self, rows: np.ndarray) -> np.ndarray:
        """For plain faces under several channels. A mean in compression is raised to none, to which it may relax."""
        loads, bound = self.batch.loads, np.zeros(len(self.batch))
        load, found = np.zeros(1, LOAD), np.zeros(1, INITIATED)
        for cycles in count(loads, rows[~loads.misaligned[rows]], np.ones((len(bound), 2))):
            assert isinstance(cycles.pattern, Counted)
            envelope = cycles.pattern.envelope()
            for row, (high, _), span in zip(cycles.rows, cycles.ends, cycles.largest, strict=True):
                notch, high = self.notches[[row]], max(high, span / 2)
                notch["relaxation"], load["membrane"], load["high"], load["low"] = Relaxation.NONE, 1, high, high - span
                strain_life.initiate(self.materials[[row]], notch, load, envelope, found)
                repeats = np.floor(found["cycles"][0] / envelope.counts.sum())
                bound[row] = repeats * cycles.pattern.cycles_per_repeat
        return bound[rows]

    @cached_property
    def sliders(self) -> np.ndarray:
        return self.batch.constants(SLIDER_MATERIAL)

    def lives(self, rows: np.ndarray, notches: np.ndarray | None = None) -> np.ndarray:
        """`notches` has a record for each of the rows."""
        cases, loads = self.batch.cases, self.batch.loads
        records = self.notches.take(rows) if notches is None else notches
        results = np.zeros(len(rows), INITIATED)

        def averaged(part: np.ndarray, pattern: Pattern) -> np.ndarray:
            mine, found = rows[part], np.zeros(len(part), INITIATED)
            given = self.materials.take(mine), records.take(part), loads.records.take(mine)
            strain_life.initiate(*given, pattern.sequence, found)
            return found

        def followed(part: np.ndarray) -> np.ndarray:
            return np.array([self._followed(rows[i], records[i]) for i in part], INITIATED)

        def by_sliders(pattern: Pattern, part: np.ndarray) -> None:
            results[part] = self._by_sliders(rows[part], records[part], pattern)

        remembers = records["mean_stress"] != MeanStress.NONE
        stage = Stage(averaged, followed, np.zeros(len(rows)), remembers, np.zeros(len(rows), bool))
        for part, pattern in loads.by_pattern(rows, cases["initiation"], cases["control"]):
            if cases.choice("initiation", rows[part[0]]) == "rheological":
                assert isinstance(pattern, Pattern)
                self.batch.spread(partial(by_sliders, pattern), part)
            else:
                stage.fill(self.batch, part, pattern, results)
        return results

    def _followed(self, row: int, notch: Record) -> tuple:
        """It is remembered, since the band asks for the same life again."""
        loads, material = self.batch.loads, self.materials[row]
        key = loads.pattern[row], loads.member[row], loads.records[row].tobytes(), material.tobytes(), notch.tobytes()
        if key not in loads.initiated:
            loads.initiated[key] = in_order.initiate(material, notch, loads.occurring(row))
        return loads.initiated[key]

    def _by_sliders(self, rows: np.ndarray, notches: np.ndarray, pattern: Pattern) -> np.ndarray:
        """In order, each cycle does the damage that it does in the settled repeat."""
        sequence, results = pattern.sequence, np.zeros(len(rows), INITIATED)
        given = self.materials[rows], self.sliders[rows], notches, self.batch.loads.records[rows]
        by_strain = self.batch.cases.choice("control", rows[0]) == "strain"
        rheological.initiate(*given, sequence, by_strain, results)
        cycles = results["cycles"]
        few = np.flatnonzero(cycles < FEW_REPEATS * pattern.cycles_per_repeat) if pattern.recording else ()
        for i in few:
            m, sliders, notch, load = (each[[i]] for each in given)
            path = rheological.initiate(m, sliders, notch, load, sequence, by_strain, results[[i]])[0]
            damage = rheological.loop_damage(m[0], sliders[0], notch[0], path, sequence.loops)
            followed = pattern.counted.in_order(cycles[[i]], damage[None, pattern.loop_of_each_cycle])
            cycles[i] = np.where(differs(followed, cycles[i]), followed, cycles[i])[0]
        return results


class MicroElements:
    """The material at depths along the crack path of some rows (Chen and Lawrence 1979, Section 2.2)."""

    def __init__(self, initiation: Initiation, among: np.ndarray) -> None:
        self.initiation, batch = initiation, initiation.batch
        membrane, bending = batch.loads.ranges.T
        requests = plastic_requests(batch.study, batch.cases, membrane, bending)
        # The nominal stress of the amplitude and of the first peak, as a load level of the elasto-plastic solution.
        peak = np.abs(batch.loads.extremes).sum(axis=2).max(axis=1)
        self.levels = np.column_stack([(np.abs(membrane) + np.abs(bending)) / 2, peak])
        plastic = batch.cases.chose("depth_stress", "elasto_plastic")
        ladders = []
        for rows, geometry, notch in batch.by_site(among & plastic, *requests.T):
            try:
                ladder = batch.solver.plastic(geometry, notch, requests[rows[0]].tolist())
            except GeometryError as error:
                batch.failures.add(rows, str(error))
                continue
            beyond = peak[rows] > ladder.levels[-1]
            reason = (
                "the elasto-plastic solution does not converge with small strains above "
                f"{ladder.levels[-1]:.0f} MPa nominal"
            )
            batch.failures.add(rows[beyond], reason)
            ladders.append((rows[~beyond], notch, ladder))
        self.rows = np.flatnonzero(among & batch.sound())
        self.ladders = [
            (np.searchsorted(self.rows, rows), notch, ladder) for rows, notch, ladder in ladders if len(rows)
        ]
        among = among & batch.sound()
        self.paths = [(np.searchsorted(self.rows, rows), site) for rows, _, site in batch.by_site(among)]

    def notches(self, depth: np.ndarray) -> np.ndarray:
        from scipy.interpolate import interpn

        notches = self.initiation.notches[self.rows]
        notches["residual_stress"] = self.initiation.residuals.on_element(self.rows, depth)
        for part, solution in self.paths:
            for name, stress in zip(("kf_membrane", "kf_bending"), solution.path_stress.T, strict=True):
                notches[name][part] = np.interp(depth[part], solution.depth, stress)
        for part, solution, ladder in self.ladders:
            for name, levels in zip(("range_factor", "peak_factor"), self.levels[self.rows[part]].T, strict=True):
                notches[name][part] = interpn((ladder.levels, solution.depth), ladder.ratio, (levels, depth[part]))
        return notches

    def lives(self, depth: np.ndarray) -> np.ndarray:
        return self.initiation.lives(self.rows, self.notches(depth))
