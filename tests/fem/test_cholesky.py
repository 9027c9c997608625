"""The sparse factors against NumPy's dense ones."""

import numpy as np
import pytest
from cvxopt import cholmod

from weldlife.fem.cholesky import Cholesky, assemble
from weldlife.fem.section import GeometryError


@pytest.mark.parametrize("seed", range(5))
def test_solutions_and_the_last_block_are_those_of_the_dense_matrix(seed):
    generator, size = np.random.default_rng(seed), 60
    unknowns = np.array(
        [np.append(first, generator.choice(np.delete(np.arange(size), first), 3, False)) for first in range(size)]
    )
    roots = generator.normal(size=(size, 4, 4))
    blocks, dense = roots @ roots.swapaxes(1, 2), np.zeros((size, size))
    np.add.at(dense, (unknowns[:, :, None], unknowns[:, None]), blocks)
    held, others, last = np.split(generator.permutation(size), [5, 50])
    order, load = np.concatenate([others, last]), generator.normal(size=(size, 2))
    stiffness = dense[np.ix_(order, order)]
    lower, options = np.linalg.cholesky(stiffness), dict(cholmod.options)

    factors = Cholesky(assemble(blocks, unknowns, size), held, last)
    np.testing.assert_allclose(factors.solve(load)[order], np.linalg.solve(stiffness, load[order]), atol=1e-9)
    assert not factors.solve(load[:, 0])[held].any()
    np.testing.assert_allclose(factors.last_loads(load), np.linalg.solve(lower, load[order])[-10:], atol=1e-9)
    np.testing.assert_allclose(factors.last_block(), lower[-10:, -10:], atol=1e-9)
    assert cholmod.options == options


def test_a_spring_that_nothing_holds_is_refused():
    spring = assemble(np.array([[[1.0, -1], [-1, 1]]]), np.array([[0, 1]]), 2)
    with pytest.raises(GeometryError, match="singular"):
        Cholesky(spring, np.empty(0, int))
