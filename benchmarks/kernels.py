"""The life kernels against pyLife and py-fatigue."""

from __future__ import annotations

import subprocess
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from measure import Figure, agree, speed_up, timed

from weldlife.life import records
from weldlife.life.growth import intensity, straight_crack
from weldlife.life.initiation import neuber, strain_life
from weldlife.life.loading import rainflow
from weldlife.materials.library import library

HERE = Path(__file__).absolute().parent
A36 = library()["a36"].resolve()[0]
CURVE = [A36[name] for name in records.CYCLIC_MATERIAL.names[:3]]


def _peer(name: str, **given: Any) -> tuple[float, np.ndarray]:
    with tempfile.TemporaryDirectory() as folder:
        np.savez(source := Path(folder, "in.npz"), **given)
        command = [HERE.parent / ".venv-peers/bin/python", HERE / "peers.py", name, source, Path(folder, "out.npz")]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        with np.load(command[-1]) as found:
            return float(found["seconds"]), found["result"]


def _in_turns(work: Callable[[], Any], peer: str, **given: Any) -> tuple[float, Any, float, np.ndarray]:
    """Our least time and result, then the peer's. Taking turns keeps a slow spell of the machine from deciding."""
    turns = [(*timed(work, 20), *_peer(peer, **given)) for _ in range(5)]
    ours, found, theirs, expected = zip(*turns, strict=True)
    return min(ours), found[0], min(theirs), expected[0]


def _records(kind: np.dtype, count: int, **values: Any) -> np.ndarray:
    rows = np.zeros(count, kind)
    for name in kind.names:
        rows[name] = values.get(name, np.nan if kind is records.CYCLIC_MATERIAL else 0)
    return rows


def _at_notch(count: int, **load: Any) -> tuple[np.ndarray, ...]:
    notches = _records(records.NOTCH, count, kf_membrane=1, range_factor=1, peak_factor=1)
    return _records(records.CYCLIC_MATERIAL, count, **A36), notches, _records(records.LOAD, count, **load)


def initiation() -> Iterator[Figure]:
    amplitudes = np.random.default_rng(1).uniform(100, 900, 100_000)
    arguments = _at_notch(len(amplitudes), membrane=amplitudes, high=1, low=-1)
    results = np.zeros(len(amplitudes), records.INITIATED)
    life = [A36[name] for name in records.CYCLIC_MATERIAL.names[3:7]]
    ours, _, theirs, cycles = _in_turns(
        lambda: strain_life.initiate(*arguments, rainflow.CONSTANT_AMPLITUDE, results),
        "strain_life",
        amplitudes=amplitudes,
        curve=CURVE,
        life=life,
    )
    agree("initiation lives", results["cycles"], cycles, 1e-3)
    yield speed_up("Neuber and strain-life on 10⁵ loads, against pyLife and SciPy", ours, theirs, 3)


def growth() -> Iterator[Figure]:
    """With Y = 1, from 0.25 mm until K reaches its critical value at 10 mm. Ours is one call for one life."""
    c, m, stress_range, initial, critical = 5e-13, 3.0, 107.0, 0.25, 107 * np.sqrt(np.pi * 10)
    depth = intensity.table_depths(25, 25)
    table = intensity.build_table(depth, *np.ones((2, len(depth), 3)))
    results = np.zeros(1, records.GROWN)
    arguments = (
        _records(records.GROWTH_MATERIAL, 1, paris_c=c, paris_m=m, toughness=critical),
        _records(records.CRACK, 1, initial=initial, final=12.5, ligament=25, shape_factor=1),
        _records(records.LOAD, 1, membrane=stress_range, high=1),
        rainflow.spectrum(rainflow.CONSTANT_AMPLITUDE),
        table,
        np.array([0, len(table)]),
    )
    ours = timed(lambda: straight_crack.grow(*arguments, results), 100)[0]
    theirs, cycles = _peer("paris", case=[c, m, stress_range, initial, critical, 1.05 * results["cycles"][0]])
    agree("Paris life", results["cycles"][0], cycles, 1e-3)
    yield speed_up("A Paris life of 10⁶ cycles, against py-fatigue", ours, theirs, 10_000)


def histories() -> Iterator[Figure]:
    signal = np.random.default_rng(2).normal(0, 150, 1_000_000)

    def count() -> np.ndarray:
        points = signal[rainflow.turning_points(signal)]
        return points[rainflow.count_cycles(points, False)[0]]

    ours, loops, theirs, expected = _in_turns(count, "rainflow", signal=signal)
    agree("closed cycles", loops, expected.T, 0)
    yield speed_up("Rainflow on 10⁶ points, against pyLife's `FourPointDetector`", ours, theirs, 1)

    # From its highest point back to it, so that both close the same loops.
    signal = np.concatenate([[800], signal[:2000], [800]])
    arguments = _at_notch(1, membrane=1, high=signal.max(), low=signal.min())

    def follow() -> np.ndarray:
        sequence = rainflow.repeated(signal)
        return neuber.local_path(*arguments, sequence)[sequence.loops, 0]

    ours, loops = timed(follow)
    theirs, expected = _peer("local_loops", signal=np.append(0, signal), curve=CURVE)
    np.testing.assert_allclose(np.sort(np.sort(loops), axis=0), np.sort(expected, axis=0), atol=0.05)
    yield speed_up("Local loops of 2,000 points, against its `FKMNonlinearDetector`", ours, theirs, 20)
