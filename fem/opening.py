"""The energy that a crack releases at every length, from one factorisation per mesh.

Each node of the crack path gets an opening displacement that only the elements on one side feel. With the openings
eliminated last, in order of depth, each pivot of the factorisation releases the energy of one more of them. The slope
of the released energy with depth is K²/E'. A mesh is too stiff at the tip by an amount proportional to its element
size, so the energies of a mesh and of the same mesh halved are extrapolated to size zero.
"""

from __future__ import annotations

import numpy as np
import scipy

from .cholesky import Cholesky
from .elasticity import Model, plane_modulus
from .section import GeometryError, Section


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

    def _factors(self, held: np.ndarray, last: np.ndarray) -> Cholesky:
        """An element to the right of the path moves with each node of it and with that node's opening."""
        blocks, nodes = self.model.stiffness_blocks(), self.model.dofs.element_dofs.T
        opening_of = np.arange(self.model.size // 2)  # off the path it is the node itself, with no stiffness
        opening_of[self.nodes] = self.openings[::2] // 2
        opens = opening_of[nodes] != nodes
        touching = self.right & opens.any(axis=1)
        with_openings = np.hstack([nodes[touching], opening_of[nodes[touching]]])
        moves = np.hstack([np.ones_like(opens[touching]), opens[touching]]).repeat(2, axis=1)
        added = np.kron([[0, 1], [1, 1]], blocks[touching]) * moves[:, :, None] * moves[:, None]
        return Cholesky(nodes, with_openings, last=last).factorise(blocks, added, held=held)

    def _loads(self) -> np.ndarray:
        """[unknown, load]: membrane, bending, and unit pressure on the crack's faces."""
        load = np.zeros((self.size, 3))
        load[: self.model.size, :2] = self.model.loads()
        simpson = np.zeros(len(self.nodes) + 1)
        for offset, weight in enumerate((1 / 6, 4 / 6, 1 / 6)):
            simpson[offset : offset + 2 * len(self.steps) : 2] += weight * self.steps
        load[self.openings[0::2], 2] = simpson[:-1]
        return load

    def amplitudes(self, held: np.ndarray) -> np.ndarray:
        """[opening, load]: half the square of each is the energy that its opening releases, after those before it."""
        return self._factors(held, self.openings).last_loads(self._loads())

    def condense(self, held: np.ndarray, kept: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The stiffness and the loads [unknown, load] that are left for the `kept` unknowns without all the others."""
        factors = self._factors(held, kept)
        loads, lower = factors.last_loads(self._loads()), factors.last_block()
        return lower @ lower.T, lower @ loads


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
