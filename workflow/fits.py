"""`weldlife fit`: from a table of tests to the text that is printed."""

from __future__ import annotations

import json
import re
from pathlib import Path

import numpy as np

from .errors import Faults, StudyError, quoted
from .formats.names import snake, split_name
from .formats.numbers import split_quantity
from .formats.readings import named_columns
from .formats.table_file import read_table
from .formats.units import NUMBER, STRESS, Kind
from .life.design.fitting import FitError, fit_sn, fit_strain_life
from .materials.constants import CONSTANTS
from .study.layers import read_flag
from .wording import counted

_STRAIN_COLUMNS = {
    "strain_amplitude": ("total_strain_amplitude",),
    "stress_amplitude": ("total_stress_amplitude",),
    "elastic_strain_amplitude": ("elastic_strain",),
    "plastic_strain_amplitude": ("plastic_strain",),
    "reversals": ("reversals_to_failure", "2nf"),
    "cycles": ("cycles_to_failure", "life", "nf", "n"),
    "runout": ("measured_runout",),
}
_SN_COLUMNS = {
    "stress_range": (),
    "stress_amplitude": (),
    "cycles": ("cycles_to_failure", "life", "nf", "n", "measured_total_cycles"),
    "runout": ("measured_runout",),
    "series": (),
}


class _Tests:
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


def strain_life_material(path: Path, modulus_text: str | None, name: str, system: str) -> str:
    tests = _Tests(path, _STRAIN_COLUMNS, system)
    stress = tests.numbers("stress_amplitude", STRESS, 1e4, " MPa; is it in pascals?")
    strains = {
        each: tests.numbers(
            f"{each}strain_amplitude", NUMBER, 0.1, "; if it is in per cent, say so in the header", each == "plastic_"
        )
        for each in ("", "elastic_", "plastic_")
        if f"{each}strain_amplitude" in tests.columns
    }
    life = tests.one_of("reversals", "cycles")
    reversals, failed = tests.numbers(life, NUMBER, 1e15) * (2 if life == "cycles" else 1), ~tests.runouts()
    tests.faults.raise_any()
    if "" not in strains and len(strains) < 2:
        raise StudyError(f"{path}: needs a column named strain_amplitude")
    elastic = strains.get("elastic_", strains[""] - strains["plastic_"] if {"", "plastic_"} <= strains.keys() else None)
    try:
        if modulus_text:
            value, unit = split_quantity(modulus_text)
            modulus = value * STRESS.factor(unit or STRESS.unit(system))
        elif elastic is not None:
            modulus = float(stress @ elastic / (elastic @ elastic))
        else:
            raise ValueError("is needed, as the file has no elastic or plastic strains")
        if CONSTANTS["elastic_modulus"].outside(np.array(modulus)):
            raise ValueError(CONSTANTS["elastic_modulus"].limits(modulus))
    except ValueError as error:
        raise StudyError(f"{path}, --modulus: {quoted(modulus_text) + ' ' if modulus_text else ''}{error}") from error
    elastic = stress / modulus if elastic is None else elastic
    plastic = strains["plastic_"] if "plastic_" in strains else strains[""] - elastic
    try:
        if (elastic <= 0).any():
            raise FitError("a plastic strain is as large as its total strain")
        constants = fit_strain_life(stress[failed], elastic[failed], plastic[failed], reversals[failed], modulus)
    except FitError as error:
        raise StudyError(f"{path}: {error}") from error
    unit = "ksi" if "ksi" in tests.columns["stress_amplitude"].header.lower() else STRESS.unit(system)
    source = f"least squares on {counted(int(failed.sum()), 'test')} in {path.name}"
    lines = [
        "materials:",
        f"  {json.dumps(name, ensure_ascii=False)}:",
        f"    source: {json.dumps(source, ensure_ascii=False)}",
    ]
    for constant, value in constants.items():
        shown = (
            f"{float(f'{value / STRESS.factor(unit):.4g}'):g} {unit}"
            if CONSTANTS[constant].kind is STRESS
            else f"{value:.4g}"
        )
        lines.append(f"    {constant}: {shown}")
    return "\n".join(lines) + "\n"


def sn_curves(path: Path, slope: float | None, system: str) -> tuple[str, bool]:
    """YAML text, and whether every series has a curve."""
    tests = _Tests(path, _SN_COLUMNS, system)
    load = tests.one_of("stress_range", "stress_amplitude")
    stress = tests.numbers(load, STRESS, 1e4, " MPa; is it in pascals?") * (2 if load == "stress_amplitude" else 1)
    cycles, runout = tests.numbers("cycles", NUMBER, 1e15), tests.runouts()
    tests.faults.raise_any()
    names, index = (
        tests.columns["series"].distinct() if "series" in tests.columns else (["all tests"], np.zeros(len(stress)))
    )
    unit, lines, refusals = STRESS.unit(system), ["# Strengths are stress ranges at two million cycles."], []
    for i, name in enumerate(names):
        mine = index == i
        lines += [
            f"{json.dumps(name, ensure_ascii=False)}:",
            f"  failures: {(mine & ~runout).sum()}",
            f"  runouts: {(mine & runout).sum()}",
        ]
        try:
            curve = fit_sn(stress[mine], cycles[mine], runout[mine], slope)
        except FitError as error:
            refusals.append(f"{path}, {name}: {error}")
            lines.append(f"  message: {json.dumps(str(error))}")
            continue
        lines += [
            f"  slope: {curve.slope:.4g}" + ("  # fixed" if slope else ""),
            f"  scatter: {curve.scatter:.3g}  # standard deviation of log10 N",
            f"  mean_strength: {curve.mean_strength / STRESS.factor(unit):.4g} {unit}",
            f"  strength_97_7: {curve.design_strength / STRESS.factor(unit):.4g} {unit}  # 97.7 % survive",
        ]
    if len(refusals) == len(names):
        raise StudyError(refusals)
    return "\n".join(lines) + "\n", not refusals
