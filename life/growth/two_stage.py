"""The mean two-stage laws for steel of BS 7910, clause 8, after King 1998, in mm/cycle and MPa√mm.

The constants agree with two public implementations, and were not compared with the standard itself.
"""

from __future__ import annotations

import numpy as np

from ..jit import formula, kernel
from ..records import Environment, Record

HIGH_RATIO = 0.5
WELDED_THRESHOLD, THRESHOLD_AT_ZERO, THRESHOLD_FALL = 63.0, 170.0, 214.0
SHALLOW = 1.0  # mm: a shallower crack has the threshold of a weld
# [environment, R below or from HIGH_RATIO, stage, A or m]. Cathodic protection is at -850 mV against Ag/AgCl.
LAWS = np.array(
    [
        [[(1.21e-26, 8.16), (3.98e-13, 2.88)], [(4.80e-18, 5.10), (5.86e-13, 2.88)]],
        [[(1.21e-26, 8.16), (5.16e-12, 2.67)], [(4.80e-18, 5.10), (6.00e-12, 2.67)]],
        [[(3.00e-14, 3.42), (1.27e-7, 1.30)], [(5.37e-14, 3.42), (5.67e-7, 1.11)]],
    ]
)
LARGEST_YIELD_STRENGTH = np.array([700.0, 600.0, 600.0])  # by environment


@formula
def threshold(m: Record, a: float, ratio: float) -> float:
    if int(m.environment) == Environment.FREE_CORROSION:
        return 0.0
    if m.welded > 0 or a < SHALLOW or ratio >= HIGH_RATIO:
        return WELDED_THRESHOLD
    return THRESHOLD_AT_ZERO - THRESHOLD_FALL * ratio


@kernel
def rate(m: Record, delta: float, ratio: float) -> float:
    """A weld takes the law of a high ratio, whatever its own."""
    exposed, high = int(m.environment), int(m.welded > 0 or ratio > HIGH_RATIO - 1e-9)
    first = LAWS[exposed, high, 0, 0] * delta ** LAWS[exposed, high, 0, 1]
    return min(first, LAWS[exposed, high, 1, 0] * delta ** LAWS[exposed, high, 1, 1])
