"""An S-N curve from fatigue tests, with its lower curve and its characteristic strength."""

from __future__ import annotations

from dataclasses import dataclass
from math import log10
from typing import NamedTuple

import numpy as np
from scipy import special

from .curves import CLASS_CYCLES, CLASS_LADDER, rung
from .regression import FitError, LifeLine, fit_line

LOWER_SURVIVAL = 0.977  # two standard deviations, if they were known exactly
CLASS_SURVIVAL, CLASS_CONFIDENCE = 0.95, 0.75  # what a class stands for (EN 1993-1-9, clause 7.1)
CLASS_SLOPE = 3.0


class SnTests(NamedTuple):
    stress: np.ndarray  # ranges
    cycles: np.ndarray
    runout: np.ndarray


@dataclass(frozen=True)
class SnFit:
    """Every strength is a stress range at two million cycles, and every curve is parallel to the mean one."""

    line: LifeLine  # of log10 N on log10 of the range

    @property
    def slope(self) -> float:
        return -self.line.gradient

    @property
    def scatter(self) -> float:
        return self.line.scatter

    @property
    def mean_strength(self) -> float:
        return self._strength(0)

    @property
    def lower_strength(self) -> float:
        return self._strength(self.line.prediction_margin(self._quantile(LOWER_SURVIVAL), LOWER_SURVIVAL))

    @property
    def characteristic_strength(self) -> float:
        at = self._quantile(CLASS_SURVIVAL)
        return self._strength(self.line.tolerance_margin(at, CLASS_SURVIVAL, CLASS_CONFIDENCE))

    @property
    def supported_class(self) -> float | None:
        index = rung(self.characteristic_strength)
        return float(CLASS_LADDER[index]) if index >= 0 else None

    def _strength(self, margin: float) -> float:
        return 10 ** self.line.reaches(log10(CLASS_CYCLES) + margin)

    def _quantile(self, survival: float) -> float:
        """log10 of the strength that is sought, as first estimated. The line's own error is taken there."""
        return self.line.reaches(log10(CLASS_CYCLES) + special.ndtri(survival) * self.line.deviation)


def fit_sn(tests: SnTests, slope: float | None = None) -> SnFit:
    stress, cycles, runout = tests
    failed = ~runout
    if not failed.any():
        raise FitError("no specimen failed, so the tests give no curve")
    if slope is None and np.ptp(np.log(stress[failed])) < 0.02:
        raise FitError("the failures are all at a single stress level, so they give no slope: fix one with --slope")
    if failed.sum() < (3 if slope is None else 2):
        raise FitError(f"{failed.sum()} failures are too few for a curve and its scatter")
    line = fit_line(np.log10(stress), np.log10(cycles), runout, None if slope is None else -slope)
    if line.gradient > -0.1:
        raise FitError("life does not fall as the stress rises in these tests: fix a slope with --slope")
    return SnFit(line)
