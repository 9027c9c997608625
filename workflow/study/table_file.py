"""The one reader of table files: find the delimiter, the header, a row of units, and the data."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..errors import MAX_TABLE_BYTES, MAX_TABLE_CELLS, MAX_TABLE_COLUMNS, Faults, StudyError
from .files import decode, read_bytes
from .numbers import is_number
from .table import FORMULA_START, Column, Table, cell_text
from .units import kind_of
from .workbook import read_sheets

Known = Callable[[str], bool]  # whether a header is one that the caller looks for
SAMPLE_ROWS = 300
DELIMITERS = ("\t", ";", "|", " ", "  ", ",")  # a space is any run of blanks, and two spaces a run of two or more
TIME_STAMP = re.compile(r"\d{1,4}([-/.])\d{1,2}\1\d{1,4}(?:[T ].*)?|\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[AP]M|Z)?")
_TOKEN = re.compile(r'"((?:[^"]|"")*)"|(\S+(?: +[(\[][^)\]]*[)\]])?)')
_NO_READING = {"", "nan", "-nan", "na", "n/a", "#n/a", "null", "inf", "-inf"}
_OTHER_UNITS = {"s", "sec", "ms", "n", "kn", "nm", "v", "mv", "g", "um/m", "µm/m", "μm/m", "µε", "με", "microstrain"}


@dataclass(slots=True)
class _Row:
    line: int
    cells: list[Any]
    comment: bool = False

    @property
    def texts(self) -> list[str]:
        texts = [cell_text(cell) for cell in self.cells]
        while texts and not texts[-1]:
            texts.pop()
        return texts


def _rows(text: str, delimiter: str, marks: tuple[str, ...], source: str) -> Iterator[_Row]:
    """Rows that are not blank. A comment is split too, since it may be a header or a misread row."""
    lines = enumerate(io.StringIO(text, newline=None), 1)
    for number, line in lines:
        stripped = line.strip()
        if not stripped:
            continue
        comment = stripped.startswith(marks) and not stripped.upper().startswith("#N/A")
        if delimiter == " ":
            plain = not any(sign in line for sign in '"([')
            cells = stripped.split() if plain else [a.replace('""', '"') or b for a, b in _TOKEN.findall(stripped)]
        elif delimiter == "  ":
            cells = re.split(r"\s{2,}|\t", stripped)
        elif comment or '"' not in line:
            cells = line.rstrip("\n").split(delimiter)
        else:
            reader = csv.reader(chain([line], (more for _, more in lines)), delimiter=delimiter, skipinitialspace=True)
            try:
                cells = next(reader)
            except csv.Error as error:
                raise StudyError(f"{source}, line {number}: a quote is not closed ({error})") from error
            if reader.line_num > 1 and cells[-1].endswith("\n") and next(lines, None) is None:
                raise StudyError(f"{source}, line {number}: a quote is not closed")
            # A spreadsheet quotes a comment that has a delimiter in it.
            comment = cells[0].startswith("# ") and not any(cell.strip() for cell in cells[1:])
        if len(cells) > MAX_TABLE_COLUMNS:
            raise StudyError(f"{source}, line {number}: has over {MAX_TABLE_COLUMNS:,} columns, the limit")
        yield _Row(number, cells, comment)


def _is_reading(text: str) -> bool:
    return is_number(text) or bool(TIME_STAMP.fullmatch(text))


def _is_unit_row(texts: list[str]) -> bool:
    def is_unit(text: str) -> bool:
        return bool(re.fullmatch(r"[(\[].*[)\]]", text)) or kind_of(text) is not None or text.lower() in _OTHER_UNITS

    named = [text for text in texts if text.strip("-–()[] ") not in ("", "1")]
    return (
        bool(texts) and not any(_is_reading(text) for text in named) and 2 * sum(map(is_unit, named)) >= len(named) > 0
    ) or set(texts) - {""} in ({"-"}, {"[-]"}, {"(-)"})


@dataclass(frozen=True)
class _Layout:
    score: float
    headers: list[str]
    units: list[str]
    first_line: int  # of the data


def _named_layout(sample: list[_Row], known: Known) -> _Layout:
    """The header is the row with the most known names."""
    rows = [row for row in sample if row.texts and (not row.comment or row.texts[0] == "#")]
    scores = [sum(map(known, row.texts)) for row in rows[:50]]
    if not any(scores):
        return _Layout(0, [], [], 0)
    at = scores.index(max(scores))
    units = rows[at + 1].texts if at + 1 < len(rows) and _is_unit_row(rows[at + 1].texts) else []
    return _Layout(scores[at], rows[at].texts, units, rows[at + bool(units)].line + 1)


def _numeric_layout(sample: list[_Row]) -> _Layout:
    """The data start at the first row that has readings where most rows have them. A header is optional."""
    rows = [(row, row.texts) for row in sample if not row.comment and row.texts]
    patterns = [tuple(map(_is_reading, texts)) for _, texts in rows]
    common = Counter(pattern for pattern in reversed(patterns) if any(pattern)).most_common(1)
    if not common:
        return _Layout(0, [], [], 0)
    usual, count = common[0]

    def is_data(texts: list[str], pattern: tuple[bool, ...]) -> bool:
        """Even with a bad or missing cell, so that it is refused and not passed over."""
        if len(pattern) == len(usual) > 1 and pattern[0] and usual[0]:
            return True
        fits = all(
            reading or not wanted or text.lower() in _NO_READING
            for text, reading, wanted in zip(texts, pattern, usual, strict=False)
        )
        return fits and (len(texts) >= len(usual) or len(row_of[id(texts)].cells) >= len(usual))

    row_of = {id(texts): row for row, texts in rows}
    at = next(i for i, (_, texts) in enumerate(rows) if is_data(texts, patterns[i]))
    first_line = rows[at][0].line
    above = [
        [re.sub(r"^[#%/]+\s*", "", text) for text in row.texts] if row.comment else row.texts
        for row in sample
        if row.line < first_line
    ]
    above = [texts[1:] if len(texts) > len(usual) and not texts[0] else texts for texts in above if any(texts)]
    units = above.pop() if above and len(above[-1]) <= len(usual) and _is_unit_row(above[-1]) else []
    headers = next((texts for texts in above[:-3:-1] if len(texts) == len(usual)), [""] * len(usual))
    return _Layout(count / (len(rows) - at) * sum(usual) / len(usual), headers, units, first_line)


def _choose_delimiter(text: str, marks: tuple[str, ...], known: Known | None, source: str) -> tuple[str, _Layout]:
    head, found, refusals = text[: 4 * 2**20], {}, []
    for delimiter in DELIMITERS:
        try:
            sample = list(islice(_rows(head, delimiter, marks, source), SAMPLE_ROWS))
        except StudyError as error:
            refusals.append(error)
            continue
        found[delimiter] = _named_layout(sample, known) if known else _numeric_layout(sample)
    if refusals and not any(layout.score for layout in found.values()):
        raise refusals[0]
    if known:  # a comma before blanks, which would also split "name, joint"
        best = max(sorted(found, key=str.isspace), key=lambda each: (found[each].score, each == "\t"))
        return best, found[best]
    best = max(
        found,
        key=lambda each: (
            found[each].score * (1 if each in head or each == " " else 0.999),
            len(found[each].headers) > 1 and each != ",",
        ),
    )
    commas = found.get(",")
    if (
        len(found[best].headers) == 1
        and commas
        and len(commas.headers) > 1
        and commas.score >= found[best].score * 0.999
    ):
        # Every row is like 12,5: one number, or two.
        if any(commas.headers):
            return ",", commas
        if not any(found[best].headers):
            raise StudyError(
                f"{source}, line {commas.first_line}: the commas are ambiguous, as they may be decimal marks or "
                "separate two columns: add a header row"
            )
    return best, found[best]


def _collect(rows: Iterator[_Row], layout: _Layout, source: str, typed: bool, exact_width: bool, limit: int) -> Table:
    width, faults = len(layout.headers), Faults()
    lines: list[int] = []
    batch: list[list[Any]] = []
    parts: list[list[pa.Array]] = [[] for _ in range(width)]

    def flush() -> None:
        for part, cells in zip(parts, zip(*batch, strict=True), strict=False):
            part.append(pc.utf8_trim_whitespace(pa.array(cells, pa.string())))
        batch.clear()

    for row in rows:
        cells = row.cells
        if row.line < layout.first_line:
            continue
        if row.comment:
            if (
                re.match(r"#\w", str(cells[0]))
                and sum(map(bool, row.texts)) > max(width / 2, 1)
                and any(map(is_number, row.texts))
            ):
                faults.add(
                    f"{source}, line {row.line}: {cells[0]!r} may be a name or start a comment: quote it, or put a space after the #"
                )
            continue
        if not (str(cells[0]).strip() or row.texts or (len(cells) == width == 1 and not typed)):
            continue
        if len(cells) != width:
            if len(row.texts) > width or exact_width:
                faults.add(
                    f"{source}, line {row.line}: has {len(row.texts)} cells, where the table has {width} columns"
                )
                continue
            cells = (cells + [""] * width)[:width]
        lines.append(row.line)
        batch.append(cells)
        if len(lines) > limit or len(lines) * width > MAX_TABLE_CELLS:
            raise StudyError(f"{source}: has more than the limit of {min(limit, MAX_TABLE_CELLS // width):,} rows")
        if len(batch) == 20_000 and not typed:
            flush()
    faults.raise_any()
    if not lines:
        raise StudyError(f"{source}: has no rows of data")
    if typed:
        columns = [
            Column.of(header, cells) for header, cells in zip(layout.headers, zip(*batch, strict=True), strict=True)
        ]
    else:
        flush()
        columns = [Column(header, pa.concat_arrays(part)) for header, part in zip(layout.headers, parts, strict=True)]
    for column, unit in zip(columns, layout.units, strict=False):
        column.unit = (
            "" if unit.strip("-–()[] ") in ("", "1") else unit[1:-1] if unit[0] + unit[-1] in ("()", "[]") else unit
        )
    for column in columns:
        column.header = re.sub(f"^'({FORMULA_START})", r"\1", column.header)
        column.cells = pc.replace_substring_regex(column.cells, f"^'({FORMULA_START})", r"\1")
    return Table(source, columns, np.array(lines))


def _read_workbook(data: bytes, path: Path, known: Known | None, limit: int) -> Table | None:
    usable = []
    for name, cells in read_sheets(data, path).items():
        skip = min((next((i for i, cell in enumerate(row) if cell != ""), len(row)) for row in cells), default=0)
        rows = [_Row(i, row[skip:], str(row[skip]).startswith("# ")) for i, row in enumerate(cells, 1) if row[skip:]]
        layout = _named_layout(rows[:SAMPLE_ROWS], known) if known else _numeric_layout(rows[:SAMPLE_ROWS])
        if layout.score:
            usable.append((name, rows, layout))
    if not usable:
        return None
    name, rows, layout = max(usable, key=lambda sheet: sheet[2].score)
    table = _collect(iter(rows), layout, str(path), True, False, limit)
    if len(usable) > 1:
        table.notes.append(f"{path.name} has several sheets with a table; only {name!r} is read")
    return table


def read_table(
    path: Path, known: Known | None = None, limit: int = MAX_TABLE_CELLS, data: bytes | None = None
) -> Table:
    """With `known`, a table whose header names its columns. Without, a table of readings, which needs no header."""
    data = read_bytes(path, MAX_TABLE_BYTES) if data is None else data
    table, notes = None, list[str]()
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise StudyError(f"{path}: is an old or encrypted Excel file; save it as xlsx or CSV")
    if data.startswith(b"PK\x03\x04"):
        table = _read_workbook(data, path, known, limit)
    else:
        if data.count(b"\n") > 2 * limit + SAMPLE_ROWS:
            raise StudyError(f"{path}: has more than the limit of {limit:,} rows")
        text, marks = decode(data, path, notes), ("#",) if known else ("#", "%", "//")
        delimiter, layout = _choose_delimiter(text, marks, known, str(path))
        if layout.score:
            table = _collect(
                _rows(text, delimiter, marks, str(path)), layout, str(path), False, delimiter.startswith(" "), limit
            )
            table.semicolons = delimiter == ";"
    if table is None:
        raise StudyError(f"{path}: " + ("no header row names a known column" if known else "has no rows of numbers"))
    table.notes += notes
    table.line_word = "file line" if known else "line"
    return table
