"""The design lives at each site."""

from __future__ import annotations

import numpy as np

from ..fem.section import GeometryError
from ..fem.solution import SITE_KINDS, TOES
from ..life.design import curves
from ..study.cases import groups
from .batch import Batch
from .geometries import is_steel, rounded_geometries
from .loads import combine
from .messages import Messages

BASE_METAL_CLASS = 160.0


def _effective_notch_stress(batch: Batch, steel: np.ndarray, notes: Messages) -> np.ndarray:
    needed, stress = rounded_geometries(batch.study, batch.cases), np.full(len(batch), np.nan)
    for rows in groups([needed.which * 1.0, batch.kind], (needed.which >= 0) & batch.at(*TOES)):
        kind = SITE_KINDS[int(batch.kind[rows[0]])]
        try:
            rounded = next(
                site for site in batch.solver.sites(needed.geometries[needed.which[rows[0]]]) if site.kind == kind
            )
            stress[rows] = combine(rounded.kt, batch.loads.ranges[rows])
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
    # A plain face has no weld, so each route that the toe has takes the base metal's class and the nominal stress.
    plain, nominal = batch.at("plain_face"), batch.loads.ranges.sum(axis=1)
    for name, (fat, stress) in routes.items():
        has_route = plain & ~np.isnan(batch.least(fat * stress))[batch.sites.case]
        routes[name] = np.where(has_route, BASE_METAL_CLASS, fat), np.where(has_route, nominal, stress)
    columns, rows = {name: np.full(len(batch), np.nan) for name in routes}, np.flatnonzero(steel)
    for part, pattern in batch.loads.by_pattern(rows):
        upper, lower, shares = pattern.spectrum.T
        for name, (fat, stress) in routes.items():
            columns[name][rows[part]] = curves.design_cycles(fat[rows[part]], stress[rows[part]], upper - lower, shares)
    return columns | {"effective_notch_stress_mpa": notch_stress}
