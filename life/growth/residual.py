"""The residual stress that a crack feels, and how a load relaxes it."""

from __future__ import annotations

from functools import cache
from math import log

import numpy as np

from ..jit import formula
from ..records import PROFILE_NODES, PROFILE_POINTS, Record
from .intensity import DEEPEST, by_weight_function, loaded_share

_SHALLOWEST = 1e-4
_LOG_STEP = log(DEEPEST / _SHALLOWEST) / (PROFILE_NODES - 1)
# Fractions of the ligament: the depths at which a profile is given, and those of the cracks for which it is tabulated.
PROFILE_DEPTHS = np.geomspace(_SHALLOWEST, DEEPEST, PROFILE_POINTS)
_CRACK_DEPTHS = PROFILE_DEPTHS[::3]


def relaxed(residual: np.ndarray, highest: np.ndarray, lowest: np.ndarray, yield_strength: np.ndarray) -> np.ndarray:
    """What is left after the load's extremes, at each depth: whatever would pass yield is lost.

    It never changes sign, since the crack's own plastic zone wipes out what a notch's would leave.
    """
    most_compression, most_tension = np.minimum(-yield_strength - lowest, 0), np.maximum(yield_strength - highest, 0)
    return np.minimum(np.maximum(residual, most_compression), most_tension)


@cache
def profile_weights() -> np.ndarray:
    factors = by_weight_function(_CRACK_DEPTHS, 1.0, PROFILE_DEPTHS, np.eye(len(PROFILE_DEPTHS)))
    return (factors[:, :-1] / factors[:, -1:]).T


def tabulate(stress: np.ndarray) -> np.ndarray:
    """From [crack, depth of the profile] to a crack's `profile`, by Tada's weight function."""
    return stress @ profile_weights()


_relaxed_at_depth = formula(relaxed)


@formula
def relax_profile(
    crack: Record, residual: Record, weights: np.ndarray, one: tuple[float, float], other: tuple[float, float]
) -> None:
    """As `tabulate` of `relaxed`, for one crack. The load's two extremes are each a membrane and a bending stress."""
    for node in range(PROFILE_NODES):
        crack.profile[node] = 0.0
    for i in range(PROFILE_POINTS):
        first = one[0] * residual.membrane[i] + one[1] * residual.bending[i]
        second = other[0] * residual.membrane[i] + other[1] * residual.bending[i]
        left = _relaxed_at_depth(residual.stress[i], max(first, second), min(first, second), residual.yield_strength)
        for node in range(PROFILE_NODES):
            crack.profile[node] += left * weights[i, node]


@formula
def pressure_on(crack: Record, a: float, ligament: float) -> float:
    """The even pressure on a crack of depth a that has the K of its residual stress."""
    place = min(max(log(a / crack.ligament / _SHALLOWEST) / _LOG_STEP, 0.0), PROFILE_NODES - 1.001)
    node = int(place)
    pressure = crack.profile[node] + (place - node) * (crack.profile[node + 1] - crack.profile[node])
    if crack.residual_stress != 0:
        pressure += crack.residual_stress * loaded_share(crack.residual_depth, a, ligament)
    return pressure
