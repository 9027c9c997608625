"""The root as a crack site: its stress intensity, and the stresses that design codes ask for."""

from __future__ import annotations

from math import pi

import numpy as np

from ..joints import Geometry
from ..life.growth import intensity
from .batch import Batch
from .geometries import bending_share
from .loads import combine


def bending_shares(batch: Batch) -> np.ndarray:
    """At each root, the share of bending in its load, on which its table of Y depends. Zero elsewhere."""
    return np.where(batch.at("root"), bending_share(*batch.loads.ranges.T), 0)


def root_table(batch: Batch, geometry: Geometry, row: int) -> np.ndarray:
    """Y against the crack's length, for loads in the proportion of this row's."""
    root, share = batch.solver.root(geometry), float(bending_share(*batch.loads.ranges[row]))
    factors = root.factors_along(1 - abs(share), share)
    return intensity.build_table(root.length, factors, np.ones_like(factors))


def throat_factors(batch: Batch) -> np.ndarray:
    """As [row, load], and NaN at any site but a root."""
    return batch.gather(lambda site: site.throat_stress, 2)


def keyhole_factors(rim: np.ndarray, ranges: np.ndarray) -> np.ndarray:
    """As [row, load], at the point of the rim where each row's range is largest."""
    loads, which = np.unique(ranges, axis=0, return_inverse=True)
    return rim[np.abs(loads @ rim.T).argmax(axis=1)[which]]


def judge_roots(batch: Batch) -> None:
    notes, strengths = batch.notes, batch.strengths
    if not batch.at("root").any():
        return
    mean = batch.gather(lambda site: site.mean_throat_stress) * np.abs(batch.loads.extremes[:, :, 0]).max(axis=1)
    peak = np.abs(combine(throat_factors(batch)[:, None], batch.loads.extremes)).max(axis=1)
    broken = mean > strengths["tensile_strength"]
    notes.add(broken, "the stress in the throat is above the tensile strength: the weld would fail statically")
    notes.add(
        (peak > strengths["yield_strength"]) & ~broken, "the throat yields, so the root's elastic K overrates its life"
    )


def root_columns(batch: Batch) -> dict[str, np.ndarray]:
    ranges, delta_k = batch.loads.ranges, np.full(len(batch), np.nan)
    for rows, geometry, site in batch.by_site(batch.at("root") & batch.sound()):
        factors = batch.solver.root(geometry).vectors[0, :2]
        delta_k[rows] = np.abs(ranges[rows] @ factors) * np.sqrt(pi * site.crack_lengths[0])
    throat = batch.gather(lambda site: site.mean_throat_stress) * np.abs(ranges[:, 0])
    return {"root_delta_k_mpa_sqrt_mm": delta_k, "throat_stress_mpa": throat}
