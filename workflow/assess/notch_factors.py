"""K_f of each row, by its own rule and material."""

from __future__ import annotations

import numpy as np

from ..life.initiation.notch_factor import SENSITIVITY, largest_when_blunted, notch_factor
from ..study.cases import Cases, distinct
from ..study.study import Study
from .geometries import notch_lengths

USUAL_FLANK_ANGLE = 45.0  # for given stresses, which do not tell theirs


def notch_factors(study: Study, cases: Cases, kt: np.ndarray, radius: np.ndarray) -> np.ndarray:
    kf, lengths = np.column_stack([cases["kf"], cases["kf"]]), notch_lengths(study, cases)
    for rule in SENSITIVITY:
        rows = cases.chose("notch_factor", rule) & ~cases.has("kf")
        kf[rows] = notch_factor(rule, lengths[rows, None], kt[rows], radius[rows, None])
    return kf


def worst_notch_factors(
    study: Study, cases: Cases, kt: np.ndarray, radius: np.ndarray, flank_angle: np.ndarray, among: np.ndarray
) -> np.ndarray:
    """An estimate of K_f at the worst radius where the toe is sharper than that, and NaN elsewhere."""
    worst, lengths = np.full(kt.shape, np.nan), notch_lengths(study, cases)
    for rule in SENSITIVITY:
        rows = np.flatnonzero(among & cases.chose("notch_factor", rule) & (kt[:, 0] > 1))
        toes = lengths[rows], kt[rows, 0], radius[rows], np.nan_to_num(flank_angle[rows], nan=USUAL_FLANK_ANGLE)
        first, which = distinct(toes, len(rows))
        relief, blunted = (each[which, None] for each in largest_when_blunted(rule, *(each[first] for each in toes)))
        factors = notch_factor(rule, lengths[rows, None], kt[rows] * relief, blunted)
        worst[rows] = np.where(relief < 1, factors, np.nan)
    return worst
