"""Sparse Cholesky factors of stiffness matrices, by CHOLMOD's supernodal method (Chen et al. 2008) through CVXOPT."""

from __future__ import annotations

import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import cvxopt
import numpy as np
from cvxopt import amd, cholmod

from .section import GeometryError

# CHOLMOD is to keep our order exactly.
_OPTIONS = {"supernodal": 2, "nmethods": 1, "postorder": False, "print": 0}
_WHOLE, _FORWARD, _PERMUTE = 0, 4, 7  # its codes for A x = b, L x = b and x = P b
_LOCK = threading.Lock()


@contextmanager
def _our_options() -> Iterator[None]:
    with _LOCK:
        theirs, cholmod.options = cholmod.options, _OPTIONS
        try:
            yield
        finally:
            cholmod.options = theirs


def unknowns_of(nodes: np.ndarray, dim: int = 2) -> np.ndarray:
    """[..., unknown] from [..., node]. Those of a node lie together."""
    return (dim * nodes[..., None] + np.arange(dim)).reshape(*nodes.shape[:-1], -1)


def _coupled_nodes(groups: Sequence[np.ndarray], count: int) -> tuple[np.ndarray, np.ndarray, list[np.ndarray]]:
    """The row and column of each pair of nodes in the lower triangle, and which is at [element, node, node] of each
    group. Those above the diagonal are all one pair more.
    """
    keys = [nodes[:, None].astype(np.int64) * count + nodes[:, :, None] for nodes in groups]
    is_lower = np.concatenate([(nodes[:, :, None] >= nodes[:, None]).ravel() for nodes in groups])
    pairs, lower = np.unique(np.concatenate([each.ravel() for each in keys])[is_lower], return_inverse=True)
    which = np.full(len(is_lower), len(pairs))
    which[is_lower] = lower
    by_group = np.split(which, np.cumsum([each.size for each in keys[:-1]], dtype=int))
    columns, rows = np.divmod(pairs, count)
    return rows, columns, [part.reshape(each.shape) for part, each in zip(by_group, keys, strict=True)]


class Cholesky:
    """K = L Lᵀ of a mesh, whose pattern is analysed once for all its stiffnesses and supports.

    Each group of elements is [element, node]. The unknowns in `last` are eliminated last, in their given order.
    """

    def __init__(self, *groups: np.ndarray, dim: int = 2, last: np.ndarray | None = None) -> None:
        count = max(int(nodes.max()) for nodes in groups) + 1
        rows, columns, pairs = _coupled_nodes(groups, count)
        i, j = np.indices((dim, dim))
        self._rows, self._columns = (dim * rows[:, None, None] + i).ravel(), (dim * columns[:, None, None] + j).ravel()
        self._places = [(dim**2 * each[:, :, None, :, None] + (dim * i + j)[:, None]).ravel() for each in pairs]
        numbered = np.arange(len(self._rows), dtype=float)
        self._matrix = cvxopt.spmatrix(numbered, self._rows, self._columns, (dim * count, dim * count))
        self._as_stored = np.array(self._matrix.V).ravel().astype(np.int64)

        self._free, self._last = np.ones(dim * count, bool), np.empty(0, np.int64) if last is None else last
        order = unknowns_of(np.array(amd.order(cvxopt.spmatrix(1.0, rows, columns)), np.int64).ravel(), dim)
        order = np.concatenate([order[~np.isin(order, self._last)], self._last])
        with _our_options():
            self._factor = cholmod.symbolic(self._matrix, p=cvxopt.matrix(order))

    def factorise(self, *blocks: np.ndarray, held: np.ndarray) -> Cholesky:
        """The sum of each group's symmetric [element, unknown, unknown], with the unknowns in `held` at zero."""
        values = np.zeros(len(self._rows))
        for places, each in zip(self._places, blocks, strict=True):
            values += np.bincount(places, each.ravel(), len(values))[: len(values)]
        self._free[:] = True
        self._free[held] = False
        cut = np.flatnonzero(~(self._free[self._rows] & self._free[self._columns]))
        values[cut] = self._rows[cut] == self._columns[cut]
        self._matrix.V = cvxopt.matrix(values[self._as_stored])
        with _our_options():
            try:
                cholmod.numeric(self._matrix, self._factor)
            except ArithmeticError as error:
                raise GeometryError("the stiffness matrix is singular") from error
        return self

    def _apply(self, load: np.ndarray, *systems: int) -> np.ndarray:
        values = cvxopt.matrix(np.asfortranarray((load.T * self._free).T, float))
        with _our_options():
            for system in systems:
                cholmod.solve(self._factor, values, sys=system)
        return np.array(values).reshape(-1, *load.shape[1:])

    def solve(self, load: np.ndarray) -> np.ndarray:
        return self._apply(load, _WHOLE)

    def last_loads(self, load: np.ndarray) -> np.ndarray:
        """The last rows of L⁻¹ f. Half the square of each is the energy that freeing its unknown releases."""
        return self._apply(load, _PERMUTE, _FORWARD)[-len(self._last) :]

    def last_block(self) -> np.ndarray:
        """The last rows and columns of L, whose L Lᵀ is the stiffness condensed to those unknowns. Ask for it last."""
        count = len(self._last)
        with _our_options():
            return np.array(cvxopt.matrix(cholmod.getfactor(self._factor)[-count:, -count:]))
