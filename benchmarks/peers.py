"""Run by the peers' own Python: `peers.py NAME INPUT.npz OUTPUT.npz`."""

from __future__ import annotations

import sys
from collections.abc import Callable, Mapping

import numpy as np
from measure import timed

Given = Mapping[str, np.ndarray]


def _neuber_law(given: Given) -> object:
    from pylife.materiallaws.notch_approximation_law import ExtendedNeuber

    return ExtendedNeuber(*given["curve"], K_p=1e6)


def strain_life(given: Given) -> Callable[[], np.ndarray]:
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

    return work


def paris(given: Given) -> Callable[[], float]:
    import py_fatigue
    from py_fatigue.damage.crack_growth import get_crack_growth
    from py_fatigue.geometry import InfiniteSurface

    c, m, stress_range, initial, critical, most = given["case"]
    curve = py_fatigue.ParisCurve(slope=m, intercept=c, threshold=0, critical=critical, unit_string="MPa √mm")
    cycles = py_fatigue.CycleCount(np.ones(int(most)), np.full(int(most), stress_range), np.zeros(int(most)))
    return lambda: get_crack_growth(cycles, curve, InfiniteSurface(initial_depth=initial)).final_cycles


def rainflow(given: Given) -> Callable[[], list]:
    from pylife.stress.rainflow import FourPointDetector, LoopValueRecorder

    def work(signal: np.ndarray = given["signal"]) -> list:
        recorder = FourPointDetector(recorder=LoopValueRecorder()).process(signal).recorder
        return [recorder.values_from, recorder.values_to]

    return work


def local_loops(given: Given) -> Callable[[], np.ndarray]:
    from pylife.stress.rainflow.fkm_nonlinear import FKMNonlinearDetector
    from pylife.stress.rainflow.recorders import FKMNonlinearRecorder

    def work(signal: np.ndarray = given["signal"]) -> np.ndarray:
        detector = FKMNonlinearDetector(FKMNonlinearRecorder(), _neuber_law(given), binner=None)
        loops = detector.process(signal, flush=True).recorder.collective
        return loops.loc[loops["is_closed_hysteresis"], ["S_min", "S_max"]].to_numpy()

    return work


if __name__ == "__main__":
    name, source, target = sys.argv[1:]
    seconds, result = timed(globals()[name](dict(np.load(source))))
    np.savez(target, seconds=seconds, result=result)
