"""Timing, and the rows of the table of figures."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np


class Figure(NamedTuple):
    what: str
    measured: str
    aim: str
    met: bool


def timed(work: Callable[[], Any], repeats: int = 5) -> tuple[float, Any]:
    """The least time in seconds, which leaves compilation out, and the result."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def seconds(value: float) -> str:
    factor, unit = (1, "s") if value >= 1 else (1e3, "ms") if value >= 1e-3 else (1e6, "µs")
    return f"{value * factor:.3g} {unit}"


def agree(what: str, ours: Any, theirs: Any, tolerance: float) -> None:
    """A time means nothing unless both sides have the same answer."""
    np.testing.assert_allclose(ours, theirs, rtol=tolerance, err_msg=what)


def speed_up(what: str, ours: float, theirs: float, aim: float) -> Figure:
    ratio = theirs / ours
    shown = f"{float(f'{ratio:.3g}'):,g}"
    return Figure(
        what, f"{shown} times as fast: {seconds(ours)} against {seconds(theirs)}", f"{aim:,g} times", ratio >= aim
    )
