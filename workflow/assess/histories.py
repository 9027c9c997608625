"""The histories of a run of cases, from what the study has read."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..study.account import load_values
from ..study.cases import Cases, distinct, groups
from ..study.study import Study
from .patterns import Pattern, Superposition


def single_channels(study: Study, cases: Cases) -> Iterator[tuple[np.ndarray, Pattern, np.ndarray]]:
    """Rows, their pattern, and their highest and lowest membrane stress as [end, row]."""
    scale = cases["history_scale"]
    among = cases.has("history") & ~cases.has("history_bending_channel") & ~study.is_station(cases.index)
    for rows in groups([cases["history"], cases["history_channel"], (scale < 0) * 1.0], among):
        # A signal, or a table's rows of lower value, upper value and count, in the order of the file.
        values, about = study.reading("history", cases, rows[0])
        signal = load_values(values) * (-1.0 if scale[rows[0]] < 0 else 1.0)
        if values.ndim == 1:
            pattern = Pattern.of_signal(signal)
        else:
            pattern = Pattern.of_table(signal, values[:, 2], about["is_programme"])
        yield rows, pattern, np.outer([signal.max(), signal.min()], np.abs(scale[rows])) + cases["history_offset"][rows]


def _superposed(channels: np.ndarray, weights: np.ndarray, offset: np.ndarray) -> tuple[Superposition, np.ndarray]:
    steady = np.column_stack([offset, np.zeros(len(offset))])
    weights = np.concatenate([weights, steady[..., None]], axis=2)
    first, member = distinct(weights.reshape(len(weights), -1).T, len(weights))
    return Superposition(channels, weights[first]), member


def several_channels(study: Study, cases: Cases) -> Iterator[tuple[np.ndarray, Superposition, np.ndarray]]:
    """Rows, their superposition, and which member of it each is."""
    scale, offset = np.nan_to_num(cases["history_scale"]), cases["history_offset"]
    names = ("history", "history_channel", "history_bending_channel")
    for rows in groups([cases[name] for name in names], cases.has("history_bending_channel")):
        membrane = bending = study.reading("history", cases, rows[0], "history_bending_channel")[0]
        if cases.has("history_channel")[rows[0]]:
            membrane = study.reading("history", cases, rows[0])[0]
        weights = np.column_stack([scale[rows], cases["history_bending_scale"][rows]])[..., None] * np.eye(2)
        yield rows, *_superposed(np.array([membrane, bending]), weights, offset[rows])
    for number, line, mine, station in study.by_line(cases.index):
        if line["channels"]:
            rows = np.flatnonzero(mine)
            weights = study.readings[f"weights-{number}"][station[rows]].transpose(0, 2, 1) * scale[rows, None, None]
            yield rows, *_superposed(study.readings[line["channels"]].T, weights, offset[rows])
