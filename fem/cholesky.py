"""Sparse Cholesky factors of stiffness matrices, by CHOLMOD's supernodal method (Chen et al. 2008) through CVXOPT."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import contextmanager

import cvxopt
import numpy as np
from cvxopt import amd, cholmod
from scipy import sparse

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


def assemble(blocks: np.ndarray, unknowns: np.ndarray, size: int) -> sparse.csc_matrix:
    """The lower triangle of the sum of symmetric element matrices, with `unknowns` as [element, local unknown]."""
    i, j = np.tril_indices(unknowns.shape[1])
    first, second = unknowns[:, i].ravel(), unknowns[:, j].ravel()
    places = np.maximum(first, second), np.minimum(first, second)
    return sparse.csc_matrix((blocks[:, i, j].ravel(), places), shape=(size, size))


class Cholesky:
    """K = L Lᵀ with the unknowns in `held` at zero, and those in `last` eliminated last and in their given order."""

    def __init__(self, lower: sparse.csc_matrix, held: np.ndarray, last: np.ndarray | None = None) -> None:
        self._free = np.ones(lower.shape[0], bool)
        self._free[held] = False
        number, count = np.cumsum(self._free) - 1, int(self._free.sum())
        entries = lower.tocoo(copy=False)
        kept = self._free[entries.row] & self._free[entries.col]
        rows, columns = number[entries.row[kept]], number[entries.col[kept]]
        matrix = cvxopt.spmatrix(entries.data[kept], rows, columns, (count, count))

        self._last = number[last] if last is not None else np.empty(0, np.int64)
        order = np.array(amd.order(matrix), np.int64).ravel()
        order = np.concatenate([order[~np.isin(order, self._last)], self._last])
        with _our_options():
            self._factor = cholmod.symbolic(matrix, p=cvxopt.matrix(order))
            try:
                cholmod.numeric(matrix, self._factor)
            except ArithmeticError as error:
                raise GeometryError("the stiffness matrix is singular") from error

    def _apply(self, load: np.ndarray, *systems: int) -> np.ndarray:
        values = cvxopt.matrix(np.asfortranarray(load[self._free], float))
        with _our_options():
            for system in systems:
                cholmod.solve(self._factor, values, sys=system)
        return np.array(values).reshape(-1, *load.shape[1:])

    def solve(self, load: np.ndarray) -> np.ndarray:
        displacement = np.zeros_like(load)
        displacement[self._free] = self._apply(load, _WHOLE)
        return displacement

    def last_loads(self, load: np.ndarray) -> np.ndarray:
        """The last rows of L⁻¹ f. Half the square of each is the energy that freeing its unknown releases."""
        return self._apply(load, _PERMUTE, _FORWARD)[-len(self._last) :]

    def last_block(self) -> np.ndarray:
        """The last rows and columns of L, whose L Lᵀ is the stiffness condensed to those unknowns. Ask for it last."""
        count = len(self._last)
        with _our_options():
            return np.array(cvxopt.matrix(cholmod.getfactor(self._factor)[-count:, -count:]))
