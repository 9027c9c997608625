"""The propagation lives of a batch."""

from __future__ import annotations

from math import atan, degrees, pi

import numpy as np

from ..fem.section import GeometryError
from ..fem.solution import POLYNOMIAL_DEPTH, SiteSolution
from ..joints import Geometry
from ..life.growth import intensity, straight_crack, surface_crack
from ..life.growth.burk_tables import published_polynomials
from ..life.records import CRACK, GROWN
from .batch import Batch
from .growth_laws import growth_laws
from .order import Stage
from .patterns import Pattern
from .residuals import Residuals
from .roots import bending_shares, root_table

# The factor on K (Chen and Lawrence 1979, Section 2.3), and the breadth of the crack over its depth.
PART_THROUGH = {"semi_circular": (2 / pi, 2), "corner": (1.12 * 2 / pi, 1)}


class Propagation:
    def __init__(self, batch: Batch, residuals: Residuals) -> None:
        self.batch, cases = batch, batch.cases
        self.materials, self.residuals = growth_laws(batch), residuals
        self.materials["held_open"] = residuals.holds_open
        has_order = batch.loads.of_pattern(lambda pattern: pattern.recording is not None)
        self.retarded = cases.chose("retardation", "willenborg") & has_order
        self.cracks = cracks = np.zeros(len(batch), CRACK)
        tables, deepest, self._shares = [], np.full(len(batch), np.nan), bending_shares(batch)
        for rows, geometry, site in batch.by_site(
            batch.sound(), cases["stress_intensity"], cases["path_polynomial"], self._shares
        ):
            try:
                tables.append(self._table(rows, geometry, site))
            except GeometryError as error:
                batch.failures.add(rows, str(error))
                continue
            cracks["table"][rows], deepest[rows] = len(tables) - 1, tables[-1][-1, intensity.DEPTH]
        self.tables = np.concatenate([*tables, np.empty((0, 8))])
        self.starts = np.cumsum([0, *map(len, tables)])

        cracks["ligament"] = batch.gather(lambda solution: solution.ligament)
        across = cases.by_joint(lambda joint: joint.crack_depth(cases))
        self.final = np.where(
            cases.has("final_crack"), cases["final_crack"], np.where(batch.geometry < 0, np.nan, across / 2)
        )
        cracks["initial"], cracks["final"] = cases["initial_crack"], np.minimum(self.final, deepest)
        self.cut_short = self.final > deepest * 1.001
        cracks["law"] = np.nan_to_num(cases["growth_law"])
        residuals.fill(cracks)
        cracks["spacing"] = np.nan_to_num(cases["flaw_spacing"], nan=np.inf)
        cracks["aspect_ratio"] = cases["aspect_ratio"]
        breadth = np.nan_to_num(cases.by_joint(lambda joint: joint.crack_breadth(cases)), nan=np.inf)
        cracks["half_width"], cracks["shape_factor"], cracks["through_depth"] = breadth / 2, 1, np.inf
        for shape, (factor, slenderness) in PART_THROUGH.items():
            mine = cases.chose("crack_shape", shape)
            cracks["shape_factor"][mine], cracks["through_depth"][mine] = factor, breadth[mine] / slenderness

        part_through, machined = cases.chose("crack_shape", *PART_THROUGH), batch.at("notch") & (batch.geometry >= 0)
        batch.notes.add(
            part_through & ~machined, "this crack shape's factor is meant for holes, and overrates the life of a weld"
        )
        batch.notes.add(
            part_through & machined & np.isinf(breadth), "with no thickness, the crack never becomes a through crack"
        )
        batch.notes.add(
            machined & ~cases.chose("stress_intensity", "cracked_fe"),
            "this stress intensity is that of a free strip, not of a hole",
        )

    def _table(self, rows: np.ndarray, geometry: Geometry, site: SiteSolution) -> np.ndarray:
        batch, cases = self.batch, self.batch.cases
        method = cases.choice("stress_intensity", rows[0])
        if site.kind == "root":
            return root_table(batch, geometry, float(self._shares[rows[0]]))
        if method == "cracked_fe" and site.kind == "plain_face":
            return intensity.strip_table(site.ligament)
        if method == "cracked_fe":
            cracked = batch.solver.crack(geometry, site)
            return intensity.cracked_table(site.ligament, site.depth, site.path_stress, cracked.depth, cracked.factors)
        if method == "weight_function":
            return intensity.weight_function_table(site.ligament, site.depth, site.path_stress)
        polynomials = site.polynomials
        if cases.choice("path_polynomial", rows[0]) == "published":
            edge = 2 * degrees(atan(batch.solver.shape(geometry).bead()[1] / geometry["thickness"]))
            polynomials = published_polynomials(site.flank_angle, edge)
            if not 29.99 < edge < 120.01:
                batch.notes.add(rows, "Burk's tables cover edge angles from 30 to 120 degrees; the nearest is used")
        return intensity.polynomial_table(
            site.ligament, min(POLYNOMIAL_DEPTH * site.ligament, site.depth[-1]), polynomials
        )

    def lives(
        self,
        rows: np.ndarray,
        passed: np.ndarray,
        initial: np.ndarray,
        final: np.ndarray | None = None,
        aspect_ratio: np.ndarray | None = None,
    ) -> np.ndarray:
        """From the `initial` depth, once so many cycles of the load have `passed`."""
        cases, loads = self.batch.cases, self.batch.loads
        cracks, results = self.cracks.take(rows), np.zeros(len(rows), GROWN)
        cracks["initial"] = initial
        if final is not None:
            cracks["final"] = final
        if aspect_ratio is not None:
            cracks["aspect_ratio"] = aspect_ratio
        cracks["aspect_ratio"][~cases.chose("crack_shape", "semi_elliptical")[rows]] = np.nan

        def averaged(part: np.ndarray, pattern: Pattern) -> np.ndarray:
            mine, found = rows[part], np.zeros(len(part), GROWN)
            model = surface_crack if cases.choice("crack_shape", mine[0]) == "semi_elliptical" else straight_crack
            # `take` copies whole records, where an index copies them field by field
            given = self.materials.take(mine), cracks.take(part), loads.records.take(mine), pattern.spectrum
            model.grow(*given, self.tables, self.starts, found)
            return found

        def followed(part: np.ndarray) -> np.ndarray:
            from ..life.growth import in_order

            found = np.zeros(len(part), GROWN)
            for i, (at, row, residual) in enumerate(
                zip(part, rows[part], self.residuals.unrelaxed(rows[part]), strict=True)
            ):
                table = self.tables[slice(*self.starts[cracks["table"][at] + np.arange(2)])]
                given = self.materials[row], cracks[at], table, residual, loads.occurring(row)
                found[i] = in_order.grow(*given, passed[at], self.retarded[row])
            return found

        stage = Stage(averaged, followed, passed, self.residuals.relaxes[rows], self.retarded[rows])
        for part, pattern in loads.by_pattern(rows, cases["crack_shape"], cases["retardation"]):
            stage.fill(self.batch, part, pattern, results)
        return results
