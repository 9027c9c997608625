"""The one reader of table files, whatever their delimiter, encoding or program."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..errors import MAX_TABLE_BYTES, MAX_TABLE_CELLS, MAX_TABLE_COLUMNS, Faults, StudyError, quoted
from .decoding import decode, read_bytes
from .numbers import is_number
from .stray_units import holds_units, named_units
from .table import FORMULA_START, Column, Table
from .table_layout import SHEET_ERRORS, Known, Layout, Row, named_layout, numeric_layout
from .units import kind_of
from .workbook import Sheet, read_sheets

SAMPLE_ROWS = 300
_BATCH_ROWS = 20_000
# In order of preference. A space stands for any run of blanks, and two spaces for a run of two or more.
DELIMITERS = ("\t", ";", "|", ",", " ", "  ")
_TOKEN = re.compile(r'"((?:[^"]|"")*)"|(\S+(?: +[(\[][^)\]]*[)\]])?)')


def _rows(text: str, delimiter: str, marks: tuple[str, ...], source: str) -> Iterator[Row]:
    """Rows that are not blank. A comment is split too, since it may be a header or a misread row."""
    lines = enumerate(io.StringIO(text, newline=None), 1)
    for number, line in lines:
        stripped = line.strip()
        if not stripped:
            continue
        comment = stripped.startswith(marks) and not stripped.lower().startswith(SHEET_ERRORS)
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
        yield Row(number, cells, comment)


def _layout(sample: list[Row], known: Known | None) -> Layout:
    return named_layout(sample, known) if known else numeric_layout(sample)


def _choose_delimiter(text: str, marks: tuple[str, ...], known: Known | None, source: str) -> tuple[str, Layout]:
    head, found, refusals = text[: 4 * 2**20], {}, []
    for delimiter in DELIMITERS:
        try:
            found[delimiter] = _layout(list(islice(_rows(head, delimiter, marks, source), SAMPLE_ROWS)), known)
        except StudyError as error:
            refusals.append(error)
    best = max((layout.score for layout in found.values()), default=0)
    if refusals and not best:
        raise refusals[0]
    tied = [delimiter for delimiter, layout in found.items() if layout.score == best]
    splitting = [delimiter for delimiter in tied if len(found[delimiter].headers) > 1]
    if known:
        return (splitting or tied)[0], found[(splitting or tied)[0]]
    # In readings such as 0,5 1,5 the commas are decimal marks.
    if others := [delimiter for delimiter in splitting if delimiter != ","]:
        return others[0], found[others[0]]
    # Rows like 12,5 are one number, or two. Only a header can tell, and `Stress, MPa` names one column.
    by_comma, whole = found.get(",", Layout()), next((delimiter for delimiter in tied if delimiter != ","), ",")
    names = by_comma.headers
    if whole == "," or (len(names) > 1 and any(names) and kind_of(names[-1]) is None):
        return ",", by_comma
    if splitting and not any(found[whole].headers):
        raise StudyError(
            f"{source}, line {by_comma.first_line}: the commas are ambiguous, as they may be decimal marks or "
            "separate two columns: add a header row"
        )
    return whole, found[whole]


def _data_rows(rows: Iterable[Row], layout: Layout, source: str, exact_width: bool, limit: int) -> Iterator[Row]:
    """The rows of data, each as wide as the header."""
    width, faults, count = len(layout.headers), Faults(), 0
    limit = min(limit, MAX_TABLE_CELLS // width)
    for row in rows:
        first = row.cells[0]
        if row.line < layout.first_line:
            continue
        if row.comment:
            if re.match(r"#\w", first) and sum(map(bool, row.texts)) > width / 2 and any(map(is_number, row.texts)):
                advice = "quote it, or put a space after the #"
                faults.add(f"{source}, line {row.line}: {first!r} may be a name or start a comment: {advice}")
        elif len(row.cells) != width and row.texts and (len(row.texts) > width or exact_width):
            faults.add(f"{source}, line {row.line}: has {len(row.texts)} cells, where the table has {width} columns")
        elif str(first).strip() or row.texts or len(row.cells) == width == 1:  # an empty cell alone is a gap
            if (count := count + 1) > limit:
                raise StudyError(f"{source}: has more than the limit of {limit:,} rows")
            if len(row.cells) != width:
                row.cells = (row.cells + [""] * width)[:width]
            yield row
    faults.raise_any()
    if not count:
        raise StudyError(f"{source}: has no rows of data")


def _table(source: str, layout: Layout, columns: list[Column], lines: list[int]) -> Table:
    for column, unit in zip(columns, layout.units, strict=False):
        column.unit = unit
    for column in columns:
        column.header = re.sub(f"^'({FORMULA_START})", r"\1", column.header)
        column.cells = pc.replace_substring_regex(column.cells, f"^'({FORMULA_START})", r"\1")
    filled = [column for column in columns if column.header or pc.any(pc.not_equal(column.cells, "")).as_py()]
    return Table(source, filled, np.array(lines), named_units=named_units(map(" ".join, layout.remarks)))


def _read_text(text: str, source: str, known: Known | None, limit: int) -> Table | None:
    marks = ("#",) if known else ("#", "%", "//")
    delimiter, layout = _choose_delimiter(text, marks, known, source)
    if not layout.score:
        return None
    rows = _data_rows(_rows(text, delimiter, marks, source), layout, source, delimiter.startswith(" "), limit)
    lines, parts = [], []
    while batch := list(islice(rows, _BATCH_ROWS)):  # as Arrow arrays, a million rows are not a million objects
        lines += [row.line for row in batch]
        cells = zip(*(row.cells for row in batch), strict=True)
        parts.append([pc.utf8_trim_whitespace(pa.array(each, pa.string())) for each in cells])
    columns = [Column(header, pa.concat_arrays(part)) for header, *part in zip(layout.headers, *parts, strict=True)]
    table = _table(source, layout, columns, lines)
    table.semicolons = delimiter == ";"
    return table


def _sheet_rows(sheet: Sheet) -> list[Row]:
    margin = min((next((i for i, cell in enumerate(row) if cell != ""), len(row)) for row in sheet.cells), default=0)
    filled = [(line, row[margin:]) for line, row in enumerate(sheet.cells, 1) if any(cell != "" for cell in row)]
    return [Row(line, row, str(row[0]).startswith("# ")) for line, row in filled]


def _read_workbook(data: bytes, path: Path, known: Known | None, limit: int) -> Table | None:
    sheets = {}
    for name, sheet in read_sheets(data, path).items():
        if (layout := _layout(_sheet_rows(sheet)[:SAMPLE_ROWS], known)).score:
            sheets[name] = sheet, layout
    if not sheets:
        return None
    name = max(sheets, key=lambda each: sheets[each][1].score)
    sheet, layout = sheets[name]
    sheet.fill_merged(layout.first_line - 1)
    rows = list(_data_rows(_sheet_rows(sheet), layout, str(path), False, limit))
    columns = [Column.of(header, [row.cells[i] for row in rows]) for i, header in enumerate(layout.headers)]
    table = _table(str(path), layout, columns, [row.line for row in rows])
    if len(sheets) > 1:
        table.notes.append(f"{path.name} has several sheets with a table; only {name!r} is read")
    return table


def _refuse_unit_columns(table: Table, known: Known | None) -> None:
    for number, column in enumerate(table.columns, 1):
        cells = column.first_cells()
        if holds_units(column.header, cells) and not (known and known(column.header)):
            row = next(i for i, cell in enumerate(cells) if cell)
            raise StudyError(
                f"{table.place(row)}, {column.header or f'column {number}'}: {quoted(cells[row])} is "
                "a unit apart from its number: take it out of the rows and put it in the header, as in 'stress (ksi)'"
            )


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
        table = _read_text(decode(data, path, notes), str(path), known, limit)
    if table is None:
        raise StudyError(f"{path}: " + ("no header row names a known column" if known else "has no rows of numbers"))
    table.notes += notes
    table.line_word = "file line" if known else "line"
    _refuse_unit_columns(table, known)
    return table
