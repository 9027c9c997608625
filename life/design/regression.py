"""A straight line through the logarithms of lives, some of which are run-outs, and how far it can be trusted."""

from __future__ import annotations

from dataclasses import dataclass
from math import exp, lgamma, log, nan, pi, sqrt

import numpy as np
from scipy import special

_MOST_STEPS = 200
_ROUNDING = 1e-7  # a scatter of log10 N below this is none


class FitError(ValueError):
    """The tests do not determine the constants."""


@dataclass(frozen=True)
class LifeLine:
    """y = level + gradient (x - centre), where y is log10 of the life."""

    centre: float
    level: float
    gradient: float
    deviation: float  # the sample standard deviation of y
    freedom: float  # its degrees of freedom
    covariance: np.ndarray  # of level and gradient, over the variance of y

    def reaches(self, y: float) -> float:
        """The x at which the line has a value."""
        return self.centre + (y - self.level) / self.gradient

    @property
    def scatter(self) -> float:
        """The standard deviation without bias: on average, that of a sample is c4 times the true one."""
        c4 = sqrt(2 / self.freedom) * exp(lgamma((self.freedom + 1) / 2) - lgamma(self.freedom / 2))
        return self.deviation / c4

    def leverage(self, x: float) -> float:
        """The variance of the line at x, over that of one test. Without run-outs it is 1/n + (x - x̄)²/Σ(x - x̄)²."""
        terms = np.array([1, x - self.centre])
        return float(terms @ self.covariance @ terms)

    def prediction_margin(self, x: float, survival: float) -> float:
        """How far below the line the limit lies that this share of new tests outlive (Schneider and Maddox 2003)."""
        return float(special.stdtrit(self.freedom, survival)) * self.deviation * sqrt(1 + self.leverage(x))

    def tolerance_margin(self, x: float, survival: float, confidence: float) -> float:
        """Likewise for the exact one-sided tolerance limit, which holds with a stated confidence."""
        error = sqrt(self.leverage(x))
        non_central_t = special.nctdtrit(self.freedom, special.ndtri(survival) / error, confidence)
        return float(non_central_t) * error * self.deviation


def _scores(score: np.ndarray, runout: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each test's log likelihood at its standard score, and the negatives of its first two derivatives.

    The last is the test's weight: 1 for a failure, and near 0 for a run-out that was stopped far short of the line.
    """
    log_density, log_survival = -(score**2 + log(2 * pi)) / 2, special.log_ndtr(-score)
    hazard = np.exp(log_density - log_survival)
    return (
        np.where(runout, log_survival, log_density),
        np.where(runout, hazard, score),
        np.where(runout, hazard * (hazard - score), 1),
    )


def _likelihood(point: np.ndarray, terms: np.ndarray, runout: np.ndarray) -> tuple[float, np.ndarray, np.ndarray]:
    """Its logarithm, the gradient of that, and the information matrix. `terms @ point` are the standard scores."""
    each, pull, weight = _scores(terms @ point, runout)
    failures, precision = int((~runout).sum()), point[-1]
    gradient, information = -terms.T @ pull, (terms.T * weight) @ terms
    gradient[-1] += failures / precision
    information[-1, -1] += failures / precision**2
    return float(each.sum()) + failures * log(precision), gradient, information


def _most_likely(basis: np.ndarray, residuals: np.ndarray, runout: np.ndarray) -> tuple[np.ndarray, float]:
    """The change of the coefficients, and σ.

    The unknowns are the changes over σ, and 1/σ. In these the log likelihood is concave (Olsen 1978), so Newton's
    method finds its one maximum, if each step is halved until it climbs.
    """
    terms = np.column_stack([-basis, residuals])
    point = np.append(np.zeros(basis.shape[1]), 1 / np.abs(residuals).max())
    for _ in range(_MOST_STEPS):
        value, gradient, information = _likelihood(point, terms, runout)
        step = np.linalg.solve(information, gradient)
        if gradient @ step < 1e-11 * len(runout):
            return point[:-1] / point[-1], 1 / point[-1]
        while point[-1] + step[-1] <= 0 or _likelihood(point + step, terms, runout)[0] < value:
            step /= 2
        point = point + step
    raise FitError("the likelihood has no maximum for these tests")


def fit_line(x: np.ndarray, y: np.ndarray, runout: np.ndarray, gradient: float | None = None) -> LifeLine:
    """By maximum likelihood for normal scatter. A run-out says only that its life is longer than its y."""
    failed = ~runout
    centre = float(x[failed].mean())
    basis = np.vander(x - centre, 2 if gradient is None else 1, increasing=True)
    unexplained = y - (gradient or 0) * (x - centre)
    unknowns = basis.shape[1]

    # Least squares on the failures is the maximum already, unless a run-out has something to add.
    coefficients = np.linalg.lstsq(basis[failed], unexplained[failed])[0]
    residuals = unexplained - basis @ coefficients
    sigma, weights = sqrt(np.mean(residuals[failed] ** 2)), failed * 1.0
    if runout.any() and max(sigma, residuals[runout].max()) > _ROUNDING:
        change, sigma = _most_likely(basis, residuals, runout)
        coefficients = coefficients + change
        weights = _scores((residuals - basis @ change) / sigma, runout)[2]

    # The theory of least squares gives the rest, with each run-out counted as the fraction of a test that it is worth.
    tests = float(weights.sum())
    freedom, covariance = tests - unknowns, np.linalg.inv((basis.T * weights) @ basis)
    return LifeLine(
        centre,
        level=float(coefficients[0]),
        gradient=float(coefficients[1]) if gradient is None else gradient,
        deviation=sigma * sqrt(tests / freedom) if freedom > 0 else nan,
        freedom=freedom,
        covariance=np.pad(covariance, (0, 2 - unknowns)),
    )
