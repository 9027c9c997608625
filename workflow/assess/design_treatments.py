"""What a code allows for a treated toe."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..design_codes.model import Gain, Shape, Treatment
from ..life.design.curves import CLASS_LADDER, rung


def raised_classes(gain: Gain, band: np.ndarray, as_welded: np.ndarray) -> np.ndarray:
    """NaN where the as-welded class is not one that the treatment is known to raise."""
    if gain.steps:
        raised = rung(as_welded) + np.array(gain.steps)[band]
    else:
        raised = rung(as_welded * np.array(gain.factors)[band])
    classes = np.minimum(CLASS_LADDER[np.clip(raised, 0, len(CLASS_LADDER) - 1)], np.array(gain.highest)[band])
    eligible = (as_welded >= gain.from_class) & (as_welded <= gain.up_to_class) & (classes > as_welded)
    return np.where(eligible, classes, np.nan)


def _between(values: np.ndarray, limits: tuple[float, float]) -> np.ndarray:
    return ~((values < limits[0]) | (values > limits[1]))


def out_of_scope(treatment: Treatment, thickness: np.ndarray, yield_strength: np.ndarray) -> dict[str, np.ndarray]:
    """By reason, the joints that get no benefit."""
    limits = treatment.limits
    return {
        "the thickness is outside {:g} to {:g} mm".format(*limits.thickness): ~_between(thickness, limits.thickness),
        "the yield strength is outside {:g} to {:g} MPa".format(*limits.yield_strength): ~_between(
            yield_strength, limits.yield_strength
        ),
    }


def overloads(treatment: Treatment, nominal_ends: np.ndarray, yield_strength: np.ndarray) -> dict[str, np.ndarray]:
    """By reason, the loads that would undo the benefit. `nominal_ends` is [row, end]."""
    limits, ends = treatment.limits, nominal_ends / yield_strength[:, None] / (1 + 1e-12)
    return {
        f"the nominal stress passes {limits.peak:g} times yield": np.abs(ends).max(axis=1) > limits.peak,
        f"the nominal compression passes {limits.compression:g} times yield": -ends.min(axis=1) > limits.compression,
        f"the nominal range passes {limits.range:g} times yield": np.ptp(ends, axis=1) > limits.range,
    }


@dataclass(frozen=True)
class TreatedCycles:
    """Each cycle as the treatment's curve takes it, as [row, cycle]."""

    ranges: np.ndarray
    classes: np.ndarray  # NaN where the cycle's stress ratio is too high for any benefit

    def damage(self, shape: Shape, varies: bool, reduction: np.ndarray) -> np.ndarray:
        """`reduction` is each row's factor on its class."""
        damage = shape.curve(varies).damage(self.ranges / (self.classes * reduction[:, None]))
        return np.where(np.isnan(self.classes), np.inf, damage)


def treated_cycles(treatment: Treatment, classes: np.ndarray, highest: np.ndarray, lowest: np.ndarray) -> TreatedCycles:
    """`classes` are those of the rows at a low stress ratio."""
    ratio = np.divide(lowest, highest, out=np.full(highest.shape, -np.inf), where=highest > 0) - 1e-9
    lost = np.searchsorted(sorted(treatment.class_lost_above_ratios), ratio)
    lowered = np.where(lost > 0, CLASS_LADDER[np.maximum(rung(classes)[:, None] - lost, 0)], classes[:, None])
    return TreatedCycles(
        ranges=highest - (np.minimum(lowest, 0) if treatment.range_from_zero else lowest),
        classes=np.where(ratio > treatment.limits.stress_ratio, np.nan, lowered),
    )
