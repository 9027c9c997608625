"""Cyclic and strain-life constants from strain-controlled tests."""

from __future__ import annotations

from dataclasses import dataclass
from math import nan

import numpy as np

from .regression import FitError, fit_line
from .sn_fit import LOWER_SURVIVAL

# A plastic strain below this share of the elastic one is the difference of two readings that are nearly equal.
_RESOLVED_PLASTIC_STRAIN = 0.02


@dataclass(frozen=True)
class StrainTests:
    """Amplitudes."""

    stress: np.ndarray
    elastic: np.ndarray
    plastic: np.ndarray
    reversals: np.ndarray
    runout: np.ndarray

    @property
    def strain(self) -> np.ndarray:
        return self.elastic + self.plastic


@dataclass(frozen=True)
class PowerLaw:
    coefficient: float
    exponent: float

    def __call__(self, x: np.ndarray) -> np.ndarray:
        return self.coefficient * x**self.exponent


@dataclass(frozen=True)
class StrainLifeFit:
    cyclic: PowerLaw  # stress from plastic strain
    elastic: PowerLaw  # strain from reversals
    plastic: PowerLaw

    def constants(self, modulus: float) -> dict[str, float]:
        return {
            "elastic_modulus": modulus,
            "cyclic_strength_coefficient": self.cyclic.coefficient,
            "cyclic_hardening_exponent": self.cyclic.exponent,
            "fatigue_strength_coefficient": self.elastic.coefficient * modulus,
            "fatigue_strength_exponent": self.elastic.exponent,
            "fatigue_ductility_coefficient": self.plastic.coefficient,
            "fatigue_ductility_exponent": self.plastic.exponent,
        }

    def log_reversals(self, strain: np.ndarray) -> np.ndarray:
        """log10 of the life at a total strain."""
        grid = np.linspace(20, -5, 2501)
        return np.interp(np.log(strain), np.log(self.elastic(10**grid) + self.plastic(10**grid)), grid)

    def band(self, tests: StrainTests, strain: np.ndarray) -> np.ndarray:
        """At each total strain, the half width in log10 of life of the prediction band for new tests."""
        if (~tests.runout).sum() < 3:
            return np.full(len(strain), nan)
        line = fit_line(self.log_reversals(tests.strain), np.log10(tests.reversals), tests.runout)
        return np.array([line.prediction_margin(x, LOWER_SURVIVAL) for x in self.log_reversals(strain)])


def _need_two_levels(values: np.ndarray) -> None:
    if len(np.unique(values)) < 2:
        raise FitError("a fit needs failures at two or more different levels, each with some plastic strain")


def _least_squares(x: np.ndarray, y: np.ndarray) -> PowerLaw:
    _need_two_levels(x)
    exponent, intercept = np.polyfit(np.log(x), np.log(y), 1)
    return PowerLaw(float(np.exp(intercept)), float(exponent))


def _with_life_dependent(strain: np.ndarray, tests: StrainTests, used: np.ndarray) -> PowerLaw:
    _need_two_levels(strain[used & ~tests.runout])
    line = fit_line(np.log10(strain[used]), np.log10(tests.reversals[used]), tests.runout[used])
    if line.gradient > -0.1:
        raise FitError("life does not fall as the strain rises in these tests")
    return PowerLaw(10 ** line.reaches(0), 1 / line.gradient)


def fit_strain_life(tests: StrainTests, life_dependent: bool = True) -> StrainLifeFit:
    """The strain is set and the life scatters, so life is the dependent variable (ASTM E739).

    Otherwise the failures' strains are regressed on their lives, as Mattos and Lawrence 1975 do in Section IV D.
    Scatter flattens those lines, so they overrate long lives.
    """
    failed = ~tests.runout
    yielded = tests.plastic > (_RESOLVED_PLASTIC_STRAIN * tests.elastic if life_dependent else 0)
    cyclic = _least_squares(tests.plastic[failed & yielded], tests.stress[failed & yielded])
    if life_dependent:
        elastic = _with_life_dependent(tests.elastic, tests, np.ones_like(failed))
        plastic = _with_life_dependent(tests.plastic, tests, yielded)
    else:
        elastic = _least_squares(tests.reversals[failed], tests.elastic[failed])
        plastic = _least_squares(tests.reversals[failed & yielded], tests.plastic[failed & yielded])
    b, c, hardening = elastic.exponent, plastic.exponent, cyclic.exponent
    if not c < b < 0 < hardening < 1:
        raise FitError(f"the fitted exponents are not those of a metal: b = {b:.3g}, c = {c:.3g}, n' = {hardening:.3g}")
    return StrainLifeFit(cyclic, elastic, plastic)
