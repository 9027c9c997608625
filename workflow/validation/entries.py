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
    only reports its error.
    """

    kind: str
    title: str
    items: list[str]
    published: np.ndarray
    computed: np.ndarray
    tolerance: float = np.nan
    remark: str = ""

    @property
    def errors(self) -> np.ndarray:
        return self.computed / self.published - 1

    @property
    def passed(self) -> bool:
        return self.kind != CHECK or bool((np.abs(self.errors) <= self.tolerance).all())

    def table(self) -> pd.DataFrame:
        verdicts = np.where(np.abs(self.errors) <= self.tolerance, "pass", "FAIL") if self.kind == CHECK else ""
        columns: dict[str, Any] = {
            "kind": self.kind,
            "comparison": self.title,
            "item": self.items,
            "published": self.published,
        }
        columns |= {"computed": self.computed, "error": self.errors, "tolerance": self.tolerance}
        return pd.DataFrame(columns | {"result": verdicts, "remark": self.remark})


def compare(
    kind: str,
    title: str,
    items: Iterable[Any],
    published: Any,
    computed: Any,
    tolerance: float = np.nan,
    remark: str = "",
) -> Comparison:
    values = (np.asarray(each, float).ravel() for each in (published, computed))
    return Comparison(kind, title, [str(item) for item in items], next(values), next(values), tolerance, remark)


def read_data(name: str) -> pd.DataFrame:
    return pd.read_csv(DATA / name, comment="#", dtype={"name": str})
