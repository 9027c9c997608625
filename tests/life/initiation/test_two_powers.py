import numpy as np
from scipy.optimize import brentq

from weldlife.life.initiation.two_powers import solve_powers


def test_roots_match_scipys_bracketing():
    generator = np.random.default_rng(7)
    for sign in generator.choice([-1, 1], 2000):
        p, q = sign * 10 ** generator.uniform(-2, 2, 2)
        a, b = generator.normal(0, generator.choice([0.3, 3, 30]), 2)
        root = brentq(lambda x, *terms: np.logaddexp(*np.dot(terms, [1, x])), -1e5, 1e5, ((a, p), (b, q)), xtol=1e-13)
        assert abs(solve_powers(a, p, b, q) - root) * min(abs(p), abs(q)) < 1e-7


def test_an_undefined_term_gives_no_root():
    assert np.isnan([solve_powers(np.nan, 2.0, 0.0, 5.0), solve_powers(0.0, -0.1, np.nan, -0.5)]).all()
