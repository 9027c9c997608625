"""The energy that a crack releases at every length, from one factorisation per mesh.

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

from .elasticity import Model, assemble, factorise, plane_modulus, unknowns_of
from .section import GeometryError, Section


def _fill_reducing_order(element_dofs: np.ndarray) -> np.ndarray:
    """SuperLU's minimum degree order of the nodes, from an incomplete factorisation that keeps nothing."""
    count, width = element_dofs.max() + 1, len(element_dofs)
    blocks = np.broadcast_to(np.eye(width) + 1e-6, (element_dofs.shape[1], width, width))
    graph = assemble(blocks, element_dofs.T, count)
    options = {"SymmetricMode": True}
    return np.argsort(spilu(graph, 1.0, 1, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options=options).perm_c)


class OpenedPath:
    """A model of quadratic elements, with openings at its nodes on a line along y, from `mouth` to short of `tip`."""

    def __init__(self, model: Model, mouth: complex, tip: complex) -> None:
        x, y = model.grid.mesh.doflocs
        depth, tolerance = (y - mouth.imag) * np.sign((tip - mouth).imag), 1e-11 * model.section.thickness
        on_line = np.abs(x - mouth.real) < tolerance
        path = np.flatnonzero(on_line & (depth > -tolerance) & (depth < abs(tip - mouth) + tolerance))
        path = path[np.argsort(depth[path])]
        if len(path) % 2 == 0 or (path[0::2] >= model.grid.mesh.nvertices).any():
            raise GeometryError("the mesher did not keep the crack path")
        self.model, self.nodes, self.steps = model, path[:-1], np.diff(depth[path[0::2]])
        self.right = x[model.dofs.element_dofs].mean(axis=0) > mouth.real  # the elements that feel the openings
        self.size = model.size + 2 * len(self.nodes)
        self.openings = np.arange(model.size, self.size)  # their unknowns, in x and in y for each node

    def _stiffness(self) -> sparse.csc_matrix:
        """With the elements to the right of the path on their own copies of its nodes."""
        element_dofs, count = self.model.dofs.element_dofs, self.model.size // 2
        copy = np.arange(count, dtype=np.int32)
        copy[self.nodes] = count + np.arange(len(self.nodes))
        unknowns = unknowns_of(np.where(self.right, copy[element_dofs], element_dofs))
        return assemble(self.model.stiffness_blocks(), unknowns, self.size)

    def _loads(self) -> np.ndarray:
        """[unknown, load]: membrane, bending, and unit pressure on the crack's faces."""
        load = np.zeros((self.size, 3))
        load[: self.model.size, :2] = self.model.loads()
        simpson = np.zeros(len(self.nodes) + 1)
        for offset, weight in enumerate((1 / 6, 4 / 6, 1 / 6)):
            simpson[offset : offset + 2 * len(self.steps) : 2] += weight * self.steps
        load[self.openings[0::2], 2] = simpson[:-1]
        load[2 * self.nodes, 2] = -simpson[:-1]
        return load

    def eliminate(self, held: np.ndarray, last: np.ndarray | None = None) -> tuple[np.ndarray, np.ndarray]:
        """Gauss elimination, with the unknowns in `held` at zero and those in `last`, by default the openings, last.

        Returns their rows of the triangular factor, and their loads [unknown, load] as the elimination leaves them.
        """
        last = self.openings if last is None else last
        order = unknowns_of(_fill_reducing_order(self.model.dofs.element_dofs)[None]).ravel()
        order = np.concatenate([order[~np.isin(order, np.concatenate([held, last]))], last])
        # A copy's displacement is its node's plus the opening.
        closed, shape = unknowns_of(self.nodes[None]).ravel(), (self.size, self.size)
        link = sparse.csc_matrix((np.ones(len(closed)), (self.openings, closed)), shape=shape)
        change = (sparse.identity(self.size, format="csc") + link)[:, order]

        factors = factorise((change.T @ self._stiffness() @ change).tocsc(), "NATURAL")
        if (factors.perm_c != np.arange(len(order))).any():
            raise GeometryError("the factorisation reordered the crack's openings")
        first = len(order) - len(last)
        upper = factors.U[:, first:][first:].toarray()
        return upper, upper @ factors.solve(change.T @ self._loads())[first:]


def _logit(a: np.ndarray | float, ligament: float) -> np.ndarray:
    """It straightens the curve of the energy's logarithm at both ends of the ligament."""
    return np.log(a / (ligament - a))


def even_in_logit(first: float, last: float, ligament: float, count: int) -> np.ndarray:
    """Crack lengths that crowd towards both ends of the ligament."""
    return ligament / (1 + np.exp(-np.linspace(_logit(first, ligament), _logit(last, ligament), count)))


def energy_slopes(depth: np.ndarray, energy: np.ndarray, ligament: float, a: np.ndarray) -> np.ndarray:
    """[length, load] of the energy's slope at the crack lengths a."""
    curve, logit = scipy.interpolate.CubicSpline(_logit(depth, ligament), np.log(energy)), _logit(a, ligament)
    return np.exp(curve(logit)) * curve(logit, 1) * (ligament / (a * (ligament - a)))[:, None]


def geometry_factors(section: Section, a: np.ndarray, slope: np.ndarray) -> np.ndarray:
    """Y = K/(S √(π a)), from K² = E' dU/da (Irwin 1957)."""
    if not (slope >= 0).all():
        raise GeometryError("the stress intensity of the cracked joint did not converge")
    return np.sqrt(plane_modulus(section) * slope / (np.pi * a[:, None]))
