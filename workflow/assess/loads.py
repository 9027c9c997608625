"""The loads of a run of cases, as the kernels take them."""

from __future__ import annotations

import copy
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..life.design.curves import Spectrum
from ..life.loading import rainflow
from ..life.loading.nominal import extremes, misalignment_factors
from ..life.records import LOAD
from ..study.account import load_values
from ..study.cases import Cases, groups
from ..study.study import Study


@dataclass(frozen=True)
class Pattern:
    """The order of the loads, which many cases share."""

    sequence: rainflow.Sequence

    @cached_property
    def spectrum(self) -> np.ndarray:
        return rainflow.spectrum(self.sequence)

    @cached_property
    def ranges(self) -> Spectrum:
        upper, lower, shares = self.spectrum.T
        return Spectrum(upper - lower, shares)


_CONSTANT = Pattern(rainflow.CONSTANT_AMPLITUDE)


class Loads:
    def __init__(self, study: Study, cases: Cases) -> None:
        self.records = records = np.zeros(len(cases), LOAD)
        self.patterns, self.pattern = [_CONSTANT], np.zeros(len(cases))
        ratio = cases["stress_ratio"]
        records["membrane"], records["bending"] = cases["stress_range"], cases["bending_range"]
        records["high"], records["low"] = 1 / (1 - ratio), ratio / (1 - ratio)
        scale = cases["history_scale"]
        for rows in groups([cases["history"], cases["history_channel"], (scale < 0) * 1.0], cases.has("history")):
            values = study.reading("history", cases, rows[0])[0]
            # A signal, or a table's rows of lower value, upper value and count, in the order of the file.
            signal = load_values(values) * (-1 if scale[rows[0]] < 0 else 1)
            sequence = rainflow.repeated(signal) if values.ndim == 1 else rainflow.of_cycles(signal, values[:, 2])
            self.pattern[rows] = len(self.patterns)
            self.patterns.append(Pattern(sequence))
            records["membrane"][rows], records["bending"][rows] = 1, 0
            for end, value in (("high", signal.max()), ("low", signal.min())):
                records[end][rows] = value * np.abs(scale[rows]) + cases["history_offset"][rows]

        if "offset" in cases.columns or "distortion_angle" in cases.columns:
            factors = misalignment_factors(
                cases["offset"],
                np.radians(cases["distortion_angle"]),
                cases["span"],
                cases.chose("end_condition", "pinned"),
                cases["thickness"],
                study.constants(cases, ("elastic_modulus",))["elastic_modulus"],
            )
            records["offset_factor"], records["kink_factor"], records["straightening"] = np.nan_to_num(factors)

        self._find_extremes()

    def at_sites(self, rows: np.ndarray, face: np.ndarray | int, sense: np.ndarray | int) -> Loads:
        """The loads of some cases as their sites feel them. An offset bends the two sides of a weld in each `sense`."""
        loads = copy.copy(self)
        loads.records, loads.pattern = self.records[rows], self.pattern[rows]
        loads.records["bending"] *= face
        loads.records["kink_factor"] *= face
        loads.records["offset_factor"] = sense * np.abs(loads.records["offset_factor"])
        loads._find_extremes()
        return loads

    def scaled(self, rows: np.ndarray, scale: np.ndarray | float) -> Loads:
        """A multiple of the whole load of some rows, with its mean."""
        loads = copy.copy(self)
        loads.records, loads.pattern = self.records[rows], self.pattern[rows]
        loads.records["membrane"] *= scale
        loads.records["bending"] *= scale
        loads._find_extremes()
        return loads

    def _find_extremes(self) -> None:
        records = self.records
        self.extremes = extremes(records)  # [case, high or low, membrane or bending]
        self.ranges = self.extremes[:, 0] - self.extremes[:, 1]
        self.misaligned = (records["offset_factor"] != 0) | (records["kink_factor"] != 0)
        self.misalignment = np.where(self.misaligned, self.ranges[:, 1] - records["bending"], 0)
        self.buckled = np.isnan(self.ranges[:, 1])

    def by_pattern(self, rows: np.ndarray, *also: np.ndarray) -> Iterator[tuple[np.ndarray, Pattern]]:
        """Positions in `rows` that share a pattern, and the values of the other columns."""
        for part in groups([each[rows] for each in (self.pattern, *also)], np.ones(len(rows), bool)):
            yield part, self.patterns[int(self.pattern[rows[part[0]]])]

    def cycles_per_repeat(self) -> np.ndarray:
        counts = [np.nan, *(pattern.sequence.counts.sum() for pattern in self.patterns[1:])]
        return np.array(counts)[self.pattern.astype(np.intp)]


def combine(factors: np.ndarray, stresses: np.ndarray) -> np.ndarray:
    """Membrane plus bending, each times its factor. A joint that takes no bending has no factor for it."""
    return factors[..., 0] * stresses[..., 0] + np.where(stresses[..., 1] == 0, 0, factors[..., 1] * stresses[..., 1])
