"""The solutions of a geometry, from the store or else from `fem`."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, replace
from functools import partial
from typing import Any

import numpy as np

from ..fem.crack import solve_crack
from ..fem.notch import NotchFactor, solve_notch, solve_section, with_surface_of
from ..fem.plasticity import solve_plastic
from ..fem.section import GeometryError, Section, Toe, all_toes
from ..fem.solid.model import SolidSolution, drive_section, solve_solid
from ..fem.solution import CrackSolution, NotchSolution, PlasticSolution
from ..fem.worst_radius import find_worst_radius
from ..joints import JOINTS, Geometry
from ..life.initiation.notch_factor import notch_factor
from ..store.files import digest
from ..store.solutions import Store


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

    def has(self, geometry: Geometry, crack: bool, plastic: list[list[float]]) -> bool:
        """Whether the store holds these solutions."""
        key = self._key(geometry)
        wanted = [
            (NotchSolution, key),
            *[(CrackSolution, key)] * crack,
            *((PlasticSolution, [key, each]) for each in plastic),
        ]
        return all(self.store.has(*each) for each in wanted)

    def notch(self, geometry: Geometry) -> NotchSolution:
        return self.store.get(NotchSolution, self._key(geometry), partial(self._solve, geometry))

    def _solve(self, geometry: Geometry) -> NotchSolution:
        joint, shape, factor = JOINTS[geometry["joint"]], self.shape(geometry), _notch_factor(geometry)
        if not joint.is_meshed:
            return shape.solution()
        solid = None
        if joint.is_solid:
            solid = self.store.get(SolidSolution, asdict(shape.body()), partial(solve_solid, shape.body()))

        def kt_at(radius: float) -> float:
            kt = solve_section(replace(shape, toe_radius=radius).sections()[0], bending=bool(solid)).peaks[0].kt
            return float(kt @ solid.structural[:, 0] if solid else kt[0])

        worst = None
        if geometry.get("toe_radius", 0) is None:
            assert factor
            worst = find_worst_radius(kt_at, factor, shape.thickness)
            shape = replace(shape, toe_radius=worst.radius)
        solution = solve_notch(shape.sections(), geometry["kt_tolerance"], factor)
        # The radius as it was asked for, free of round-off, and also on a flush weld, which has none.
        solution = replace(solution, toe_radius=getattr(shape, "toe_radius", solution.toe_radius))
        if worst:
            solution = replace(solution, radius_trials=worst.trials, notes=solution.notes + worst.notes)
        if solid:
            return drive_section(solution, solid)
        ideal = shape.ideal_section(solution.assessed)
        return with_surface_of(solution, *ideal) if ideal else solution

    def assessed_toe(self, geometry: Geometry) -> tuple[Section, Toe]:
        notch = self.notch(geometry)
        return all_toes(self.shape(geometry, notch.toe_radius).sections())[notch.assessed]

    def crack(self, geometry: Geometry) -> CrackSolution:
        def solve() -> CrackSolution:
            notch = self.notch(geometry)
            found = solve_crack(*self.assessed_toe(geometry), notch.mouth, notch.toe_radius)
            return replace(
                found, factors=np.column_stack([found.factors[:, :2] @ notch.structural, found.factors[:, 2]])
            )

        return self.store.get(CrackSolution, self._key(geometry), solve)

    def plastic(self, geometry: Geometry, request: list[float]) -> PlasticSolution:
        """`request` is the share of bending in the load, then E, K' and n'."""

        def solve() -> PlasticSolution:
            notch, (bending, modulus, strength, exponent) = self.notch(geometry), request
            loads = notch.structural @ [1 - abs(bending), bending]
            return solve_plastic(
                *self.assessed_toe(geometry), notch.mouth, notch.depth, loads, (modulus, strength, exponent)
            )

        return self.store.get(PlasticSolution, [self._key(geometry), request], solve)


def _notch_factor(geometry: Geometry) -> NotchFactor | None:
    if "notch_factor" not in geometry:
        return None
    return partial(notch_factor, geometry["notch_factor"], geometry["notch_length"])
