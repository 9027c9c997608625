"""The solutions of a geometry, from the store or else from `fem`."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict, replace
from functools import partial
from typing import Any

import numpy as np

from ..fem.crack import solve_crack
from ..fem.notch import NotchFactor, by_severity, solve_section, solve_toes, with_surface_of
from ..fem.plasticity import solve_plastic
from ..fem.root import KeyholeSolution, RootSolution, solve_keyhole, solve_root
from ..fem.section import GeometryError, Section, Toe, all_toes
from ..fem.solid.model import SolidSolution, drive_section, solve_solid
from ..fem.solution import CrackSolution, JointSolution, PlasticSolution, SiteSolution
from ..fem.worst_radius import find_worst_radius
from ..joints import JOINTS, Geometry
from ..life.design.curves import NOTCH_RADIUS
from ..life.initiation.notch_factor import notch_factor
from ..store.files import digest
from ..store.solutions import Store

SHARP_TOE = 0.005  # plate thicknesses


class Solver:
    def __init__(
        self, store: Store, files: Mapping[str, np.ndarray], failures: Mapping[str, str] | None = None
    ) -> None:
        """`failures` holds, by geometry id, why a geometry that crashed or hung must not be tried here."""
        self.store, self.files, self.failures = store, files, failures or {}

    def shape(self, geometry: Geometry, toe_radius: float | None = None) -> Any:
        joint = JOINTS[geometry["joint"]]
        assert joint.shape
        values = {name: geometry[name] for name in joint.dimensions if name in geometry}
        if "profile" in values:
            values["profile"] = self.files[values["profile"]] * geometry["scale"]
        if "stress_path" in values:
            values["stress_path"] = self.files[values["stress_path"]] * [geometry["scale"], 1, 1]
        if toe_radius and "toe_radius" in values:
            values["toe_radius"] = toe_radius
        return joint.shape(**values)

    def _key(self, geometry: Geometry) -> Any:
        if self.failures and digest(geometry) in self.failures:
            raise GeometryError(self.failures[digest(geometry)])
        # K_f is part of `life`. Its values, and not that package's code, say whether a stored search still holds.
        factor = _notch_factor(geometry)
        return [geometry, [round(factor(3.0, radius), 12) for radius in (0.01, 0.3, 10.0)] if factor else None]

    def has(self, geometry: Geometry, crack: bool, plastic: list[list[float]], keyhole: bool = False) -> bool:
        """Whether the store holds these solutions."""
        return self.store.suffices_for(partial(self.prepare, geometry, crack, plastic, keyhole))

    def prepare(self, geometry: Geometry, crack: bool, plastic: list[list[float]], keyhole: bool = False) -> None:
        """Put these solutions in the store, or else the reason why there are none."""
        with suppress(GeometryError):
            if any(site.kind == "root" for site in self.sites(geometry)):
                with suppress(GeometryError):
                    self.root(geometry)
                with suppress(GeometryError):
                    if keyhole:
                        self.keyhole(geometry)
            for site in (site for site in self.sites(geometry) if site.place >= 0):
                with suppress(GeometryError):
                    if crack:
                        self.crack(geometry, site)
                for request in plastic:
                    with suppress(GeometryError):
                        self.plastic(geometry, site, request)

    def sites(self, geometry: Geometry) -> tuple[SiteSolution, ...]:
        """The toe with the largest membrane K_f comes first."""
        return self.store.get(JointSolution, self._key(geometry), partial(self._solve, geometry)).sites

    def _solve(self, geometry: Geometry) -> JointSolution:
        joint, shape, factor = JOINTS[geometry["joint"]], self.shape(geometry), _notch_factor(geometry)
        if not joint.is_meshed:
            return JointSolution((shape.solution(),))
        solid = None
        if joint.is_solid:
            solid = self.store.get(SolidSolution, asdict(shape.body()), partial(solve_solid, shape.body()))

        def finish(shape: Any, toe: SiteSolution) -> SiteSolution:
            # The radius as it was asked for, free of round-off, and also on a flush weld, which has none.
            toe = replace(toe, toe_radius=getattr(shape, "toe_radius", toe.toe_radius))
            if solid:
                return drive_section(toe, solid)
            ideal = shape.ideal_section(toe.place)
            return with_surface_of(toe, *ideal) if ideal else toe

        def kt_at(place: int, radius: float) -> float:
            kt = solve_section(replace(shape, toe_radius=radius).sections()[place], bending=bool(solid)).peaks[0].kt
            return abs(float(kt @ solid.structural[:, 0] if solid else kt[0]))

        def at_worst_radius(place: int) -> SiteSolution:
            assert factor
            worst = find_worst_radius(partial(kt_at, place), factor, shape.thickness)
            rounded = replace(shape, toe_radius=worst.radius)
            [toe] = solve_toes([rounded.sections()[place]], geometry["kt_tolerance"])
            return finish(rounded, replace(toe, place=place, radius_trials=worst.trials, notes=toe.notes + worst.notes))

        if geometry.get("toe_radius", 0) is None:
            toes = by_severity([at_worst_radius(place) for place in range(shape.drawn_toes)], factor)
            return JointSolution(tuple(replace(shape, toe_radius=toes[0].toe_radius).sites(toes)))
        toes = solve_toes(shape.sections(), geometry["kt_tolerance"], factor)
        return JointSolution(tuple(shape.sites([finish(shape, toe) for toe in toes])))

    def root(self, geometry: Geometry) -> RootSolution:
        sharp = _with_sharp_toes(geometry)
        return self.store.get(RootSolution, sharp, lambda: solve_root(self.shape(sharp).section()))

    def keyhole(self, geometry: Geometry) -> KeyholeSolution:
        sharp = _with_sharp_toes(geometry)
        return self.store.get(
            KeyholeSolution, [sharp, NOTCH_RADIUS], lambda: solve_keyhole(self.shape(sharp).section(), NOTCH_RADIUS)
        )

    def section_of(self, geometry: Geometry, site: SiteSolution) -> tuple[Section, Toe]:
        return all_toes(self.shape(geometry, site.toe_radius).sections())[site.place]

    def crack(self, geometry: Geometry, site: SiteSolution) -> CrackSolution:
        def solve() -> CrackSolution:
            found = solve_crack(*self.section_of(geometry, site), site.mouth, site.toe_radius)
            factors = np.column_stack([found.factors[:, :2] @ site.structural, found.factors[:, 2]])
            return replace(found, factors=factors)

        return self.store.get(CrackSolution, [self._key(geometry), site.place], solve)

    def plastic(self, geometry: Geometry, site: SiteSolution, request: list[float]) -> PlasticSolution:
        """`request` is the share of bending in the site's load, then E, K' and n'."""

        def solve() -> PlasticSolution:
            bending, modulus, strength, exponent = request
            loads = site.structural @ [1 - abs(bending), bending]
            section, toe = self.section_of(geometry, site)
            return solve_plastic(section, toe, site.mouth, site.depth, loads, (modulus, strength, exponent))

        return self.store.get(PlasticSolution, [self._key(geometry), site.place, request], solve)


def _notch_factor(geometry: Geometry) -> NotchFactor | None:
    if "notch_factor" not in geometry:
        return None
    return partial(notch_factor, geometry["notch_factor"], geometry["notch_length"])


def _with_sharp_toes(geometry: Geometry) -> Geometry:
    """A root hardly feels the shape of the toes, so one solution serves for every radius and treatment."""
    outline = {name: geometry[name] for name in ("joint", *JOINTS[geometry["joint"]].dimensions) if name in geometry}
    return outline | {"toe_radius": SHARP_TOE * geometry["thickness"], "undercut_depth": 0.0}
