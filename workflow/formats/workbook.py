"""The rows of an xlsx workbook."""

from __future__ import annotations

import io
import re
import zipfile
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import MAX_TABLE_BYTES, MAX_TABLE_CELLS, StudyError

_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,3})(\d+)"')
# The reader gives these as empty cells, which would silently take their defaults.
_NO_VALUE = re.compile(
    rb'<c r="(\w+)"(?:[^>]*\bt="e"|(?![^>]*\bt="str")[^>]*><f[^>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>)'
)


def _check_sheet(xml: bytes, path: Path) -> None:
    rows, letters = 0, b"A"
    for cell in _CELL.finditer(xml):
        rows, letters = max(rows, int(cell[2])), max(letters, cell[1].rjust(3), key=lambda name: name.rjust(3))
    columns = sum((letter - 64) * 26**power for power, letter in enumerate(letters.strip()[::-1]))
    if rows * columns > MAX_TABLE_CELLS / 5:
        raise StudyError(f"{path}: a sheet spans {rows * columns:,} cells, over the limit of {MAX_TABLE_CELLS // 5:,}")
    if empty := _NO_VALUE.search(xml):
        raise StudyError(f"{path}, cell {empty[1].decode()}: holds an error, or a formula that was never calculated")


class Sheet(NamedTuple):
    cells: list[list[Any]]
    merged: list[tuple[tuple[int, int], tuple[int, int]]]  # the first and the last (row, column), from 0

    def fill_merged(self, first_row: int) -> None:
        """A cell that is merged down several rows holds for each of them."""
        for (top, column), (bottom, _) in self.merged:
            if first_row <= top < len(self.cells) and column < len(self.cells[top]):
                for row in self.cells[top + 1 : bottom + 1]:
                    row[column] = self.cells[top][column]


def read_sheets(data: bytes, path: Path) -> dict[str, Sheet]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_TABLE_BYTES:
                raise StudyError(f"{path}: unpacks to more than the limit of {MAX_TABLE_BYTES // 2**20} MB")
            sheets = [name for name in archive.namelist() if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name)]
            if not sheets:
                raise StudyError(f"{path}: is not an xlsx workbook; save it as xlsx or CSV")
            for name in sheets:
                _check_sheet(archive.read(name), path)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        visible = [sheet.name for sheet in book.sheets_metadata if sheet.visible == SheetVisibleEnum.Visible]
        return {
            sheet.name: Sheet(sheet.to_python(skip_empty_area=False), sheet.merged_cell_ranges or [])
            for sheet in map(book.get_sheet_by_name, visible)
        }
    except StudyError:
        raise
    except Exception as error:  # zipfile, zlib and the workbook reader each have errors of their own
        raise StudyError(f"{path}: the workbook is damaged: {error}") from error
