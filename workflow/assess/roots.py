"""The root as a crack site: its stress intensity, and the stresses that design codes ask for."""

from __future__ import annotations

from contextlib import suppress
from math import pi

import numpy as np

from ..fem.section import GeometryError
from ..joints import Geometry
from ..life.growth import intensity
from .batch import Batch
from .geometries import bending_share
from .loads import combine

_DIRECTIONS = np.exp(1j * np.linspace(0, pi, 24, endpoint=False))


def _ranges(batch: Batch, rows: np.ndarray, geometry: Geometry) -> np.ndarray:
    """Of the largest cycle of K at the slit's end, where opening and sliding add as a vector."""
    return batch.loads.widest(rows, np.outer(_DIRECTIONS, batch.solver.root(geometry).vectors[0, :2]).real)


def bending_shares(batch: Batch) -> np.ndarray:
    """At each root, the share of bending in its load, on which its table of Y depends. Zero elsewhere."""
    shares = np.where(batch.at("root"), bending_share(*batch.loads.ranges.T), 0)
    for rows, geometry, _ in batch.by_site(batch.at("root") & batch.loads.superposed & batch.sound()):
        with suppress(GeometryError):  # it is told when the table is built
            shares[rows] = bending_share(*_ranges(batch, rows, geometry).T)
    return shares


def root_table(batch: Batch, geometry: Geometry, share: float) -> np.ndarray:
    """Y against the crack's length, for loads with this share of bending."""
    root = batch.solver.root(geometry)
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
    membrane, factors = batch.loads.extremes_of(np.array([1, 0]))[:, :, 0], throat_factors(batch)
    mean = batch.gather(lambda site: site.mean_throat_stress) * np.abs(membrane).max(axis=1)
    peak = np.abs(combine(factors[:, None], batch.loads.extremes_of(factors))).max(axis=1)
    broken = mean > strengths["tensile_strength"]
    notes.add(broken, "the stress in the throat is above the tensile strength: the weld would fail statically")
    notes.add(
        (peak > strengths["yield_strength"]) & ~broken, "the throat yields, so the root's elastic K overrates its life"
    )


def root_columns(batch: Batch) -> dict[str, np.ndarray]:
    delta_k = np.full(len(batch), np.nan)
    for rows, geometry, site in batch.by_site(batch.at("root") & batch.sound()):
        factors = batch.solver.root(geometry).vectors[0, :2]
        delta_k[rows] = np.abs(_ranges(batch, rows, geometry) @ factors) * np.sqrt(pi * site.crack_lengths[0])
    throat = batch.gather(lambda site: site.mean_throat_stress) * np.abs(batch.loads.membrane_range)
    return {"root_delta_k_mpa_sqrt_mm": delta_k, "throat_stress_mpa": throat}
