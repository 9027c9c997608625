"""Closed forms and handbook solutions."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..api import evaluate, inspect
from ..life.growth.surface_intensity import newman_raju
from ..life.loading.rainflow import count_cycles
from .entries import CHECK, Comparison, compare

# No threshold and no toughness, so that a crack grows through every depth.
_FREE = {"free": {"base": "A36", "threshold": 0, "toughness": 1e9}}
_STRIP = {
    "joint": "double_v_butt",
    "material": "free",
    "toe_condition": "flawless",
    "thickness": 10,
    "flank_angle": 0,
    "edge_angle": 90,
    "toe_radius": 1,
}
_HOLE = {"joint": "hole", "material": "free", "plate_width": 200}


def _factors(case: dict[str, Any], depths: np.ndarray) -> np.ndarray:
    """Y at these depths, for a case whose nominal range is 100 MPa."""
    growth = inspect(
        [case | {"initial_crack": 0.9 * depths[0], "final_crack": 1.1 * depths[-1]}], materials=_FREE
    ).growth()
    factors = growth["delta_k_mpa_sqrt_mm"] / (100 * np.sqrt(np.pi * growth["depth_mm"]))
    return np.interp(np.log(depths), np.log(growth["depth_mm"]), factors)


def _holes() -> Iterator[Comparison]:
    ratios, axes, quick = [0.1, 0.2, 0.3, 0.4, 0.5], np.array([0.25, 1, 3, 10]), {"stress_intensity": "weight_function"}
    kt = evaluate([_HOLE | quick | {"hole_width": 200 * ratio} for ratio in ratios], materials=_FREE)["kt_membrane"]
    yield compare(
        CHECK,
        "Howland: K_t of a hole in a strip",
        (f"d/W = {ratio}" for ratio in ratios),
        [3.03, 3.14, 3.36, 3.74, 4.32],
        kt,
        0.01,
    )
    kt = evaluate([_HOLE | quick | {"hole_width": 2, "hole_height": 2 / ratio} for ratio in axes], materials=_FREE)[
        "kt_membrane"
    ]
    yield compare(
        CHECK,
        "Inglis: K_t of an ellipse in a wide plate",
        (f"a/b = {ratio:g}" for ratio in axes),
        1 + 2 * axes,
        kt,
        0.01,
        printed=False,
    )
    a = np.array([0.02, 0.1, 0.5, 1, 2])
    computed = _factors(_HOLE | {"hole_width": 2, "stress_range": 100}, a)
    yield compare(
        CHECK,
        "Bowie: Y of two cracks at a hole",
        (f"a/R = {each:g}" for each in a),
        0.9439 + 0.6865 / (0.2772 + a),
        computed,
        0.04,
        printed=False,
    )


def _cracks() -> Iterator[Comparison]:
    x = np.array([0.002, 0.02, 0.1, 0.2, 0.3, 0.4, 0.5])
    polynomials = {
        "stress_range": [30.382, -21.71, 10.55, -0.231, 1.122],
        "bending_range": [14.0, -13.08, 7.33, -1.40, 1.122],
    }
    for (load, polynomial), name in zip(polynomials.items(), ("tension", "bending"), strict=True):
        computed = _factors(_STRIP | {load: 100}, 10 * x)
        yield compare(
            CHECK,
            f"Tada's handbook: Y of an edge crack in {name}",
            (f"a/t = {each:g}" for each in x),
            np.polyval(polynomial, x),
            computed,
            0.01,
            printed=False,
        )

    shapes = [(1, 0.001), (0.5, 0.001)]
    computed_surface = [newman_raju(depth, depth / ratio, 1.0, np.inf, True)[0] for ratio, depth in shapes]
    remark = "The values are those in the tests of the program easigrow."
    yield compare(
        CHECK,
        "Newman and Raju: Y of a shallow surface crack",
        (f"a/c = {ratio}" for ratio, _ in shapes),
        [0.662541, 0.895963],
        computed_surface,
        0.001,
        remark,
        printed=False,
    )

    # By Burk's Eq. 6 a plain plate has Y = 1.1 at every depth.
    law = {"law": {"base": "A36", "paris_c": 5.21e-13, "paris_m": 3, "threshold": 0}}
    case = _STRIP | {"material": "law", "stress_intensity": "polynomial", "stress_range": 100, "initial_crack": 0.1}
    exact = 2 * (0.1**-0.5 - 5**-0.5) / (5.21e-13 * (1.1 * 100 * np.sqrt(np.pi)) ** 3)
    yield compare(
        CHECK,
        "Paris's law at constant Y, in closed form",
        ["cycles"],
        [exact],
        evaluate([case], materials=law)["propagation_cycles"],
        0.001,
        printed=False,
    )


def _loads() -> Iterator[Comparison]:
    points = np.array([-2.0, 1, -3, 5, -1, 3, -4, 4, -2])
    loops, residue, _ = count_cycles(points, False)
    whole, halves = np.ptp(points[loops], axis=1), np.abs(np.diff(points[residue]))
    counts = [(whole == size).sum() + (halves == size).sum() / 2 for size in (3, 4, 6, 8, 9)]
    yield compare(
        CHECK,
        "ASTM E1049: rainflow counts",
        (f"range {size}" for size in (3, 4, 6, 8, 9)),
        [0.5, 1.5, 0.5, 1, 0.5],
        counts,
        0,
    )

    case = {"joint": "notch", "material": "RQC-100", "kf": 3, "stress_amplitude": 149, "stress_ratio": -1}
    remark = "The published calculation by eFatigue, with slightly different cyclic constants, gives 211,000."
    yield compare(
        CHECK,
        "SAE keyhole specimen in RQC-100, against an independent solution",
        ["cycles"],
        [198_000],
        evaluate([case])["total_cycles"],
        0.005,
        remark,
        printed=False,
    )


def comparisons() -> Iterator[Comparison]:
    for part in (_holes, _cracks, _loads):
        yield from part()
