"""Selby's K and notch stresses."""

from __future__ import annotations

import numpy as np

from ..fem.solution import SiteSolution
from ..joints import JOINTS, Geometry
from ..life.initiation import selby
from .batch import Batch
from .loads import combine
from .solver import Solver


def equivalent_shear_kt(solver: Solver, geometry: Geometry, notch: SiteSolution) -> float:
    if not JOINTS[geometry["joint"]].is_papers_butt or geometry["undercut_depth"] or geometry.get("unfused_width"):
        return np.nan
    height, width = solver.shape(geometry).bead()
    return selby.equivalent_shear_kt(geometry["thickness"], height, width, notch.toe_radius, notch.crown_stress)


def selby_columns(batch: Batch) -> dict[str, np.ndarray]:
    shear = np.full(len(batch), np.nan)
    for rows, geometry, notch in batch.by_site(batch.cases.of_joint(lambda joint: joint.is_papers_butt)):
        shear[rows] = equivalent_shear_kt(batch.solver, geometry, notch)
    factors = np.where(batch.cases.has("kf")[:, None], batch.kf, batch.kt)
    ends = combine(factors[:, None], batch.loads.extremes_of(factors))
    peak, left, to_yield = selby.notch_stresses(
        ends.max(axis=1), ends.min(axis=1), batch.cases["residual_stress"], batch.strengths["yield_strength"]
    )
    with np.errstate(invalid="ignore"):
        yield_range = to_yield * np.abs(batch.loads.ranges.sum(axis=1) - batch.loads.misalignment)
    return {
        "kt_equivalent_shear": shear,
        "peak_notch_stress_mpa": peak,
        "relieved_residual_stress_mpa": left,
        "yield_stress_range_mpa": np.where(np.isnan(peak), np.nan, yield_range),
    }
