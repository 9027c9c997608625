"""What a validation produces."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

DATA = Path(__file__).parent / "data"
CHECK, CALCULATION, EXPERIMENT = "check", "calculation", "experiment"


@dataclass(frozen=True)
class Comparison:
    """A `check` of the implementation passes or fails.

    A comparison with a paper's own `calculation`, whose inputs or mesh differ from ours, or with an `experiment`,
    only reports its error. An `expected` value that is not `printed` in a paper was worked out, by us or by a peer.
    """

    kind: str
    title: str
    items: list[str]
    expected: np.ndarray
    computed: np.ndarray
    tolerance: float = np.nan
    remark: str = ""
    printed: Any = True  # for all items, or for each
    assumed: str = ""  # the inputs that the paper does not give

    @property
    def errors(self) -> np.ndarray:
        return self.computed / self.expected - 1

    @property
    def passed(self) -> bool:
        return self.kind != CHECK or bool((np.abs(self.errors) <= self.tolerance).all())

    def table(self) -> pd.DataFrame:
        verdicts = np.where(np.abs(self.errors) <= self.tolerance, "pass", "FAIL") if self.kind == CHECK else ""
        columns: dict[str, Any] = {
            "kind": self.kind,
            "comparison": self.title,
            "item": self.items,
            "published": np.where(self.printed, self.expected, np.nan),
            "unpublished": np.where(self.printed, np.nan, self.expected),
        }
        columns |= {"computed": self.computed, "error": self.errors, "tolerance": self.tolerance}
        return pd.DataFrame(columns | {"result": verdicts, "assumed": self.assumed, "remark": self.remark})


def compare(
    kind: str,
    title: str,
    items: Iterable[Any],
    expected: Any,
    computed: Any,
    tolerance: float = np.nan,
    remark: str = "",
    printed: Any = True,
    assumed: str = "",
) -> Comparison:
    expected, computed = (np.asarray(each, float).ravel() for each in (expected, computed))
    return Comparison(kind, title, list(map(str, items)), expected, computed, tolerance, remark, printed, assumed)


def read_data(name: str) -> pd.DataFrame:
    return pd.read_csv(DATA / name, comment="#", dtype={"name": str})
