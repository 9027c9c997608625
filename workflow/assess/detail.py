"""One case, with the curves and fields behind its row."""

from __future__ import annotations

from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ..columns import RESULTS
from ..errors import RunError
from ..fem.fields import Field, plane_field
from ..fem.notch import solve_section
from ..fem.solid.model import match_radius, solve_field
from ..fem.solution import NotchSolution
from ..joints import JOINTS, Geometry
from ..life.initiation import rheological
from ..life.initiation.neuber import local_path
from ..life.records import INITIATED
from ..study.study import Study
from .batch import Batch
from .initiation import MicroElements
from .lives import SHALLOWEST, Lives
from .rows import assess, life_table
from .solver import Solver

if TYPE_CHECKING:
    from matplotlib.figure import Figure

CURVES = ("stress_path", "surface_stress", "growth", "split", "loops", "sn_curve")
POINTS = 60


class Detail:
    """What `weldlife.inspect` returns. A curve that the case does not have is an empty DataFrame."""

    def __init__(self, study: Study, index: int, solver: Solver) -> None:
        self._study, self._index, self._solver = study, index, solver
        self._lives = Lives(self._copies(1))
        self._batch = self._lives.batch
        self.row: pd.Series = life_table(self._lives).to_pandas().iloc[0]

    def __repr__(self) -> str:
        return f"<case {self.row['name']!r}: {self.row['status']}, {self.row['total_cycles']:.3g} cycles>"

    def _copies(self, count: int) -> Batch:
        return Batch(self._study, self._study.cases(np.full(count, self._index)), self._solver)

    @property
    def _notch(self) -> NotchSolution | None:
        return self._batch.solutions[0] if self._batch.solutions else None

    @property
    def _geometry(self) -> Geometry:
        return self._batch.needed.geometries[0]

    @property
    def _failed(self) -> bool:
        return self.row["status"] == "failed"

    def stress_path(self) -> pd.DataFrame:
        """The stress across the crack path per unit nominal stress, in the form that the joint `stress_path` reads."""
        if self._notch is None:
            return pd.DataFrame()
        table = pd.DataFrame(
            {
                "depth_mm": self._notch.depth,
                "membrane": self._notch.path_stress[:, 0],
                "bending": self._notch.path_stress[:, 1],
            }
        )
        return table.drop(columns="bending") if np.isnan(self._notch.kt[1]) else table

    def surface_stress(self) -> pd.DataFrame:
        """The stress along the load ahead of the toe, per unit nominal stress."""
        if self._notch is None:
            return pd.DataFrame()
        return pd.DataFrame(
            {
                "distance_mm": self._notch.distance,
                "membrane": self._notch.surface_stress[:, 0],
                "bending": self._notch.surface_stress[:, 1],
            }
        )

    def growth(self) -> pd.DataFrame:
        """Propagation cycles and the applied ΔK (of the largest cycle, at the deepest point) against depth."""
        start, end = self.row["initiation_length_mm"], self.row["end_crack_mm"]
        if self._failed or not end > start * (1 + 1e-9):
            return pd.DataFrame()
        depth = np.geomspace(start, end * (1 - 1e-5), POINTS)
        grown = self._lives.propagation.lives(np.zeros(POINTS, int), np.full(POINTS, start), depth)
        table = pd.DataFrame(
            {"depth_mm": depth, "cycles": grown["cycles"], "delta_k_mpa_sqrt_mm": grown["intensity_range"]}
        )
        return table.assign(half_length_mm=grown["half_length"]) if np.isfinite(grown["half_length"]).any() else table

    def split(self) -> pd.DataFrame:
        """Chen's N_I, N_P and N_T against the depth at which initiation is taken to end."""
        if self._failed or self._notch is None:
            return pd.DataFrame()
        lives = Lives(self._copies(POINTS))
        elements = MicroElements(lives.initiation, np.ones(POINTS, bool))
        depth = np.geomspace(SHALLOWEST, lives.propagation.cracks["final"][0] * 0.99, POINTS)
        started, grown = elements.lives(depth)["cycles"], lives.propagation.lives(elements.rows, depth)["cycles"]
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
        batch, initiation = self._batch, self._lives.initiation
        sequence, load = batch.loads.patterns[int(batch.loads.pattern[0])].sequence, batch.loads.records
        notches = initiation.notches
        if batch.cases.chose("initial_crack_rule", "minimum_life")[0]:
            notches = MicroElements(initiation, np.ones(1, bool)).notches(self._lives.length)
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

    def sn_curve(self) -> pd.DataFrame:
        """The case's lives with its load scaled from 0.3 to 2 times, against the largest nominal surface range."""
        nominal = abs(self._batch.loads.ranges[0].sum() - self._batch.loads.misalignment[0])
        if self._failed or not nominal:
            return pd.DataFrame()
        factors = np.geomspace(0.3, 2, 9 if len(self._batch.loads.patterns[-1].sequence.values) > 20_000 else 40)
        cases = self._study.cases(np.full(len(factors), self._index))
        for name in ("stress_range", "bending_range", "history_scale", "history_offset"):
            cases.put(name, cases.has(name), cases[name] * factors)
        table = assess(self._study, cases, self._solver).to_pandas()
        lives = [name for name in RESULTS if name.endswith("_cycles")]
        return table[lives].dropna(axis=1, how="all").assign(nominal_range_mpa=nominal * factors)

    @cached_property
    def _plane_field(self) -> Field | None:
        if self._notch is None or not JOINTS[self._geometry["joint"]].is_meshed:
            return None
        solved = solve_section(self._solver.assessed_toe(self._geometry)[0], self._notch.fineness)
        return plane_field(solved.model, solved.displacement @ self._notch.structural)

    @cached_property
    def _solid_field(self) -> Field | None:
        if self._notch is None or not JOINTS[self._geometry["joint"]].is_solid:
            return None
        body = self._solver.shape(self._geometry).body()
        return solve_field(body, match_radius(body))

    def write_vtu(self, path: str | Path) -> None:
        """The mesh, with the stress under unit membrane and unit bending load, for ParaView."""
        import meshio

        field = self._solid_field or self._plane_field
        if field is None:
            raise RunError(
                f"case {self.row['name']} has no mesh" + (f": {self.row['message']}" if self._failed else "")
            )
        data: dict[str, Any] = {}
        for load, name in enumerate(("membrane", "bending")):
            data[f"stress_{name}"] = field.stress[:, load].reshape(-1, 9)
            data[f"max_principal_{name}"] = field.largest_principal(load)
        kind = "tetra10" if field.elements.shape[1] == 10 else "triangle6"
        meshio.write(path, meshio.Mesh(field.points, [(kind, field.elements)], point_data=data), file_format="vtu")

    def figures(self) -> dict[str, Figure]:
        """The report's figures of this case, by name, in the study's units."""
        from ..report.case_figures import case_figures
        from ..report.joint_figures import Drawn, joint_figures

        figures, system = {}, self._study.system
        if self._notch is not None and self._plane_field is not None:
            shape, (section, toe) = self._solver.shape(self._geometry), self._solver.assessed_toe(self._geometry)
            bending = abs(self._batch.loads.ranges[0, 1]) > abs(self._batch.loads.ranges[0, 0])
            figures = joint_figures(
                Drawn(shape, section, toe, self._notch, self._plane_field, self._solid_field, int(bending)), system
            )
        constants = next(self._study.material_groups(self._batch.cases))[2]
        return figures | case_figures(self, self._notch, self._batch.loads.ranges[0], constants, system)

    def export(self, folder: str | Path) -> list[Path]:
        """Write the curves as CSV, the figures as SVG and the field as VTU. Returns the files."""
        from ..report.style import svg

        folder, written = Path(folder), []
        folder.mkdir(parents=True, exist_ok=True)
        inputs = set(map(Path, self._study.inputs))

        def place(name: str) -> Path:
            if (folder / name).resolve() in inputs:
                raise RunError(f"{folder / name} is an input of the study; export to another folder")
            written.append(folder / name)
            return written[-1]

        if self._failed and self._notch is None:
            raise RunError(f"case {self.row['name']} failed: {self.row['message']}")
        for name in CURVES:
            if len(curve := getattr(self, name)()):
                curve.to_csv(place(f"{name}.csv"), index=False)
        for name, figure in self.figures().items():
            place(f"{name}.svg").write_text(svg(figure), encoding="utf-8")
        if self._plane_field:
            self.write_vtu(place("field.vtu"))
        return written
