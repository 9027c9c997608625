"""The fatigue notch factor from K_t, the notch radius and a length of the material (Chen and Lawrence 1979)."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

Numbers = Any  # floats or arrays

# The notch sensitivity q = (K_f - 1)/(K_t - 1) of each rule, from the material's length over the radius.
SENSITIVITY: dict[str, Callable[[Numbers], Numbers]] = {
    "peterson": lambda ratio: 1 / (1 + ratio),  # Eq. 13
    "neuber": lambda ratio: 1 / (1 + ratio**0.5),  # Eq. 12
    "none": lambda ratio: 1.0,
}


def notch_factor(rule: str, length: Numbers, kt: Numbers, radius: Numbers) -> Numbers:
    return 1 + (kt - 1) * SENSITIVITY[rule](length / radius)
