"""The results that stand beside the two-stage life: Selby's notch stresses, structural stresses and design lives."""

from __future__ import annotations

import numpy as np

from ..fem.section import GeometryError
from ..fem.solution import NotchSolution
from ..joints import JOINTS, Geometry
from ..life.design import curves, hot_spot
from ..life.initiation import selby
from ..study.cases import groups
from .batch import Batch
from .geometries import is_steel, rounded_geometries
from .loads import combine
from .messages import Messages
from .solver import Solver


def hot_spot_factors(rule: str, geometry: Geometry, notch: NotchSolution) -> np.ndarray:
    points = hot_spot.read_out_points(rule, geometry["thickness"], JOINTS[geometry["joint"]].on_edge)
    return hot_spot.hot_spot_factors(points, notch.distance, notch.surface_stress)


def equivalent_shear_kt(solver: Solver, geometry: Geometry, notch: NotchSolution) -> float:
    if geometry["joint"] != "double_v_butt" or geometry["undercut_depth"]:
        return np.nan
    height, width = solver.shape(geometry).bead()
    return selby.equivalent_shear_kt(geometry["thickness"], height, width, notch.toe_radius, notch.crown_stress)


def selby_columns(batch: Batch) -> dict[str, np.ndarray]:
    shear = np.full(len(batch), np.nan)
    for rows, geometry, notch in batch.by_geometry(batch.cases.chose("joint", "double_v_butt")):
        shear[rows] = equivalent_shear_kt(batch.solver, geometry, notch)
    factors = np.where(batch.cases.has("kf")[:, None], batch.kf, batch.kt)
    ends = combine(factors[:, None], batch.loads.extremes)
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


def surface_columns(batch: Batch, notes: Messages) -> dict[str, np.ndarray]:
    cases, ranges = batch.cases, batch.loads.ranges
    points = np.array([cases[f"nam_{which}_point"] for which in ("first", "second", "third")]) * cases["thickness"]
    hot, stress = np.full(len(batch), np.nan), np.full(points.shape, np.nan)
    for rows, geometry, notch in batch.by_geometry(cases.has("hot_spot_rule"), cases["hot_spot_rule"]):
        hot[rows] = combine(hot_spot_factors(cases.choice("hot_spot_rule", rows[0]), geometry, notch), ranges[rows])
        unit = [np.interp(points[:, rows], notch.distance, each) for each in notch.surface_stress.T]
        stress[:, rows] = combine(np.stack(unit, axis=-1), ranges[rows])
    alpha, beta, linear = hot_spot.nam_fit(points, stress * np.where(hot < 0, -1, 1))
    strength = batch.strengths["yield_strength"]
    distance = hot_spot.plastic_distance(alpha, beta, linear, strength)
    distance[np.isnan(hot)] = np.nan
    representative = hot_spot.representative_stress(
        beta, linear, distance, strength, cases["nam_kappa"], cases["nam_mu"]
    )
    notes.add(
        np.isfinite(hot) & np.isnan(distance),
        "no representative stress: the fitted surface stress never falls to yield",
    )
    notes.add(
        cases.has("base_metal_strength") & ~cases.has("hot_spot_rule"), "the representative stress is for welds only"
    )
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        cycles = curves.CLASS_CYCLES * (cases["base_metal_strength"] / representative) ** cases["base_metal_slope"]
    varies = cases.has("history") & cases.has("base_metal_strength")
    notes.add(varies, "the life at the representative stress is for constant amplitude only")
    return {
        "hot_spot_stress_mpa": np.abs(hot),
        "nam_alpha_mpa_per_mm": alpha,
        "nam_beta_mpa_mm": beta,
        "nam_linear_stress_mpa": linear,
        "plastic_distance_mm": distance,
        "representative_stress_mpa": representative,
        "representative_cycles": np.where(varies | (representative < 0), np.nan, cycles),
    }


def _effective_notch_stress(batch: Batch, steel: np.ndarray, notes: Messages) -> np.ndarray:
    needed, stress = rounded_geometries(batch.study, batch.cases), np.full(len(batch), np.nan)
    for rows in groups([needed.which * 1.0], needed.which >= 0):
        try:
            stress[rows] = combine(
                batch.solver.notch(needed.geometries[needed.which[rows[0]]]).kt, batch.loads.ranges[rows]
            )
        except GeometryError as error:
            notes.add(rows, f"no effective notch stress: {error}")
    refused = batch.cases.chose("effective_notch", "true") & steel & (needed.which < 0)
    notes.add(refused, "the effective notch stress is for drawn welds on plates of 5 mm or more")
    return np.abs(stress)


def design_columns(batch: Batch, hot_spot_stress: np.ndarray, notes: Messages) -> dict[str, np.ndarray]:
    cases, steel = batch.cases, is_steel(batch.study, batch.cases)
    notes.add(
        ~steel & (cases.has("hot_spot_rule") | cases.has("fat_class") | cases.chose("effective_notch", "true")),
        "the design curves are for steel only",
    )
    notch_stress = _effective_notch_stress(batch, steel, notes)
    exponent = np.nan_to_num(cases.of_joint(lambda joint: joint.thickness_exponent))
    thickness_factor = curves.thickness_factor(np.nan_to_num(cases["thickness"]), exponent)
    routes = {
        "design_nominal_cycles": (cases["fat_class"] * thickness_factor, batch.loads.ranges.sum(axis=1)),
        "design_hot_spot_cycles": (cases["hot_spot_class"] * thickness_factor, hot_spot_stress),
        "design_notch_cycles": (np.full(len(batch), curves.NOTCH_CLASS), notch_stress),
    }
    columns, rows = {name: np.full(len(batch), np.nan) for name in routes}, np.flatnonzero(steel)
    for part, pattern in batch.loads.by_pattern(rows):
        upper, lower, shares = pattern.spectrum.T
        for name, (fat, stress) in routes.items():
            columns[name][rows[part]] = curves.design_cycles(fat[rows[part]], stress[rows[part]], upper - lower, shares)
    return columns | {"effective_notch_stress_mpa": notch_stress}
