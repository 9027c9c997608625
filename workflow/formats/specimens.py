"""Tables of fatigue tests, with a row for each specimen: S-N and strain-life."""

from __future__ import annotations

import re
from pathlib import Path

import numpy as np

from ..errors import Faults, StudyError, quoted
from .flags import read_flag
from .names import snake, split_name
from .readings import named_columns
from .table_file import read_table
from .units import Kind

STRAIN_LIFE_COLUMNS = {
    "strain_amplitude": ("total_strain_amplitude",),
    "stress_amplitude": ("total_stress_amplitude",),
    "elastic_strain_amplitude": ("elastic_strain",),
    "plastic_strain_amplitude": ("plastic_strain",),
    "reversals": ("reversals_to_failure", "2nf"),
    "cycles": ("cycles_to_failure", "life", "nf", "n"),
    "runout": ("measured_runout",),
}
SN_COLUMNS = {
    "stress_range": (),
    "stress_amplitude": (),
    "cycles": ("cycles_to_failure", "life", "nf", "n", "measured_total_cycles"),
    "runout": ("measured_runout",),
    "series": (),
}


class Specimens:
    def __init__(self, path: Path, spellings: dict[str, tuple[str, ...]], system: str) -> None:
        if system not in ("si", "us"):
            raise StudyError(f"--units: {quoted(system)} is neither si nor us")
        self.names = {spelling: name for name, others in spellings.items() for spelling in (name, *others)}
        self.table = read_table(path, lambda header: bool(split_name(header, self.names)[0]))
        self.columns = {
            self.names[spelling]: column for spelling, column in named_columns(self.table, self.names).items()
        }
        self.system, self.faults = system, Faults()
        for column in self.table.columns:  # left unread, it would count run-outs as failures
            named = any(word in snake(column.header) for word in ("run", "censor", "fail", "broke"))
            marked = any(
                re.search(r"ru?a?n ?out|unbroken|surviv|no fail", snake(text).replace("_", " "))
                for text in column.distinct()[0]
            )
            if "runout" not in self.columns and (named or marked) and column not in self.columns.values():
                self.faults.add(
                    f"{path}, column {quoted(column.header)}: run-outs are marked true in a column named runout"
                )

    def one_of(self, *names: str) -> str:
        found = [name for name in names if name in self.columns]
        if len(found) != 1:
            raise StudyError(f"{self.table.source}: needs exactly one column named {' or '.join(names)}")
        return found[0]

    def numbers(self, name: str, kind: Kind, high: float, hint: str = "", zero: bool = False) -> np.ndarray:
        column, faults = self.columns[self.one_of(name)], Faults()
        try:
            unit = split_name(column.header, self.names)[1] or column.unit or self.table.assumed_unit(kind, self.system)
            values = self.table.numbers(column, kind, "" if unit in ("mm/mm", "m/m", "in/in") else unit, faults)
        except ValueError as error:
            raise StudyError(f"{self.table.source}, {column.header}: {error}") from error
        with self.faults.collecting():
            faults.raise_any()
            self.table.report(
                column, ~((values >= 0) if zero else (values > 0)), "must be a positive number", self.faults
            )
            self.table.report(column, values > high, f"is above {high:g}{hint}", self.faults)
        return values

    def runouts(self) -> np.ndarray:
        if "runout" not in self.columns:
            return np.zeros(len(self.table), bool)
        texts, index = self.columns["runout"].distinct()
        flags = np.full(len(texts), np.nan)
        for i, text in enumerate(texts):
            try:
                flags[i] = read_flag(text or "false")
            except ValueError:
                self.table.report(self.columns["runout"], index == i, "is neither true nor false", self.faults)
        return flags[index] == 1
