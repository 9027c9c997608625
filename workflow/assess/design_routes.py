"""The routes to a design life. Each says which stress it takes at which sites, and where its class comes from."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..design_codes.model import Rules, Weld
from ..fem.section import GeometryError
from ..fem.solution import SITE_KINDS, TOES
from ..study.cases import groups
from ..study.design_rules import Ruled, named_classes, rule_groups
from .batch import Batch
from .geometries import rounded_geometries
from .messages import Messages
from .roots import keyhole_factors, throat_factors
from .structural import site_hot_spot_factors

Classes = tuple[np.ndarray, np.ndarray]  # for each row, the index of a class's curve, and the strength in air or NaN


class SiteStresses:
    """Stresses per unit membrane and unit bending stress, as [row, load]. They are NaN where a site has none."""

    def __init__(self, batch: Batch, notes: Messages) -> None:
        self.batch, self.notes = batch, notes
        self.ruled: list[Ruled] = list(rule_groups(batch.study, batch.cases))

    def _none(self) -> np.ndarray:
        return np.full((len(self.batch), 2), np.nan)

    @cached_property
    def nominal(self) -> np.ndarray:
        return np.where(self.batch.at(*TOES, "notch")[:, None], 1, self._none())

    @cached_property
    def hot_spot(self) -> np.ndarray:
        return site_hot_spot_factors(self.batch)

    @cached_property
    def notch(self) -> np.ndarray:
        batch, factors = self.batch, self._none()
        asked = batch.cases.chose("effective_notch", "true")
        if not asked.any():
            return factors
        needed = rounded_geometries(batch.study, batch.cases)
        for rows in groups([needed.which * 1.0, batch.kind], (needed.which >= 0) & batch.at(*TOES)):
            kind, geometry = SITE_KINDS[int(batch.kind[rows[0]])], needed.geometries[needed.which[rows[0]]]
            try:
                factors[rows] = next(site.kt for site in batch.solver.sites(geometry) if site.kind == kind)
            except GeometryError as error:
                self.notes.add(rows, f"no effective notch stress: {error}")
        for rows, geometry, _ in batch.by_site((needed.which >= 0) & batch.at("root")):
            try:
                rim = batch.solver.keyhole(geometry).stress
                factors[rows] = keyhole_factors(rim, batch.loads.widest(rows, rim))
            except GeometryError as error:
                whole_cases = np.isin(batch.sites.case, batch.sites.case[rows])
                self.notes.add(whole_cases, f"the effective notch stress leaves out the root: {error}")
        reason = "the effective notch stress is for drawn welds on plates of 5 mm or more, if the code has its class"
        self.notes.add(asked & (needed.which < 0), reason)
        return factors

    @cached_property
    def throat(self) -> np.ndarray:
        return throat_factors(self.batch)

    @cached_property
    def notch_floor(self) -> np.ndarray:
        floor = np.full(len(self.batch), np.nan)
        for rows, _, _, rules in self.ruled:
            floor[rows] = (rules and rules.notch_floor) or np.nan
        return np.where(np.isnan(self.notch), np.nan, floor[:, None] * self.hot_spot)


def numbered_classes(field: str) -> Callable[[Batch, np.ndarray, Rules], Classes]:
    """From a field that gives the class in MPa."""

    def classes(batch: Batch, rows: np.ndarray, rules: Rules) -> Classes:
        strength = batch.cases[field][rows]
        return rules.nearest(strength), strength

    return classes


def nominal_classes(batch: Batch, rows: np.ndarray, rules: Rules) -> Classes:
    index, strength = numbered_classes("fat_class")(batch, rows, rules)
    if not batch.cases.has("detail_class").any():
        return index, strength
    named = named_classes(batch.study, batch.cases, rows, rules)
    return np.where(named < 0, index, named), np.where(named < 0, strength, rules.strengths()[named])


def notch_classes(batch: Batch, rows: np.ndarray, rules: Rules) -> Classes:
    last = len(rules.details) - 1
    return np.full(len(rows), last), np.full(len(rows), rules.strength(last) if rules.notch_class else np.nan)


@dataclass(frozen=True)
class Route:
    """Routes of one `name` share the column `design_<name>_cycles`, which holds the least of their lives."""

    name: str
    title: str
    factors: Callable[[SiteStresses], np.ndarray]
    classes: Callable[[Batch, np.ndarray, Rules], Classes]
    is_local: bool = False  # it takes the code's misalignment rule for local stresses, not that for nominal ones
    holds_size: bool = False  # its stress has the size effect in it, so its class has no thickness correction
    weld: Weld | None = None  # as which the code's rules take it, if not as the joint's own

    @property
    def column(self) -> str:
        return f"design_{self.name}_cycles"


ROUTES = (
    Route("nominal", "Nominal stress", lambda stresses: stresses.nominal, nominal_classes),
    Route("hot_spot", "Hot-spot stress", lambda stresses: stresses.hot_spot, numbered_classes("hot_spot_class"), True),
    Route("notch", "Effective notch stress", lambda stresses: stresses.notch, notch_classes, True, True),
    Route("notch", "Notch stress, at its floor", lambda stresses: stresses.notch_floor, notch_classes, True, True),
    Route("root", "Throat stress", lambda stresses: stresses.throat, numbered_classes("root_fat_class"), weld="throat"),
)
