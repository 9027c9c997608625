"""The files that a case may name: scans, stress paths and load histories."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pyarrow.compute as pc

from ..errors import MAX_HISTORY_POINTS, MAX_SCAN_POINTS, MAX_TABLE_BYTES, Faults, StudyError, quoted
from .decoding import read_bytes
from .names import snake, split_header, split_name
from .rpc import is_rpc, read_rpc_channels
from .stray_units import holds_units, is_unit
from .table import Column, Table
from .table_file import read_table
from .table_layout import TIME_STAMP
from .units import LENGTH, NUMBER, kind_of

_TIME_HEADER = re.compile(r"(t|time|times|timestamp|time_stamp|date|datetime|date_time|zeit|index|sample|step)(_.*)?")
_NOT_STRESSES = ("force", "strain", "moment", "acceleration", "voltage", "displacement")
_BLOCK_COLUMNS = {
    "range": "range",
    "stress_range": "range",
    "ratio": "ratio",
    "stress_ratio": "ratio",
    "r": "ratio",
    "r_ratio": "ratio",
    "load_ratio": "ratio",
    "count": "count",
    "counts": "count",
    "cycles": "count",
    "n": "count",
}


@dataclass
class Readings:
    """Numbers as they stand in a file, and the unit that the file gives them, if any."""

    values: np.ndarray
    unit: str = ""
    notes: list[str] = field(default_factory=list)
    named_units: list[str] = field(default_factory=list)  # by its titles and comments

    @classmethod
    def of(cls, table: Table, values: np.ndarray, unit: str) -> Readings:
        return cls(values, unit, table.notes, table.named_units)


def unit_of(column: Column) -> str:
    """From a row of units, from brackets anywhere, or from the end of a header such as `depth_mm`."""
    name, unit = split_header(column.header)
    words = snake(name).split("_")
    endings = (" ".join(words[cut:]) for cut in range(1, len(words)))
    ending = next(filter(is_unit, endings), "")
    inner = next((each for each in re.findall(r"[(\[]([^)\]]+)[)\]]", name) if kind_of(each)), "")
    unit = column.unit or unit or inner or ending
    return "" if unit in ("-", "1") else unit


def named_columns(table: Table, names: Collection[str]) -> dict[str, Column]:
    found: dict[str, Column] = {}
    for column in table.columns:
        if name := split_name(column.header, names)[0]:
            if name in found:
                raise StudyError(f"{table.source}: the column {quoted(column.header)} is a duplicate")
            found[name] = column
    return found


def bare_numbers(table: Table, columns: list[Column]) -> np.ndarray:
    """[row, column], with no cell missing."""
    faults, values = Faults(), []
    for column in columns:
        column.header = column.header or f"column {table.columns.index(column) + 1}"
        first = column.text[0].as_py()
        if (number := re.match(r"[-+.,\d]+\s*", first)) and holds_units("", [first[number.end() :]]):
            raise StudyError(
                f"{table.place(0)}, {column.header}: {quoted(first)} must be bare, with its unit in the header"
            )
        values.append(table.numbers(column, NUMBER, "", faults))
        if np.isnan(values[-1]).any():
            table.report(column, np.asarray(column.text) == "", "is a gap: the value is missing", faults)
    faults.raise_any()
    return np.column_stack(values)


def _is_remark(column: Column) -> bool:
    """A column with no number in it."""
    return not pc.any(pc.match_substring_regex(column.text, r"^\PL?\PL?\d")).as_py()


def _length_unit(table: Table, column: Column) -> str:
    unit = unit_of(column)
    if unit and kind_of(unit) is not LENGTH:
        raise StudyError(f"{table.source}, {column.header}: {quoted(unit)} is not a unit of length")
    return unit


def read_scan(path: Path) -> Readings:
    table = read_table(path, limit=MAX_SCAN_POINTS)
    columns = [column for column in table.columns if not _is_remark(column)]
    if len(columns) > 2 and np.array_equal(np.diff(bare_numbers(table, columns[:1])[:, 0]), np.ones(len(table) - 1)):
        columns = columns[1:] if snake(columns[0].header)[:1] != "x" else columns  # a running number
    if len(columns) not in (2, 3):
        raise StudyError(f"{path}: a scan has two or three columns of coordinates, not {len(columns)}")
    if len(table) < 20:
        raise StudyError(f"{path}: a scan needs 20 points or more, not {len(table)}")
    axes = [snake(split_header(column.header)[0]).split("_")[0] for column in columns]
    if set(axes) <= set("xyz"):
        columns = [columns[i] for i in np.argsort(axes)]
    points, units = bare_numbers(table, columns), [_length_unit(table, column) for column in columns]
    unit = next((unit for unit in units if unit), "")
    if unit:
        points = points * [LENGTH.factor(each or unit) / LENGTH.factor(unit) for each in units]
    return Readings.of(table, points, unit)


def read_stress_path(path: Path) -> Readings:
    """Rows of depth, membrane and bending stress. Bending is NaN if the file has none."""
    names = ("depth", "membrane", "bending")
    table = read_table(path, lambda header: bool(split_name(header, names)[0]), MAX_SCAN_POINTS)
    columns = named_columns(table, names)
    if not {"depth", "membrane"} <= columns.keys():
        raise StudyError(f"{path}: a stress path needs the columns depth and membrane, and bending if there is any")
    values = bare_numbers(table, [columns[name] for name in names if name in columns])
    faults, order = Faults(), np.argsort(values[:, 0], kind="stable")
    repeated = np.zeros(len(values), bool)
    repeated[order[1:]] = np.diff(values[order, 0]) == 0
    table.report(columns["depth"], repeated, "is there twice", faults)
    for i, name in enumerate(names[1 : values.shape[1]], 1):
        table.report(
            columns[name], np.abs(values[:, i]) > 50, "is too large for a stress per unit nominal stress", faults
        )
    if len(values) < 2 or values[order[0], 0] != 0:
        faults.add(f"{path}, depth: a stress path needs two rows or more, and starts at depth 0")
    faults.raise_any()
    values = np.column_stack([values, np.full(len(values), np.nan)])[order, :3]
    return Readings.of(table, values, _length_unit(table, columns["depth"]))


def _pick_channel(path: Path, names: list[str], channel: str) -> int:
    for spelt in (names, [snake(name) for name in names], [snake(split_header(name)[0]) for name in names]):
        wanted = channel if spelt is names else snake(channel)
        if wanted and spelt.count(wanted) == 1:
            return spelt.index(wanted)
    if re.fullmatch(r"[0-9]{1,6}(\.0)?", channel) and 1 <= float(channel) <= len(names):
        return int(float(channel)) - 1
    if not channel and len(names) == 1:
        return 0
    listed = ", ".join(f"{number} {name}".strip() for number, name in enumerate(names[:30], 1))
    problem = f"has no channel {quoted(channel)}" if channel else "has several channels, so set history_channel"
    raise StudyError(f"{path}: {problem}. Its channels, by number and name: {listed or 'none'}")


def _has_word(column: Column, *words: str) -> bool:
    return not set(words).isdisjoint(snake(column.header).split("_"))


def _times(table: Table, column: Column) -> np.ndarray | None:
    """The clock that a column holds, or None if it is a channel. It is empty if its form is not known."""
    if TIME_STAMP.fullmatch(column.text[0].as_py()):
        try:
            return column.text.cast("timestamp[us]").to_numpy().astype(np.int64)
        except ValueError:
            return np.empty(0)
    named = bool(_TIME_HEADER.fullmatch(snake(split_header(column.header)[0]))) or unit_of(column) in ("s", "ms")
    if len(table.columns) == 1 or not (named or column is table.columns[0]):
        return None
    values = table.numbers(column, NUMBER, "", Faults())
    rising = (np.diff(values) >= 0).all() and values[-1] > values[0]
    return values if rising else np.empty(0) if named and unit_of(column) in ("", "s", "ms") else None


def _check_clock(table: Table, column: Column, times: np.ndarray) -> None:
    steps = np.diff(times)
    if len(steps) < 20 or not (usual := np.median(steps)) > 0 or np.mean(np.abs(steps - usual) < 0.02 * usual) < 0.9:
        return
    faults = Faults()
    reason = "follows a gap in an evenly sampled record; fill the gap, or drop the time column to accept it"
    table.report(column, np.append(False, steps > 2.5 * usual), reason, faults)
    faults.raise_any()


def _read_blocks(table: Table, columns: dict[str, Column]) -> Readings:
    ranges, ratios, counts = bare_numbers(table, [columns[name] for name in ("range", "ratio", "count")]).T
    faults = Faults()
    table.report(columns["range"], ranges < 0, "is negative", faults)
    table.report(columns["count"], (counts < 0) | (counts % 1 != 0), "is not a whole number of cycles", faults)
    table.report(columns["ratio"], ratios == 1, "leaves no range: the ratio is minimum over maximum", faults)
    if not (counts * ranges).any():
        faults.add(f"{table.source}: no block has both a range and a count")
    faults.raise_any()
    return Readings.of(table, np.column_stack([ranges, ratios, counts])[counts * ranges > 0], unit_of(columns["range"]))


def read_history(path: Path, channel: str) -> Readings:
    """A signal, or rows of range, ratio and count for a table of blocks. Channels count from 1, without the clock."""
    data = read_bytes(path, MAX_TABLE_BYTES)
    if is_rpc(data):
        channels = read_rpc_channels(data, path)
        chosen = channels[_pick_channel(path, [each.name for each in channels], channel)]
        return Readings(chosen.read(), chosen.unit)
    table = read_table(path, limit=MAX_HISTORY_POINTS, data=data)
    blocks = {_BLOCK_COLUMNS[name]: column for name, column in named_columns(table, _BLOCK_COLUMNS).items()}
    if {"range", "count"} <= blocks.keys():
        if "ratio" not in blocks:
            raise StudyError(f"{path}: a table of blocks needs the columns range, ratio and count, and has no ratio")
        return _read_blocks(table, blocks)
    signals = []
    for column in table.columns:
        times = _times(table, column)
        if times is None:
            signals.append(column)
        else:
            _check_clock(table, column, times)
    if not channel and len(numeric := [column for column in signals if not _is_remark(column)]) == 1:
        signals = numeric
    column = signals[_pick_channel(path, [each.header for each in signals], channel)]
    counts = any(_has_word(each, "cycles", "count", "occurrences") for each in table.columns)
    if not channel and counts and _has_word(column, "cycles", "count", "occurrences", "range", "amplitude"):
        raise StudyError(
            f"{path}: looks like a table of blocks, which needs the columns range, ratio and count; "
            "if it is a signal, set history_channel"
        )
    if len(table) < 2:
        raise StudyError(f"{path}: a history needs two points or more")
    others = [f"units of {word}" for word in _NOT_STRESSES if _has_word(column, word) > _has_word(column, "stress")]
    return Readings.of(table, bare_numbers(table, [column])[:, 0], unit_of(column) or "".join(others[:1]))
