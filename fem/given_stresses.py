"""Notch solutions from stresses that another program found."""

from __future__ import annotations

import numpy as np
from scipy.interpolate import PchipInterpolator

from .section import GeometryError
from .solution import NotchSolution, fit_quartics, path_depths


def from_stress_path(
    table: np.ndarray, thickness: float, toe_radius: float, kt: float | None = None, kt_in_bending: float | None = None
) -> NotchSolution:
    """`table` has rows of depth, membrane stress and bending stress, by rising depth from 0."""
    given = table[:, 0]
    if given[-1] > thickness * 1.05:
        raise GeometryError(f"the stress path is {given[-1]:g} mm deep, in a plate of {thickness:g} mm: check its unit")
    grid = path_depths(thickness, toe_radius)
    depth = np.union1d(grid[grid < given[-1]], given if len(given) < 500 else given[-1:])
    stress = PchipInterpolator(given, table[:, 1:])(depth)
    missing = [name for name, value in (("kt", kt), ("kt_in_bending", kt_in_bending)) if value is None]
    return NotchSolution(
        kt=np.array([table[0, 1] if kt is None else kt, table[0, 2] if kt_in_bending is None else kt_in_bending]),
        toe_radius=toe_radius,
        ligament=thickness,
        depth=depth,
        path_stress=stress,
        polynomials=fit_quartics(depth, stress, thickness),
        notes=(f"the stress at depth 0 stands in for {' and '.join(missing)}, which may be too low",) if missing else (),
    )
