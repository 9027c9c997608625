"""The size of a toe's flaws."""

from __future__ import annotations

import numpy as np

REFERENCE_STRENGTH = 500.0
TESTED_STRENGTHS = (400.0, 1100.0)  # beyond them, the flaw is that of the nearest


def equivalent_flaw(depth: float, exponent: float, tensile_strength: np.ndarray) -> np.ndarray:
    """The crack that stands for a toe's flaws in a steel, from its `depth` at the reference strength.

    A short crack grows as if it were longer by El Haddad's length, whose exponent is 2.
    """
    return np.round(depth * (REFERENCE_STRENGTH / np.clip(tensile_strength, *TESTED_STRENGTHS)) ** exponent, 4)
