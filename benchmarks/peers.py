"""Run by the peers' own Python: `peers.py NAME`. Each has its fastest documented settings that give our answer."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
from measure import warm
from programs import answer

Given = Mapping[str, np.ndarray]
Timed = tuple[list[float], Any]


def _neuber_law(given: Given) -> object:
    from pylife.materiallaws.notch_approximation_law import ExtendedNeuber

    return ExtendedNeuber(*given["curve"], K_p=1e6)


def strain_life(given: Given) -> Timed:
    """pyLife's lookup table takes one load at a time, so its root finder over the whole array is faster."""
    from scipy.optimize import newton

    law, amplitudes, modulus, (sf, b, ef, c) = _neuber_law(given), given["amplitudes"], given["curve"][0], given["life"]

    def work() -> np.ndarray:
        strain = law.strain(law.stress(amplitudes))
        start = np.maximum(np.log(strain * modulus / sf) / b, np.log(strain / ef) / c)
        log_reversals = newton(
            lambda x: sf / modulus * np.exp(b * x) + ef * np.exp(c * x) - strain,
            start,
            lambda x: b * sf / modulus * np.exp(b * x) + c * ef * np.exp(c * x),
            tol=1e-6,
        )
        return np.exp(log_reversals) / 2

    return warm(work)


def paris(given: Given) -> Timed:
    """`block` cycles at a step."""
    from py_fatigue.damage.crack_growth import CalcCrackGrowth
    from py_fatigue.geometry import InfiniteSurface
    from py_fatigue.utils import to_numba_dict

    (c, m, stress_range, initial, critical, most), block = given["case"], float(given["block"])
    steps, crack = np.ones(int(most / block)), to_numba_dict(vars(InfiniteSurface(initial_depth=initial)))
    arguments = stress_range * steps, block * steps, np.array([m]), np.array([c]), 0.0, critical, "INF_SUR_00", crack
    return warm(lambda: CalcCrackGrowth(*arguments).final_cycles)


def rainflow(given: Given) -> Timed:
    from pylife.stress.rainflow import FourPointDetector, LoopValueRecorder

    def work(signal: np.ndarray = given["signal"]) -> list:
        recorder = FourPointDetector(recorder=LoopValueRecorder()).process(signal).recorder
        return [recorder.values_from, recorder.values_to]

    return warm(work, 20)


def local_loops(given: Given) -> Timed:
    from pylife.materiallaws.notch_approximation_law import NotchApproxBinner
    from pylife.stress.rainflow.fkm_nonlinear import FKMNonlinearDetector
    from pylife.stress.rainflow.recorders import FKMNonlinearRecorder

    table = partial(NotchApproxBinner, number_of_bins=int(given["bins"]))

    def work(signal: np.ndarray = given["signal"]) -> np.ndarray:
        detector = FKMNonlinearDetector(FKMNonlinearRecorder(), _neuber_law(given), binner=table)
        loops = detector.process(signal, flush=True).recorder.collective
        return loops.loc[loops["is_closed_hysteresis"], ["S_min", "S_max"]].to_numpy()

    return warm(work)


if __name__ == "__main__":
    answer(globals())
