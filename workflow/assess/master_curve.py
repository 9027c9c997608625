"""The mean life of each toe on the ASME master curve."""

from __future__ import annotations

import numpy as np

from ..life.design.master_curve import MEAN_CURVES, equivalent_range, loading_mode_factor
from .batch import Batch
from .design_cycles import count, with_misalignment
from .design_routes import SiteStresses


def master_curve_cycles(batch: Batch, stresses: SiteStresses) -> np.ndarray:
    """A history fails at a Miner sum of 1."""
    loads, damage = batch.loads, np.full(len(batch), np.nan)
    mode = loading_mode_factor(*(stresses.hot_spot * loads.ranges).T)
    of_row = np.column_stack([mode, batch.cases["thickness"], batch.strengths["yield_strength"]])
    factors = with_misalignment(loads, stresses.hot_spot)
    for rows, _, family, _ in stresses.ruled:
        if family in MEAN_CURVES:
            for cycles in count(loads, rows[~np.isnan(mode[rows])], factors):
                for some, highest, lowest in cycles.one_by_one():
                    ranges = equivalent_range(highest, lowest, *of_row[some].T[:, :, None])
                    damage[some] = MEAN_CURVES[family].damage(ranges) @ cycles.spectrum.shares
    with np.errstate(divide="ignore"):
        return 1 / damage
