"""A run of resolved cases, as columns."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

import numpy as np

from ..field_types import WORD
from ..joints import JOINTS, Joint
from .fields.case import FIELDS


def distinct(columns: Iterable[np.ndarray], count: int) -> tuple[np.ndarray, np.ndarray]:
    """The first row of each distinct combination of values, and for each row the index of its combination."""
    which = np.zeros(count, np.int64)
    for values in columns:
        if count > 1 and values.strides != (0,) and not (values == values[0]).all() and not np.isnan(values).all():
            kinds, codes = np.unique(values, return_inverse=True)
            which = np.unique(which * len(kinds) + codes, return_inverse=True)[1]
    first = np.zeros(which.max(initial=-1) + 1, np.int64)
    first[which[::-1]] = np.arange(count)[::-1]
    return first, which


def groups(columns: Iterable[np.ndarray], among: np.ndarray) -> Iterator[np.ndarray]:
    """The indices of the rows of each distinct combination, among the rows where `among` is true."""
    rows = np.flatnonzero(among)
    varying = [values for values in columns if values.strides != (0,)]
    if len(rows) and not varying:
        yield rows
    elif len(rows):
        which = distinct((values[rows] for values in varying), len(rows))[1]
        order = np.argsort(which, kind="stable")
        yield from np.split(rows[order], np.flatnonzero(np.diff(which[order])) + 1)


class Cases:
    """Every field is a float array, coded as `Spec` describes. One that no case has takes no memory."""

    def __init__(self, index: np.ndarray) -> None:
        self.index = index  # in the study
        self.columns: dict[str, np.ndarray] = {}
        self.notes: dict[str, np.ndarray] = {}  # by text: the cases whose message gets it
        self._empty = np.broadcast_to(np.nan, len(index))

    def __len__(self) -> int:
        return len(self.index)

    def __getitem__(self, name: str) -> np.ndarray:
        if name not in FIELDS:
            raise KeyError(name)
        return self.columns.get(name, self._empty)

    def take(self, rows: np.ndarray) -> Cases:
        taken = Cases(self.index[rows])
        for name, values in self.columns.items():
            taken.columns[name] = np.broadcast_to(values[:1], len(rows)) if values.strides == (0,) else values[rows]
        taken.notes = {text: where[rows] for text, where in self.notes.items()}
        return taken

    def note(self, where: np.ndarray, text: str) -> None:
        if where.any():
            self.notes[text] = self.notes.get(text, False) | where

    def _mapped(self, name: str, function: Callable[[np.ndarray], np.ndarray]) -> np.ndarray:
        """Most columns hold one value, which is then looked at once."""
        values = self[name]
        return np.full(len(self), function(values[:1])) if values.strides == (0,) else function(values)

    def has(self, name: str) -> np.ndarray:
        return self._mapped(name, lambda values: ~np.isnan(values))

    def says_word(self, name: str) -> np.ndarray:
        """Where a numeric field has its word, such as `yield`, in place of a number."""
        return self._mapped(name, lambda values: values == WORD)

    def chose(self, name: str, *choices: str) -> np.ndarray:
        codes = [FIELDS[name].choices.index(choice) for choice in choices]
        return self._mapped(name, lambda values: np.logical_or.reduce([values == code for code in codes]))

    def choice(self, name: str, row: int) -> str:
        return FIELDS[name].choices[int(self[name][row])]

    def put(self, name: str, where: np.ndarray, values: np.ndarray | float) -> None:
        if where.all():
            self.columns[name] = np.broadcast_to(np.asarray(values, float), len(self))
        elif where.any():
            self.columns[name] = np.where(where, values, self[name])

    def choose(self, name: str, where: np.ndarray, choice: str) -> None:
        self.put(name, where, FIELDS[name].choices.index(choice))

    def fill(self, name: str, values: np.ndarray | float, where: np.ndarray | bool = True) -> None:
        lacking = ~self.has(name)
        self.put(name, lacking if where is True else lacking & where, values)

    def clear(self, name: str, where: np.ndarray) -> None:
        if name in self.columns:
            if where.all():
                del self.columns[name]
            else:
                self.put(name, where, np.nan)

    def by_joint(self, measure: Callable[[Joint], np.ndarray]) -> np.ndarray:
        """A column that each joint works out in its own way."""
        values, joints = np.full(len(self), np.nan), list(JOINTS.values())
        for rows in groups([self["joint"]], self.has("joint")):
            values[rows] = measure(joints[int(self["joint"][rows[0]])])[rows]
        return values

    def of_joint(self, quality: Callable[[Joint], float | bool]) -> np.ndarray:
        """A quality of each case's joint."""
        qualities = np.array([quality(joint) for joint in JOINTS.values()])
        return self._mapped("joint", lambda joints: qualities[joints.astype(np.intp)])
