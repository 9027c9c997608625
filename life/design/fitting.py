"""Constants from test results."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import optimize, stats

from .curves import CLASS_CYCLES

DESIGN_DEVIATIONS = 2.0  # below the mean: 97.7 % survival


class FitError(ValueError):
    """The tests do not determine the constants."""


def _power_law(x: np.ndarray, y: np.ndarray) -> tuple[float, float]:
    """Least squares of log y on log x: the coefficient and the exponent."""
    if len(np.unique(x)) < 2:
        raise FitError("a fit needs failures at two or more different levels, each with some plastic strain")
    exponent, intercept = np.polyfit(np.log(x), np.log(y), 1)
    return float(np.exp(intercept)), float(exponent)


def fit_strain_life(
    stress: np.ndarray, elastic: np.ndarray, plastic: np.ndarray, reversals: np.ndarray, modulus: float
) -> dict[str, float]:
    """From amplitudes, as Mattos and Lawrence 1975 do in Section IV D."""
    yielded = plastic > 0
    strength, hardening = _power_law(plastic[yielded], stress[yielded])
    elastic_coefficient, b = _power_law(reversals, elastic)
    ductility, c = _power_law(reversals[yielded], plastic[yielded])
    if not c < b < 0 < hardening < 1:
        raise FitError(f"the fitted exponents are not those of a metal: b = {b:.3g}, c = {c:.3g}, n' = {hardening:.3g}")
    return {
        "elastic_modulus": modulus,
        "cyclic_strength_coefficient": strength,
        "cyclic_hardening_exponent": hardening,
        "fatigue_strength_coefficient": elastic_coefficient * modulus,
        "fatigue_strength_exponent": b,
        "fatigue_ductility_coefficient": ductility,
        "fatigue_ductility_exponent": c,
    }


@dataclass(frozen=True)
class SnCurve:
    slope: float
    mean_strength: float  # at two million cycles
    scatter: float  # the standard deviation of log10 N

    @property
    def design_strength(self) -> float:
        return float(self.mean_strength * 10 ** (-DESIGN_DEVIATIONS * self.scatter / self.slope))


def fit_sn(stress: np.ndarray, cycles: np.ndarray, runout: np.ndarray, slope: float | None = None) -> SnCurve:
    """Maximum likelihood for lognormal lives. A run-out says only that its life is longer than its cycles."""
    failed = ~runout
    if not failed.any():
        raise FitError("no specimen failed, so the tests give no curve")
    if slope is None and np.ptp(np.log(stress[failed])) < 0.02:
        raise FitError("the failures are all at a single stress level, so they give no slope: fix one with --slope")
    if failed.sum() < (3 if slope is None else 2):
        raise FitError(f"{failed.sum()} failures are too few for a curve and its scatter")
    centre = np.log10(stress[failed]).mean()
    x, y = np.log10(stress) - centre, np.log10(cycles)

    def unlikeliness(parameters: np.ndarray) -> float:
        z = (y - parameters[0] + (slope or parameters[2]) * x) / np.exp(parameters[1])
        return float(-(stats.norm.logpdf(z[failed]) - parameters[1]).sum() - stats.norm.logsf(z[runout]).sum())

    first_slope = slope or -np.polyfit(x[failed], y[failed], 1)[0]
    spread = np.std(y[failed] + first_slope * x[failed])
    best = np.array([y[failed].mean(), np.log(max(spread, 1e-9)), first_slope])
    if runout.any():  # without run-outs, least squares is the maximum already
        best[1] = max(best[1], np.log(0.01))
        options = {"xatol": 1e-7, "fatol": 1e-9, "maxiter": 5000}
        found = optimize.minimize(unlikeliness, best[: 2 if slope else 3], method="Nelder-Mead", options=options)
        if not found.success and found.x[1] > np.log(1e-6):
            raise FitError("the likelihood has no maximum for these tests")
        best[: len(found.x)] = found.x
    if best[2] <= 0:
        raise FitError("life does not fall as the stress rises in these tests: fix a slope with --slope")
    strength = 10 ** (centre + (best[0] - np.log10(CLASS_CYCLES)) / best[2])
    return SnCurve(float(best[2]), float(strength), float(np.exp(best[1])))
