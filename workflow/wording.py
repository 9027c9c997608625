"""Numbers, counts and tables as people read them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import isinf, isnan


def cycles(value: float | None) -> str:
    """To three digits: no fatigue life is known better."""
    if value is None or isnan(value):
        return ""
    if isinf(value):
        return "∞"
    return f"{float(f'{value:.3g}'):,.0f}" if 100 <= value < 1e9 else f"{value:.3g}"


def number(value: float | None, digits: int = 3) -> str:
    if value is None or isnan(value):
        return ""
    return f"{value:,.0f}" if 10**digits <= abs(value) < 1e9 else f"{value:.{digits}g}"


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def markdown_table(headers: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in (headers, ["---"] * len(headers), *rows))
