"""The mean life of each toe on the ASME master curve."""

from __future__ import annotations

from functools import partial

import numpy as np

from ..life.design.master_curve import MEAN_CURVES, MasterCurve, equivalent_range, loading_mode_factor
from .batch import Batch
from .design_cycles import count, with_misalignment
from .design_routes import SiteStresses


def master_curve_cycles(batch: Batch, stresses: SiteStresses) -> np.ndarray:
    """A history fails at a Miner sum of 1."""
    loads, life = batch.loads, np.full(len(batch), np.nan)
    mode = loading_mode_factor(*(stresses.hot_spot * loads.ranges).T)
    of_row = np.column_stack([mode, batch.cases["thickness"], batch.strengths["yield_strength"]])
    factors = with_misalignment(loads, stresses.hot_spot)

    def damage(curve: MasterCurve, rows: np.ndarray, highest: np.ndarray, lowest: np.ndarray) -> np.ndarray:
        return curve.damage(equivalent_range(highest, lowest, *of_row[rows].T[:, :, None]))

    for rows, _, family, _ in stresses.ruled:
        if family in MEAN_CURVES:
            on_curve = partial(damage, MEAN_CURVES[family])
            for cycles in count(loads, rows[~np.isnan(mode[rows])], factors):
                mean = np.concatenate([on_curve(*each) @ cycles.spectrum.shares for each in cycles.one_by_one()])
                with np.errstate(divide="ignore"):
                    life[cycles.rows] = cycles.in_order(1 / mean, on_curve)
    return life
