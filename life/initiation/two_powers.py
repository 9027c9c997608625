"""The equation behind both Neuber's rule and the strain-life curves: two powers that add up to 1."""

from __future__ import annotations

from math import exp, nan

from ..jit import formula


@formula
def _step(one: float, p: float, two: float, q: float) -> float:
    """Halley's step on ln(one + two), which is almost straight in x. The logarithm is Padé's, exact at the root."""
    total, slope = one + two, p * one + q * two
    above, below = 3 * (total * total - 1), total * total + 4 * total + 1
    return above * total * slope / (below * slope * slope - above * one * two * (p - q) * (p - q) / 2)


@formula
def solve_powers(a: float, p: float, b: float, q: float) -> float:
    """The x at which e^(a + p x) + e^(b + q x) = 1, for p and q of one sign. NaN if it is not found."""
    x = max(-a / p, -b / q) if p < 0 else min(-a / p, -b / q)  # where the larger term is 1
    smaller, first_larger = exp(min(a + p * x, b + q * x)), a + p * x > b + q * x
    x -= _step(1.0, p if first_larger else q, smaller, q if first_larger else p)
    for _ in range(60):
        step = _step(exp(a + p * x), p, exp(b + q * x), q)
        x -= step
        if abs(step * (p + q)) < 0.01:  # the error left is of the third order in this: eight digits hold
            return x
    return nan
