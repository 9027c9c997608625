"""The scans, stress paths and histories that cases name, and their units."""

from __future__ import annotations

from contextlib import nullcontext

import numpy as np

from ...formats.stray_units import doubt
from ...formats.units import LENGTH, STRESS, kind_of
from ..cases import groups
from ..fields.geometry import LENGTH_UNITS
from .checker import Checker
from .load import bends


def resolve_files(check: Checker) -> None:
    c = check.cases
    for name in ("profile", "stress_path", "history"):
        of_weld_line = check.study.is_station(c.index) & (name == "history")  # which has read its own channels
        for rows in groups([c[name], c["history_channel"]], c.has(name) & ~of_weld_line):
            mine = np.zeros(len(c), bool)
            mine[rows] = True
            with check.faults.collecting() if check.faults is not None else nullcontext():
                values, about = check.study.reading(name, c, rows[0])
                if not about["unit"]:
                    _check_assumed_unit(check, name, mine, about["named_units"].split())
                if name == "history":
                    _history(check, mine, values, about["unit"])
                else:
                    _coordinates(check, name, mine, values, about["unit"])


def _assumed_unit(check: Checker, name: str) -> str:
    return "mm" if name == "profile" else (STRESS if name == "history" else LENGTH).unit(check.study.system)


def _check_assumed_unit(check: Checker, name: str, mine: np.ndarray, named: list[str]) -> None:
    kind, setting = (STRESS, "history_scale") if name == "history" else (LENGTH, f"{name}_unit")
    if reason := doubt(named, kind, _assumed_unit(check, name), signal=name == "history"):
        check.refuse(mine & ~check.cases.has(setting), name, f"{reason}, or set {setting}")


def _coordinates(check: Checker, name: str, mine: np.ndarray, values: np.ndarray, unit: str) -> None:
    c, factors = check.cases, np.array([LENGTH.factor(each) for each in LENGTH_UNITS])
    assumed = LENGTH.factor(unit or _assumed_unit(check, name))
    if assumed not in factors:
        check.refuse(mine, name, f"is in {unit}; convert it to one of {', '.join(LENGTH_UNITS)}")
        return
    code = float(np.argmax(factors == assumed))
    c.fill(f"{name}_unit", code, mine)
    check.refuse(
        mine & (c[f"{name}_unit"] != code) & bool(unit),
        f"{name}_unit",
        f"disagrees with the file, which says {unit}",
    )
    if name == "stress_path" and np.isnan(values[0, 2]):
        check.refuse(mine & bends(check.cases), "stress_path", "has no column bending, which this load needs")


def _history(check: Checker, mine: np.ndarray, values: np.ndarray, unit: str) -> None:
    c = check.cases
    if not unit or kind_of(unit) is STRESS:
        c.fill("history_scale", STRESS.factor(unit or _assumed_unit(check, "history")), mine)
    check.need("history_scale", mine, f"a history in {unit}")
    if values.ndim == 2:  # blocks of range and ratio
        highest = values[:, 0] / (1 - values[:, 1])
        values = np.append(highest, highest - values[:, 0])
    peak = np.maximum(*(np.abs(end * c["history_scale"] + c["history_offset"]) for end in (values.min(), values.max())))
    check.refuse(mine & (peak > 1e4), "history_scale", "makes stresses above 10 GPa; is the file in pascals?")
