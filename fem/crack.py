"""K at every depth of a crack in the whole joint, from one factorisation per mesh.

Each node of the crack path gets an opening displacement that only the elements on one side feel. With the openings
eliminated last, in order of depth, each pivot of the factorisation releases the energy of one more of them. The slope
of the released energy with depth is K²/E'. A mesh is too stiff at the tip by an amount proportional to its element
size, so the energies of a mesh and of the same mesh halved are extrapolated to size zero.
"""

from __future__ import annotations

import numpy as np
import scipy
from scipy import sparse
from scipy.sparse.linalg import spilu

from .boundary import follow_shape, whole_boundary
from .elasticity import QUADRATIC, Model, assemble, factorise, plane_modulus, unknowns_of
from .mesh import SectionMesh, halve, mesh_boundary
from .notch import ligament_below
from .section import GeometryError, Section, Toe
from .solution import CrackSolution

SPACING = 0.25  # of the coarse mesh: element size over the distance to the nearer face
DEEPEST = 0.9  # of the ligament
_EVEN_STEPS = 4  # the path starts with these equal steps, which are too few elements to give a K


def _node_depths(shallowest: float, ligament: float, spacing: float) -> np.ndarray:
    depths = list(np.linspace(0, shallowest, _EVEN_STEPS + 1))
    while depths[-2] < DEEPEST * ligament:
        depths.append(depths[-1] + spacing * min(depths[-1], 0.8 * (ligament - depths[-1])))
    return np.array(depths)


def _fill_reducing_order(element_dofs: np.ndarray) -> np.ndarray:
    """SuperLU's minimum degree order of the nodes, from an incomplete factorisation that keeps nothing."""
    count, width = element_dofs.max() + 1, len(element_dofs)
    blocks = np.broadcast_to(np.eye(width) + 1e-6, (element_dofs.shape[1], width, width))
    graph = assemble(blocks, element_dofs.T, count)
    options = {"SymmetricMode": True}
    return np.argsort(spilu(graph, 1.0, 1, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options=options).perm_c)


def released_energy(section: Section, grid: SectionMesh, mouth: complex, tip: float) -> np.ndarray:
    """[vertex of the path, load]: the energy that a crack down to each vertex releases."""
    model = Model(section, grid, QUADRATIC)
    x, y = grid.mesh.doflocs
    depth, tolerance = mouth.imag - y, 1e-11 * section.thickness
    path = np.flatnonzero((np.abs(x - mouth.real) < tolerance) & (depth > -tolerance) & (depth < tip + tolerance))
    path = path[np.argsort(depth[path])]
    opened, nodes = path[:-1], model.size // 2
    if len(path) % 2 == 0 or (path[0::2] >= grid.mesh.nvertices).any():
        raise GeometryError("the mesher did not keep the crack path")

    # Elements to the right of the path take their own copies of its nodes: the node's displacement plus the opening.
    element_dofs = model.dofs.element_dofs
    copy = np.arange(nodes, dtype=np.int32)
    copy[opened] = nodes + np.arange(len(opened))
    right = x[element_dofs].mean(axis=0) > mouth.real
    size = 2 * (nodes + len(opened))
    matrix = assemble(model.stiffness_blocks(), unknowns_of(np.where(right, copy[element_dofs], element_dofs)), size)
    openings, closed = np.arange(model.size, size), unknowns_of(opened[None]).ravel()
    order = unknowns_of(_fill_reducing_order(element_dofs)[None]).ravel()
    order = np.concatenate([order[~np.isin(order, model.held())], openings])
    link = sparse.csc_matrix((np.ones(len(openings)), (openings, closed)), shape=(size, size))
    change = (sparse.identity(size, format="csc") + link)[:, order]

    load = np.zeros((size, 3))
    load[: model.size, :2] = model.loads()
    load = change.T @ load
    steps, simpson = np.diff(depth[path[0::2]]), np.zeros(len(path))
    for offset, weight in enumerate((1 / 6, 4 / 6, 1 / 6)):
        simpson[offset : offset + 2 * len(steps) : 2] += weight * steps
    first = len(order) - len(openings)
    load[first::2, 2] = simpson[:-1]

    factors = factorise((change.T @ matrix @ change).tocsc(), "NATURAL")
    if (factors.perm_c != np.arange(len(order))).any():
        raise GeometryError("the factorisation reordered the crack's openings")
    upper = factors.U[:, first:][first:].toarray()
    shares = (upper @ factors.solve(load)[first:]) ** 2 / np.diag(upper)[:, None] / 2
    return np.vstack([np.zeros(3), np.cumsum(shares, axis=0)[3::4]])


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
    coarse = mesh_boundary(sides, grading, mouth_side, path[1:])
    energy = released_energy(section, coarse, start, depth[-1])
    energy = 2 * released_energy(section, halve(coarse), start, depth[-1])[::2] - energy

    # The logit of depth straightens the curve at both faces.
    used = slice(_EVEN_STEPS - 1, None)
    a, energy = depth[used], energy[used]
    logit = np.log(a / (ligament - a))
    curve = scipy.interpolate.CubicSpline(logit, np.log(energy))
    middle = np.linspace(logit[1], np.log(DEEPEST / (1 - DEEPEST)), 2 * len(a))
    a = ligament / (1 + np.exp(-middle))
    slope = np.exp(curve(middle)) * curve(middle, 1) * (ligament / (a * (ligament - a)))[:, None]
    if section.halved:
        slope[:, 1] = 0
    if not (slope >= 0).all():
        raise GeometryError("the stress intensity of the cracked joint did not converge")
    return CrackSolution(a, np.sqrt(plane_modulus(section) * slope / (np.pi * a[:, None])))
