"""One case, with the curves and fields behind its row."""

from __future__ import annotations

from functools import cached_property

import numpy as np
import pandas as pd

from ..columns import LIFE_COLUMNS, RESULTS
from ..fem.fields import Field, plane_field
from ..fem.notch import solve_section
from ..fem.solid.model import match_radius, solve_field
from ..fem.solution import SITE_KINDS, SiteSolution
from ..joints import JOINTS, Geometry
from ..life.initiation import rheological
from ..life.initiation.neuber import local_path
from ..life.records import INITIATED
from ..study.study import Study
from .batch import Batch
from .initiation import Initiation, MicroElements
from .lives import SHALLOWEST, Lives
from .messages import Messages
from .order import MOST_AVERAGED
from .residuals import Residuals
from .rows import assess, life_table, site_columns
from .sites import find_sites
from .solver import Solver

POINTS = 60


_OF_EACH_SITE = (
    "kt_membrane",
    "kt_bending",
    "kf_membrane",
    "kf_bending",
    "hot_spot_stress_mpa",
    "effective_notch_stress_mpa",
    "root_delta_k_mpa_sqrt_mm",
    "initiation_length_mm",
    "end_crack_mm",
)


class CaseCurves:
    """Stresses are those of the worst toe, and the crack is the governing site's. A missing curve is an empty table."""

    def __init__(self, study: Study, index: int, solver: Solver) -> None:
        self._study, self._index, self._solver = study, index, solver
        self._batch = Batch(find_sites(study, study.cases(np.array([index])), solver))
        self._lives = Lives(self._batch, every_site=True)
        self._toe, self._governing = int(self._lives.worst_toe[0]), int(self._lives.governing[0])
        self.row: pd.Series = life_table(self._lives).to_pandas().iloc[0]

    def __repr__(self) -> str:
        row = self.row
        where = f" at the {row['site'].replace('_', ' ')}" if row["site"] else ""
        return f"<case {row['name']!r}: {row['status']}, {row['total_cycles']:.3g} cycles{where}>"

    @property
    def _notch(self) -> SiteSolution | None:
        return self._batch.site(self._toe)[1] if self._batch.sites.solutions else None

    @property
    def _geometry(self) -> Geometry:
        return self._batch.site(self._toe)[0]

    @property
    def _failed(self) -> bool:
        return self.row["status"] == "failed"

    @property
    def _is_long(self) -> bool:
        return self._batch.loads.patterns[-1].points > MOST_AVERAGED

    def _site_rows(self) -> np.ndarray:
        """Each site under the worse sense of the offset."""
        return self._lives.worst(self._batch.sites.solution)

    def sites(self) -> pd.DataFrame:
        """A row for each place where the joint can crack, with the nominal ranges as that place feels them."""
        batch, rows = self._batch, self._site_rows()
        unread = Messages(len(batch))
        results, sound = site_columns(self._lives, unread, unread), batch.sound()[rows]
        lives = [*LIFE_COLUMNS, *(name for name in RESULTS if name.startswith("design_"))]
        return pd.DataFrame(
            {
                "site": [SITE_KINDS[int(kind)] for kind in batch.kind[rows]],
                "label": [site.label for site in batch.sites.solutions] or [""],
                "governs": rows == self._governing,
                "stress_range_mpa": batch.loads.ranges[rows, 0],
                "bending_range_mpa": batch.loads.ranges[rows, 1],
                **{name: results[name][rows] for name in (*_OF_EACH_SITE, *lives)},
                "message": np.where(sound, batch.notes.column(rows), batch.failures.column(rows)),
            }
        )

    def _unit_stresses(self, name: str, places: np.ndarray, stress: np.ndarray) -> pd.DataFrame:
        assert self._notch
        return pd.DataFrame({name: places, "membrane": stress[:, 0], "bending": stress[:, 1] * self._notch.face})

    def stress_path(self) -> pd.DataFrame:
        """The stress across the crack path per unit nominal stress, in the form that given stresses take."""
        if self._notch is None:
            return pd.DataFrame()
        table = self._unit_stresses("depth_mm", self._notch.depth, self._notch.path_stress)
        return table.drop(columns="bending") if np.isnan(self._notch.kt[1]) else table

    def surface_stress(self) -> pd.DataFrame:
        """The stress along the load ahead of the toe, per unit nominal stress."""
        if self._notch is None:
            return pd.DataFrame()
        return self._unit_stresses("distance_mm", self._notch.distance, self._notch.surface_stress)

    def growth(self) -> pd.DataFrame:
        """Propagation cycles and the applied ΔK (of the largest cycle, at the deepest point) against depth."""
        start, end = self._lives.first_depth[self._governing], self.row["end_crack_mm"]
        if self._failed or not end > start * (1 + 1e-9):
            return pd.DataFrame()
        depth = np.geomspace(start, end * (1 - 1e-5), POINTS)
        has_order = self._batch.loads.patterns[-1].recording is not None
        if self._is_long and has_order and not self._lives.propagation.retarded[self._governing]:
            grown = self._grown_in_stages(depth)
        else:
            grown = self._lives.propagated(np.full(POINTS, self._governing), depth)
        table = pd.DataFrame(
            {"depth_mm": depth, "cycles": grown["cycles"], "delta_k_mpa_sqrt_mm": grown["intensity_range"]}
        )
        return table.assign(half_length_mm=grown["half_length"]) if np.isfinite(grown["half_length"]).any() else table

    def _grown_in_stages(self, depth: np.ndarray) -> np.ndarray:
        """To each depth from the one before it, which is quicker than each from the start."""
        lives, row = self._lives, np.array([self._governing])
        stages = [lives.propagated(row, depth[:1])]
        for final in depth[1:, None]:
            last = stages[-1]
            passed, aspect = lives.started["cycles"][row] + last["cycles"], last["depth"] / last["half_length"]
            stages.append(lives.propagation.lives(row, passed, last["depth"], final, aspect))
            stages[-1]["cycles"] += last["cycles"]
        return np.concatenate(stages)

    def split(self) -> pd.DataFrame:
        """Chen's N_I, N_P and N_T against the depth at which initiation is taken to end."""
        if self._failed or self._notch is None:
            return pd.DataFrame()
        site = self._toe if self.row["site"] == "root" else self._governing  # a root has no initiation
        lives = Lives(Batch(self._batch.sites.take(np.full(POINTS, site))), every_site=True)
        elements = MicroElements(lives.initiation, np.ones(POINTS, bool))
        depth = np.geomspace(SHALLOWEST, lives.propagation.cracks["final"][0] * 0.99, POINTS)
        started = elements.lives(depth)["cycles"]
        grown = lives.propagation.lives(elements.rows, started, depth)["cycles"]
        return pd.DataFrame(
            {
                "depth_mm": depth,
                "initiation_cycles": started,
                "propagation_cycles": grown,
                "total_cycles": started + grown,
            }
        )

    def loops(self) -> pd.DataFrame:
        """The closed loops of one repeat at the notch, by falling range: before relaxation, or once settled
        if rheological.
        """
        if self._failed:
            return pd.DataFrame()
        batch = Batch(self._batch.sites.take(np.array([self._toe])))
        initiation = Initiation(batch, Residuals(batch))
        notches = initiation.notches
        if batch.cases.chose("initial_crack_rule", "minimum_life")[0]:
            notches = MicroElements(initiation, np.ones(1, bool)).notches(self._lives.length[[self._toe]])
        sequence, load = batch.loads.as_sequence(0, notches["kf_bending"][0] / notches["kf_membrane"][0])
        if self.row["initiation"] == "rheological":
            by_strain = self.row["control"] == "strain"
            path = rheological.initiate(
                initiation.materials, initiation.sliders, notches, load, sequence, by_strain, np.zeros(1, INITIATED)
            )[0]
        else:
            path = local_path(initiation.materials, notches, load, sequence)
        nominal = load["membrane"] * (load["low"] + (load["high"] - load["low"]) * sequence.values[sequence.loops])
        stress, strain = path[sequence.loops].transpose(2, 0, 1)
        return pd.DataFrame(
            {
                "count": sequence.counts,
                "nominal_range_mpa": np.ptp(nominal, axis=1),
                "nominal_mean_mpa": nominal.mean(axis=1),
                "stress_amplitude_mpa": np.ptp(stress, axis=1) / 2,
                "mean_stress_mpa": stress.mean(axis=1),
                "strain_amplitude": np.ptp(strain, axis=1) / 2,
                "mean_strain": strain.mean(axis=1),
            }
        )

    @property
    def _nominal_range(self) -> float:
        """On the surface at the governing site, without misalignment."""
        loads = self._batch.loads
        return abs(loads.ranges[self._governing].sum() - loads.misalignment[self._governing])

    def sn_curve(self) -> pd.DataFrame:
        """The case's lives with its load scaled from 0.3 to 2 times, against the largest nominal surface range."""
        nominal = self._nominal_range
        if self._failed or not nominal:
            return pd.DataFrame()
        factors = np.geomspace(0.3, 2, 9 if self._is_long else 40)
        cases = self._study.cases(np.full(len(factors), self._index))
        for name in ("stress_range", "bending_range", "history_scale", "history_bending_scale", "history_offset"):
            cases.put(name, cases.has(name), cases[name] * factors)
        table = assess(self._study, cases, self._solver).to_pandas()
        lives = [name for name in RESULTS if name.endswith("_cycles")]
        return table[lives].dropna(axis=1, how="all").assign(nominal_range_mpa=nominal * factors)

    @cached_property
    def _plane_field(self) -> Field | None:
        if self._notch is None or not JOINTS[self._geometry["joint"]].is_meshed:
            return None
        solved = solve_section(self._solver.section_of(self._geometry, self._notch)[0], self._notch.fineness)
        return plane_field(solved.model, solved.displacement @ self._notch.structural)

    @cached_property
    def _upright_field(self) -> Field | None:
        """The toe of a root bead is solved with the joint turned over."""
        if self._plane_field is None or self._notch is None:
            return None
        section = self._solver.section_of(self._geometry, self._notch)[0]
        turned = section.underside and self._notch.face < 0
        return self._plane_field.turned_over(section.thickness) if turned else self._plane_field

    @cached_property
    def _solid_field(self) -> Field | None:
        if self._notch is None or not JOINTS[self._geometry["joint"]].is_solid:
            return None
        body = self._solver.shape(self._geometry).body()
        return solve_field(body, match_radius(body))
