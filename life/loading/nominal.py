"""Nominal stresses, with the bending that misalignment adds."""

from __future__ import annotations

from math import nan, pi, sqrt, tan, tanh

import numpy as np

from ..jit import formula, kernel
from ..records import Record


def misalignment_factors(
    offset: np.ndarray,
    angle: np.ndarray,
    span: np.ndarray,
    pinned: np.ndarray,
    thickness: np.ndarray,
    modulus: np.ndarray,
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """`offset_factor`, `kink_factor` and `straightening` of a load. The angle is in radians.

    Burk and Lawrence 1976, Eq. 8 to 11: fixed ends act as pinned ones half as far apart. An offset e adds 3 e/t.
    """
    slenderness = np.where(pinned, 1, 0.5) * span / thickness
    return 3 * offset / thickness, 1.5 * angle * slenderness, slenderness * np.sqrt(3 / modulus)


@formula
def induced_bending(load: Record, membrane: float) -> float:
    """The bending that misalignment adds at a membrane stress. NaN where compression buckles the plate."""
    beta = load.straightening * sqrt(abs(membrane))
    if beta == 0 or load.kink_factor == 0:
        straightened = 1.0
    elif membrane > 0:
        straightened = tanh(beta) / beta
    else:
        straightened = tan(beta) / beta if beta < pi / 2 else nan
    return (load.offset_factor + load.kink_factor * straightened) * membrane


@formula
def nominal(load: Record, value: float) -> tuple[float, float]:
    """Membrane and bending stress at one value of the sequence."""
    membrane = load.membrane * value
    return membrane, load.bending * value + induced_bending(load, membrane)


@kernel
def extremes(loads: np.ndarray) -> np.ndarray:
    """[case, high or low, membrane or bending]."""
    stresses = np.empty((len(loads), 2, 2))
    for i in range(len(loads)):
        stresses[i, 0, 0], stresses[i, 0, 1] = nominal(loads[i], loads[i].high)
        stresses[i, 1, 0], stresses[i, 1, 1] = nominal(loads[i], loads[i].low)
    return stresses
