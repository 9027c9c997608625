"""Where a table's header, its row of units and its data are, judged from its first rows."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from .numbers import is_number
from .table import cell_text
from .units import kind_of

Known = Callable[[str], bool]  # whether a header is one that the caller looks for
TIME_STAMP = re.compile(r"\d{1,4}([-/.])\d{1,2}\1\d{1,4}(?:[T ].*)?|\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[AP]M|Z)?")
SHEET_ERRORS = ("#n/a", "#div/0!", "#value!", "#ref!", "#num!", "#name?", "#null!", "#wert!", "#nv")
_NO_READING = {"", "nan", "-nan", "na", "n/a", "null", "inf", "-inf", *SHEET_ERRORS}
_OTHER_UNITS = {"s", "sec", "ms", "n", "kn", "nm", "v", "mv", "g", "um/m", "µm/m", "μm/m", "µε", "με", "microstrain"}
_HEADER_ROWS = 50  # a header further down than this is not looked for


@dataclass(slots=True)
class Row:
    line: int
    cells: list[Any]
    comment: bool = False

    @property
    def texts(self) -> list[str]:
        """Without the empty cells at the end."""
        texts = [cell_text(cell) for cell in self.cells]
        while texts and not texts[-1]:
            texts.pop()
        return texts


@dataclass(frozen=True)
class Layout:
    score: float = 0  # how well the rows fit it; 0 if they do not
    headers: list[str] = field(default_factory=list)
    units: list[str] = field(default_factory=list)
    first_line: int = 0  # of the data
    remarks: list[list[str]] = field(default_factory=list)  # the cells of titles and comments


def _is_reading(text: str) -> bool:
    return is_number(text) or bool(TIME_STAMP.fullmatch(text))


def _units(texts: list[str]) -> list[str]:
    """The units that a row gives, or nothing if it is not a row of units."""
    bracketed = [text[:1] + text[-1:] in ("()", "[]") for text in texts]
    units = [text[1:-1].strip() if inside else text for text, inside in zip(texts, bracketed, strict=True)]
    named = [(unit, inside) for unit, inside in zip(units, bracketed, strict=True) if unit not in ("", "-", "–", "1")]
    known = sum(inside or kind_of(unit) is not None or unit.lower() in _OTHER_UNITS for unit, inside in named)
    if any(_is_reading(unit) for unit, _ in named) or 2 * known < len(named) or not (named or {"-", "–"} & set(units)):
        return []
    return ["" if unit in ("-", "–", "1") else unit for unit in units]


def named_layout(sample: list[Row], known: Known) -> Layout:
    """The header is the row with the most known names."""
    rows = [row for row in sample if row.texts and (not row.comment or row.texts[0] == "#")]
    scores = [sum(map(known, row.texts)) for row in rows[:_HEADER_ROWS]]
    if not any(scores):
        return Layout()
    at = scores.index(max(scores))
    units = _units(rows[at + 1].texts) if at + 1 < len(rows) else []
    remarks = [row.texts for row in sample if row is not rows[at] and (row.comment or row.line < rows[at].line)]
    return Layout(scores[at], rows[at].texts, units, rows[at + bool(units)].line + 1, remarks)


def _is_data(row: Row, usual: tuple[bool, ...]) -> bool:
    """Also with a bad or missing cell, so that the row is refused and not passed over as a title."""
    texts = row.texts
    if len(texts) == len(usual) > 1 and usual[0] and _is_reading(texts[0]):
        return True
    wanted = [text for text, is_reading in zip(texts, usual, strict=False) if is_reading]
    if len(row.cells) < len(usual) or not wanted:
        return False
    others = [text for text in wanted if not _is_reading(text) and text.lower() not in _NO_READING]
    return len(others) < len(wanted) and all(re.search(r"\d[.,]\d", text) for text in others)


def _as_header(row: Row) -> list[str]:
    """Some programs write their header as a comment."""
    if not row.comment:
        return row.texts
    first, *others = row.texts
    texts = [text for text in (first.lstrip("#%/ "), *others) if text]
    return texts if all(re.search(r"\w", text) for text in texts) else []


def _stray_units(header: str, width: int) -> list[str]:
    """The units in a header that does not split into one name for each column."""
    found = re.findall(r"[(\[]([^)\]]*)[)\]]", header)
    if len(found) == width:
        return _units(found)
    return [unit for unit in found if kind_of(unit) or unit.lower() in _OTHER_UNITS][-1:] * width


def numeric_layout(sample: list[Row]) -> Layout:
    """The data start at the first row that has readings where most rows have them. A header is optional."""
    rows = [row for row in sample if not row.comment and row.texts]
    patterns = Counter(tuple(map(_is_reading, row.texts)) for row in reversed(rows))
    usual = next((pattern for pattern, _ in patterns.most_common() if any(pattern)), None)
    if usual is None:
        return Layout()
    at = next(i for i, row in enumerate(rows) if _is_data(row, usual))
    above = [texts for row in sample if row.line < rows[at].line and row.texts and (texts := _as_header(row))]
    widths = range(len(usual), len(rows[at].cells) + 1)  # the last columns may be empty
    units = _units(above[-1]) if above and len(above[-1]) < widths.stop else []
    titles = above[: -1 if units else None]
    nearest = titles[::-1][:2]
    headers = next((texts for texts in nearest if len(texts) in widths), [""] * len(usual))
    if nearest and not units and not any(headers):
        units = _stray_units(" ".join(nearest[0]), len(usual))
    remarks = [texts for texts in titles if texts is not headers]
    remarks += [row.texts for row in sample if row.comment and (row.line > rows[at].line or not _as_header(row))]
    return Layout(patterns[usual] / (len(rows) - at) * sum(usual) / len(usual), headers, units, rows[at].line, remarks)
