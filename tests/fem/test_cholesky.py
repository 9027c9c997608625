"""The sparse factors against NumPy's dense ones."""

import numpy as np
import pytest
from cvxopt import cholmod

from weldlife.fem.cholesky import Cholesky, unknowns_of
from weldlife.fem.section import GeometryError


@pytest.mark.parametrize(("seed", "dim"), list(enumerate([1, 2, 2, 3, 3])))
def test_solutions_and_the_last_block_are_those_of_the_dense_matrix(seed, dim):
    generator, size = np.random.default_rng(seed), 60
    groups, blocks, dense = [], [], np.zeros((size, size))
    for width in (2, 4):
        groups.append(
            np.column_stack([np.arange(size // dim), generator.integers(0, size // dim, (size // dim, width))])
        )
        unknowns = unknowns_of(groups[-1], dim)
        roots = generator.normal(size=(*unknowns.shape, unknowns.shape[1]))
        blocks.append(roots @ roots.swapaxes(1, 2))
        np.add.at(dense, (unknowns[:, :, None], unknowns[:, None]), blocks[-1])
    held, others, last = np.split(generator.permutation(size), [5, 50])
    order, load = np.concatenate([others, last]), generator.normal(size=(size, 2))
    stiffness = dense[np.ix_(order, order)]
    lower, options = np.linalg.cholesky(stiffness), dict(cholmod.options)

    factors = Cholesky(*groups, dim=dim, last=last).factorise(*(2 * each for each in blocks), held=others[:7])
    factors.factorise(*blocks, held=held)
    np.testing.assert_allclose(factors.solve(load)[order], np.linalg.solve(stiffness, load[order]), atol=1e-9)
    assert not factors.solve(load[:, 0])[held].any()
    np.testing.assert_allclose(factors.last_loads(load), np.linalg.solve(lower, load[order])[-10:], atol=1e-9)
    np.testing.assert_allclose(factors.last_block(), lower[-10:, -10:], atol=1e-9)
    assert cholmod.options == options


def test_a_spring_that_nothing_holds_is_refused():
    with pytest.raises(GeometryError, match="singular"):
        Cholesky(np.array([[0, 1]]), dim=1).factorise(np.array([[[1.0, -1], [-1, 1]]]), held=np.empty(0, int))
