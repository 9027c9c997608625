"""K at every depth of a crack at a toe, in the whole joint, from the energy that it releases."""

from __future__ import annotations

import numpy as np

from .boundary import buried_slits, follow_shape, refine_slits, whole_boundary
from .elasticity import QUADRATIC, Model
from .mesh import SectionMesh, halve, mesh_boundary
from .notch import ligament_below
from .opening import OpenedPath, energy_slopes, even_in_logit, geometry_factors
from .section import Section, Toe
from .solution import CrackSolution

SPACING = 0.25  # of the coarse mesh: element size over the distance to the nearer face
DEEPEST = 0.9  # of the ligament
TIP_LAYERS = 2  # of elements around the path, which the fine mesh halves
_EVEN_STEPS = 4  # the path starts with these equal steps, which are too few elements to give a K


def _node_depths(shallowest: float, ligament: float, spacing: float) -> np.ndarray:
    depths = list(np.linspace(0, shallowest, _EVEN_STEPS + 1))
    while depths[-2] < DEEPEST * ligament:
        depths.append(depths[-1] + spacing * min(depths[-1], 0.8 * (ligament - depths[-1])))
    return np.array(depths)


def _released_energy(section: Section, grid: SectionMesh, mouth: complex, tip: complex) -> np.ndarray:
    """Two arrays of [vertex of the path, load]: the energy that a crack down to each vertex releases, and the work
    that the load does on the opening that pressure gives, whose slope has the sign of K.
    """
    model = Model(section, grid, QUADRATIC)
    amplitude = OpenedPath(model, mouth, tip).amplitudes(model.held())
    shares = np.array([amplitude**2, amplitude * amplitude[:, 2:]]) / 2
    return np.insert(np.cumsum(shares, axis=1)[:, 3::4], 0, 0, axis=1)


def _around(grid: SectionMesh, path: np.ndarray) -> np.ndarray:
    """The triangles that hold the error of a tip on the path. That of the others falls too fast to extrapolate."""
    x, y = grid.mesh.doflocs
    near = np.isin(x + 1j * y, path)
    for _ in range(TIP_LAYERS):
        chosen = near[grid.mesh.t].any(axis=0)
        near[grid.mesh.t[:, chosen]] = True
    return chosen


def solve_crack(section: Section, toe: Toe, mouth: float, radius: float, fineness: float = 1.0) -> CrackSolution:
    """`mouth` is the parameter on the toe's curve at which the crack starts."""
    start = section.surface[toe.curve].point(mouth)
    ligament, spacing = ligament_below(section, start), SPACING / fineness
    depth = _node_depths(min(ligament / 1000, radius / 10), ligament, spacing)
    path = start - 1j * depth
    steps = np.diff(depth)

    sides, mouth_side = whole_boundary(section, toe, mouth)
    grading = follow_shape(sides, 0.7 * section.thickness / fineness, 0.7 / fineness, 1.0 / fineness)
    grading = grading.plus(path, np.append(steps, steps[-1]), 0.55 / fineness)
    grading = refine_slits(grading, section, 0.15 / fineness, 1.0 / fineness)
    coarse = mesh_boundary(sides, grading, mouth_side, path[1:], buried_slits(section))
    energy = _released_energy(section, coarse, start, path[-1])
    fine = halve(coarse, None if section.slit else _around(coarse, path))  # the ends of a slit are tips too
    energy = 2 * _released_energy(section, fine, start, path[-1])[:, ::2] - energy

    depth, (energy, work) = depth[_EVEN_STEPS - 1 :], energy[:, _EVEN_STEPS - 1 :]
    a = even_in_logit(depth[1], DEEPEST * ligament, ligament, 2 * len(depth))
    slope = energy_slopes(depth, energy, ligament, a)
    if section.halved:
        slope[:, 1] = 0
    if section.slit is None:
        return CrackSolution(a, geometry_factors(section, a, slope))
    # A slit bends the ligament beside it, so that a load may close the toe's crack at one depth and open it at another.
    middles = (depth[1:] + depth[:-1]) / 2
    sign = np.sign([np.interp(a, middles, np.diff(each)) for each in work.T]).T
    return CrackSolution(a, sign * geometry_factors(section, a, np.abs(slope)))
