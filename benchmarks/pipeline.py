"""Whole runs of the command line, on two cores."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from measure import Figure, agree, seconds, speed_up, timed

import weldlife

WELD = {"joint": "double_v_butt", "material": "A36", "thickness": 20, "edge_angle": 90, "stress_range": 170}


def _call(folder: str, *arguments: Any, **environment: str) -> tuple[float, float]:
    """Seconds, and the GB of the largest process."""
    start = time.perf_counter()
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    command = [sys.executable, "-P", "-m", *map(str, arguments)]
    process = subprocess.Popen(command, cwd=folder, env=os.environ | environment, **quiet)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, arguments
    return time.perf_counter() - start, usage.ru_maxrss / 1e6


def run_study(folder: str, name: str, study: dict[str, Any]) -> tuple[float, float]:
    Path(folder, f"{name}.yaml").write_text(json.dumps(study))
    return _call(folder, "weldlife", "run", f"{name}.yaml", "--out", name, "--cores", 2)


def _sweep(defaults: dict[str, Any], **axes: tuple[float, float, int]) -> dict[str, Any]:
    sweep = {name: dict(zip(("from", "to", "steps"), axis, strict=True)) for name, axis in axes.items()}
    return {"defaults": WELD | defaults, "sweep": sweep}


def _report_seconds(out: Path) -> float:
    return (out / "report.html").stat().st_mtime - (out / "run.json").stat().st_mtime


def default_study() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        run = ("weldlife", "run", "--cores", 2)
        first = _call(folder, *run, WELDLIFE_CACHE=f"{folder}/kernels")[0]
        yield Figure("The first run of the default study, with compilation", seconds(first), "90 s", first < 90)
        report = _report_seconds(Path(folder, "results"))
        yield Figure("Its report", seconds(report), "20 s", report < 20)
        Path(folder, "Snakefile").write_text("rule all:\n    input: []\n")
        rerun, empty = (min(_call(folder, *each)[0] for _ in range(3)) for each in (run, ("snakemake", "--cores", 2)))
        measured = f"{rerun / empty:.1f} times as long: {seconds(rerun)} against {seconds(empty)}"
        yield Figure("A rerun with nothing to do, against an empty workflow", measured, "2 times", rerun <= 2 * empty)
        help_time = min(_call(folder, "weldlife", "--help")[0] for _ in range(3))
        yield Figure("`weldlife --help`", seconds(help_time), "0.5 s", help_time <= 0.5)


def million() -> Iterator[Figure]:
    def study(loads: int) -> dict[str, Any]:
        axes = {"toe_radius": (0.2, 2, 10), "flank_angle": (20, 70, 10), "stress_ratio": (-1, 0.3, 10)}
        return _sweep({}, **axes, stress_range=(100, 220, loads))

    weldlife.evaluate([WELD | {"flank_angle": 45}])  # compiles the kernels
    with tempfile.TemporaryDirectory() as folder:
        tenth, (whole, memory) = run_study(folder, "tenth", study(100))[0], run_study(folder, "whole", study(1000))
        table = weldlife.load(out := Path(folder, "whole"))
        assert len(table) == 10**6 and not (table["status"] == "failed").any()
        agree("lives", weldlife.evaluate(table[::100_003])["total_cycles"], table["total_cycles"][::100_003], 1e-9)
        measured = f"{seconds(whole)}, and {memory:.2f} GB in the largest process"
        yield Figure(
            "10⁶ cases on 100 geometries, every default", measured, "about 60 s, 2 GB", whole < 75 and memory < 2
        )
        yield Figure("Against 10⁵ cases", f"{whole / tenth:.1f} times as long", "10 times", whole <= 10 * tenth)
        size = (out / "report.html").stat().st_size / 1e6
        yield Figure("Its report", f"{size:.1f} MB in {seconds(_report_seconds(out))}", "10 MB", size < 10)


def many_geometries() -> Iterator[Figure]:
    study = _sweep({"stress_intensity": "weight_function"}, toe_radius=(0.2, 2, 40), flank_angle=(20, 70, 50))
    weldlife.evaluate([WELD | {"flank_angle": 45}])
    alone, expected = timed(lambda: weldlife.evaluate(study), 1)
    with tempfile.TemporaryDirectory() as folder:
        together = run_study(folder, "many", study | {"report": False})[0]
        agree("lives", weldlife.load(Path(folder, "many"))["total_cycles"], expected["total_cycles"], 0)
    yield speed_up(
        "2,000 geometries by `weight_function`: the pipeline against `evaluate` on one core", together, alone, 1.5
    )
