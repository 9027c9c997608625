"""The columns of a record that tell when a reading was taken: times, dates and counters."""

from __future__ import annotations

import re

import numpy as np

from ..errors import Faults
from .header_rows import CLOCK_NAME
from .names import snake, split_header, word_set
from .readings import counts_rows, is_remark, label_of, loose_numbers, unit_of
from .rows import TIME_STAMP
from .table import Column, Table
from .unit_words import bracketed_unit, is_time_unit, names_a_load, names_a_stress, words_of
from .units import STRESS, kind_of

_COUNTER_WORDS = word_set(
    "time timestamp elapsed clock tick ticks epoch unix zeit messzeit uhrzeit temps tiempo record records rec recnbr "
    "recno rn scan scans sweep sample samples frame packet index idx counter count seq sequence no nr num number id "
    "row line point points step increment cycle cycles year month day doy hour hhmm minute"
)


def is_clock_name(name: str, unit: str) -> bool:
    """By its name and unit alone."""
    named = bool(CLOCK_NAME.fullmatch(snake(split_header(name)[0]))) or name == "X_Value"
    return is_time_unit(unit) or (named and not unit)


def _hardly_falls(values: np.ndarray) -> bool:
    """A counter may start again, and the seconds of a date do so every minute."""
    steps = np.diff(values[np.isfinite(values)])
    return len(steps) > 0 and np.mean(steps < 0) <= 0.2


def _rises(values: np.ndarray) -> bool:
    values = values[np.isfinite(values)]
    return len(values) > 1 and bool((np.diff(values) >= 0).all() and values[-1] > values[0])


def _rises_evenly(values: np.ndarray) -> bool:
    steps = np.diff(values)
    return len(steps) > 3 and _rises(values) and bool(np.ptp(steps) <= 0.01 * steps[0])


def _stamps(column: Column) -> np.ndarray:
    """Empty if their form is not known."""
    try:
        return column.text.cast("timestamp[us]").to_numpy().astype(np.int64)
    except ValueError:
        return np.empty(0)


def _times(table: Table, column: Column, leading: bool) -> np.ndarray | None:
    """What a clock shows, or None for a channel. A `leading` column has no channel before it."""
    if TIME_STAMP.fullmatch(next(filter(None, column.first_cells()), "")):
        return _stamps(column)
    if len(table.columns) == 1:
        return None
    name, unit = column.header, unit_of(column)
    says_time = is_clock_name(name, column.unit.strip("-") or bracketed_unit(name).strip("-") or unit)
    words = words_of(split_header(name)[0])
    may_count = not _COUNTER_WORDS.isdisjoint(words) or is_time_unit(name) or name == "#"
    may_count = (may_count or bool(CLOCK_NAME.fullmatch(snake(name)))) and not names_a_load(name)
    if not (says_time or may_count or leading):
        return None
    values = loose_numbers(table, column)
    if says_time:
        return values
    if (
        may_count
        and (not unit or leading)
        and _hardly_falls(values)
        and (leading or _rises(values) or counts_rows(values[:20]))
    ):
        return values
    if not leading or kind_of(unit) is STRESS or names_a_stress(name):
        return None
    if column is table.columns[0]:
        return values if _rises(values) else None
    is_last = all(map(is_remark, table.columns[table.columns.index(column) + 1 :]))
    is_channel = is_last or bool(unit) or names_a_load(name) or bool(re.search(r"\d", name))
    return values if _rises_evenly(values) and not is_channel else None


def _check_clock(table: Table, column: Column, times: np.ndarray, faults: Faults) -> None:
    if len(times) > 3 and _rises(times[1:]) and np.isfinite(times[1:]).all() and not times[0] <= times[2]:
        reason = "does not start the clock below it; if the row holds settings, put a # before it"
        table.report(column, np.arange(len(times)) == 0, reason, faults)
    steps = np.diff(times)
    if len(steps) < 20 or not (usual := np.median(steps)) > 0 or np.mean(np.abs(steps - usual) < 0.02 * usual) < 0.9:
        return
    reason = "follows a gap in an evenly sampled record; fill the gap, or drop the time column to accept it"
    table.report(column, np.append(False, steps > 2.5 * usual), reason, faults)


def split_clocks(table: Table) -> tuple[list[Column], list[Column]]:
    """The clocks and the channels. A gap in an even clock is refused."""
    clocks: list[Column] = []
    channels: list[Column] = []
    faults = Faults()
    for column in table.columns:
        times = _times(table, column, leading=all(map(is_remark, channels)))
        (channels if times is None else clocks).append(column)
        if times is not None and not faults:
            _check_clock(table, Column(label_of(table, column), column.text), times, faults)
    faults.raise_any()
    return clocks, channels
