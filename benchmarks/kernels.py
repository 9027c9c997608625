"""The life kernels against pyLife and py-fatigue."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
import probes
from measure import Figure, agree, speed_up, warm
from probes import at_notch, filled
from programs import PEERS, in_turns, pooled

from weldlife.life import records
from weldlife.life.growth import intensity, straight_crack
from weldlife.life.initiation import neuber
from weldlife.life.loading import rainflow
from weldlife.materials.library import library

A36 = library()["a36"].resolve()[0]
CURVE = [A36[name] for name in records.CYCLIC_MATERIAL.names[:3]]
PEAKS = np.random.default_rng(1).uniform(100, 900, 100_000)  # MPa, elastic at the notch


def _against(peer: str, ours: Callable[[], tuple[list[float], Any]], **given: Any) -> tuple[Any, ...]:
    """Our times and result, then the peer's."""
    own, theirs = in_turns(ours, partial(PEERS.probe, "peers.py", peer, **given))
    return *pooled(own), *pooled(theirs)


def initiation() -> Iterator[Figure]:
    work = partial(probes.initiation, {"material": json.dumps(A36), "peaks": PEAKS, "relaxes": False})
    life = [A36[name] for name in records.CYCLIC_MATERIAL.names[3:7]]
    ours, found, theirs, expected = _against("strain_life", work, amplitudes=PEAKS, curve=CURVE, life=life)
    agree("initiation lives", found, expected, 1e-3)
    yield speed_up("Initiation at R = -1 on 10⁵ loads, against pyLife and SciPy", ours, theirs, 3)


def growth() -> Iterator[Figure]:
    """With Y = 1, from 0.25 mm until K reaches its critical value at 10 mm. Ours is one call for one life."""
    c, m, stress_range, initial, critical = 5e-13, 3.0, 107.0, 0.25, 107 * np.sqrt(np.pi * 10)
    depth = intensity.table_depths(25, 25)
    table = intensity.build_table(depth, *np.ones((2, len(depth), 3)))
    results = np.zeros(1, records.GROWN)
    arguments = (
        filled(records.GROWTH_LAW, 1, paris_c=c, paris_m=m, toughness=critical, flaw_threshold=np.inf),
        filled(records.CRACK, 1, initial=initial, final=12.5, ligament=25, shape_factor=1),
        filled(records.LOAD, 1, membrane=stress_range, high=1),
        rainflow.spectrum(rainflow.CONSTANT_AMPLITUDE),
        table,
        np.array([0, len(table)]),
    )
    ours = warm(lambda: straight_crack.grow(*arguments, results), 100)[0]
    case = [c, m, stress_range, initial, critical, 1.05 * results["cycles"][0]]
    for block, how, aim in ((1, "cycle by cycle", 10_000), (250, "in the longest blocks that keep 0.1 %", 1)):
        theirs, cycles = PEERS.probe("peers.py", "paris", case=case, block=block)
        agree("Paris life", results["cycles"][0], cycles, 1e-3)
        yield speed_up(f"A Paris life of 10⁶ cycles, against py-fatigue {how}", ours, theirs, aim)


def histories() -> Iterator[Figure]:
    signal = np.random.default_rng(2).normal(0, 150, 1_000_000)

    def count() -> np.ndarray:
        points = signal[rainflow.turning_points(signal)]
        return points[rainflow.count_cycles(points, False)[0]]

    ours, loops, theirs, expected = _against("rainflow", partial(warm, count, 20), signal=signal)
    agree("closed cycles", loops, expected.T, 0)
    yield speed_up("Rainflow on 10⁶ points, against pyLife's `FourPointDetector`", ours, theirs, 1.5)

    # From its highest point back to it, so that both close the same loops, and on the steps of pyLife's lookup table.
    highest, bins = 1024, 128
    signal = np.concatenate([[highest], np.round(signal[:2000] * bins / highest) * highest / bins, [highest]])
    arguments = at_notch(A36, 1, membrane=1, high=signal.max(), low=signal.min())

    def follow() -> np.ndarray:
        sequence = rainflow.repeated(signal)
        return neuber.local_path(*arguments, sequence)[sequence.loops, 0]

    given = {"signal": np.append(0, signal), "curve": CURVE, "bins": bins}
    ours, loops, theirs, expected = _against("local_loops", partial(warm, follow), **given)
    np.testing.assert_allclose(np.sort(np.sort(loops), axis=0), np.sort(expected, axis=0), atol=0.05)
    yield speed_up("Local loops of 2,000 points, against its `FKMNonlinearDetector`", ours, theirs, 20)
