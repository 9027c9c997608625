"""`weldlife fit`: from a table of tests to the text that is printed."""

from __future__ import annotations

import json
from pathlib import Path

import numpy as np

from .errors import StudyError, quoted
from .formats.numbers import split_quantity
from .formats.specimens import SN_COLUMNS, STRAIN_LIFE_COLUMNS, Specimens
from .formats.units import NUMBER, STRESS
from .life.design.fitting import FitError, fit_sn, fit_strain_life
from .materials.constants import CONSTANTS
from .wording import counted


def strain_life_material(path: Path, modulus_text: str | None, name: str, system: str) -> str:
    tests = Specimens(path, STRAIN_LIFE_COLUMNS, system)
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
    tests = Specimens(path, SN_COLUMNS, system)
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
