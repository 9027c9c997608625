"""Timing, and the rows of the table of figures."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from statistics import median
from typing import Any, NamedTuple

import numpy as np


class Figure(NamedTuple):
    what: str
    measured: str
    aim: str
    met: bool


def timed(work: Callable[[], Any], repeats: int = 5) -> tuple[list[float], Any]:
    """The seconds of each repeat, and the result."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return times, result


def warm(work: Callable[[], Any], repeats: int = 5) -> tuple[list[float], Any]:
    """After one call that loads and compiles what the work needs."""
    work()
    return timed(work, repeats)


def seconds(times: float | Sequence[float]) -> str:
    """The median, with the least and the most."""
    least, middle, most = np.percentile(times, (0, 50, 100))
    factor, unit = (1, "s") if middle >= 1 else (1e3, "ms") if middle >= 1e-3 else (1e6, "µs")
    spread = f" ({_digits(least * factor)} to {_digits(most * factor)})" if np.size(times) > 1 else ""
    return f"{_digits(middle * factor)} {unit}{spread}"


def _digits(value: float) -> str:
    return f"{float(f'{value:.3g}'):,g}"


def agree(what: str, ours: Any, theirs: Any, tolerance: float) -> None:
    """A time means nothing unless both sides have the same answer."""
    np.testing.assert_allclose(ours, theirs, rtol=tolerance, err_msg=what)


def speed_up(what: str, ours: Sequence[float], theirs: Sequence[float], aim: float) -> Figure:
    ratio = median(theirs) / median(ours)
    measured = f"{_digits(ratio)} times as fast: {seconds(ours)} against {seconds(theirs)}"
    return Figure(what, measured, f"{aim:,g} times", ratio >= aim)


def share_of_time(what: str, ours: Sequence[float], theirs: Sequence[float], aim: float) -> Figure:
    ratio = median(ours) / median(theirs)
    measured = f"{ratio:.2f} times as long: {seconds(ours)} against {seconds(theirs)}"
    return Figure(what, measured, f"{aim:g} times", ratio <= aim)
