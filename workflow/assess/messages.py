"""A message for each case, kept as codes so that a million cases need no million strings."""

from __future__ import annotations

import numpy as np
import pyarrow as pa


class Messages:
    def __init__(self, count: int, joiner: str = "; ") -> None:
        self.texts, self.codes, self.joiner = [""], np.zeros(count, np.int32), joiner

    def add(self, where: np.ndarray, text: str) -> None:
        """`where` is a mask or a list of rows."""
        before = self.codes[where]
        if len(before) and text:
            old, index = np.unique(before, return_inverse=True)
            self.codes[where] = len(self.texts) + index
            self.texts += [f"{self.texts[code]}{self.joiner}{text}" if code else text for code in old]

    def add_from(self, other: Messages, theirs: np.ndarray, rows: np.ndarray) -> None:
        """To each of `rows`, the message of the matching one of `theirs`."""
        codes = other.codes[theirs]
        for code in np.unique(codes[codes != 0]):
            self.add(rows[codes == code], other.texts[code])

    def present(self) -> np.ndarray:
        return self.codes != 0

    def column(self, rows: np.ndarray | slice = slice(None)) -> pa.Array:
        return pa.array(self.texts, pa.string()).take(self.codes[rows])
