"""Whole runs of the command line, on two cores."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any

from measure import Figure, seconds, share_of_time
from programs import OURS, in_turns

WELD = {"joint": "double_v_butt", "material": "A36", "thickness": 20, "edge_angle": 90, "stress_range": 170}
run_study = OURS.run_study


def sweep(defaults: dict[str, Any], **axes: tuple[float, float, int]) -> dict[str, Any]:
    steps = {name: dict(zip(("from", "to", "steps"), axis, strict=True)) for name, axis in axes.items()}
    return {"defaults": WELD | defaults, "sweep": steps}


def start() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        OURS.weldlife(folder, "run", "--cores", 2)
        Path(folder, "Snakefile").write_text("rule all:\n    input: []\n")
        rerun, empty, helping = in_turns(
            lambda: OURS.weldlife(folder, "run", "--cores", 2).seconds,
            lambda: OURS.call(folder, "-m", "snakemake", "--cores", 2).seconds,
            lambda: OURS.weldlife(folder, "--help").seconds,
        )
    yield share_of_time("A rerun with nothing to do, against an empty workflow", rerun, empty, 2)
    yield Figure("`weldlife --help`", seconds(helping), "0.5 s", median(helping) <= 0.5)
