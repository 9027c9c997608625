"""From the points of a measured surface to a smooth curve: order them, drop spikes, and smooth along the arc length."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import scipy

from ..section import GeometryError

STEPS_PER_LENGTH = 20  # points of the smooth curve per smoothing length
_SPIKE_WINDOW = 11  # points; a spike is less than half as wide
_GAPS_LOOKED_AT = 20
_TURN_OF_A_HOLLOW = np.radians(15)
_MAD_TO_DEVIATION = 1.4826


@dataclass(frozen=True)
class Smoothed:
    raw: np.ndarray
    kept: np.ndarray  # False for spikes
    curve: np.ndarray  # about evenly spaced, from left to right


def in_plane(points: np.ndarray) -> np.ndarray:
    """Complex points in order along the surface, from rows of two or three coordinates."""
    if points.shape[1] == 3:
        spread = np.ptp(points, axis=0)
        if spread.min() <= 0.01 * np.median(spread):
            points = np.delete(points, 2 - spread[::-1].argmin(), axis=1)
        else:  # an upright section that does not follow an axis
            plan = points[:, :2] - points[:, :2].mean(axis=0)
            _, widths, axes = np.linalg.svd(plan, full_matrices=False)
            if widths[1] > 0.02 * widths[0]:
                raise GeometryError("the scan's points do not lie in one upright plane: give a single section")
            points = np.column_stack([plan @ axes[0] * np.sign(axes[0, 0] or 1), points[:, 2]])
    z = points[:, 0] + 1j * points[:, 1]
    by_x = z[np.argsort(z.real, kind="stable")]
    if np.abs(np.diff(z)).sum() > 1.5 * np.abs(np.diff(by_x)).sum():
        z = by_x
    return z if z[0].real <= z[-1].real else z[::-1]


def shortest_length(points: np.ndarray) -> float:
    """The least smoothing length in mm that is chosen: it keeps a 0.3 mm toe, and averages several points."""
    return max(0.3, 5 * float(np.median(np.abs(np.diff(in_plane(points))))))


def _arc_length(z: np.ndarray) -> np.ndarray:
    return np.concatenate([[0], np.cumsum(np.abs(np.diff(z)))])


def _spline_filter(s: np.ndarray, z: np.ndarray, length: float) -> tuple[np.ndarray, np.ndarray]:
    """The curve that minimises ∫ |z - f|² + (λ/2π)⁴ |f''|² ds, which halves a wave of length λ."""
    grid = np.linspace(s[0], s[-1], int((s[-1] - s[0]) / length * STEPS_PER_LENGTH) + 3)
    step, n = grid[1] - grid[0], len(grid)
    cell = np.minimum(((s - s[0]) / step).astype(int), n - 2)
    share = (s - grid[cell]) / step
    rows = np.tile(np.arange(len(s)), 2)
    sample = scipy.sparse.csr_matrix(
        (np.concatenate([1 - share, share]), (rows, np.concatenate([cell, cell + 1]))), (len(s), n)
    )
    weighted = sample.T @ scipy.sparse.diags(np.gradient(s))
    bend = scipy.sparse.diags([1.0, -2.0, 1.0], [0, 1, 2], (n - 2, n))
    system = (weighted @ sample + (length / (2 * np.pi)) ** 4 / step**3 * bend.T @ bend).tocsc()
    fitted = scipy.sparse.linalg.spsolve(system, weighted @ np.column_stack([z.real, z.imag]))
    return grid, fitted[:, 0] + 1j * fitted[:, 1]


def smooth(points: np.ndarray, length: float) -> Smoothed:
    raw = in_plane(points)
    span = abs(raw[-1] - raw[0])
    if span < 4 * length or span > 20_000 * length:
        raise GeometryError(f"a scan {span:.3g} mm long cannot be smoothed at {length:g} mm: check profile_unit")

    # Noise and spikes would lengthen the path from point to point, so the arc length is taken on a calmer one.
    calm = np.array([scipy.ndimage.median_filter(part, _SPIKE_WINDOW, mode="nearest") for part in (raw.real, raw.imag)])
    window = int(length / 10 / span * len(raw)) | 1
    calm = scipy.ndimage.uniform_filter1d(calm, window, axis=1, mode="nearest")
    guide = calm[0] + 1j * calm[1]
    s = _arc_length(guide)
    kept, fitted = np.ones(len(raw), bool), guide
    for _ in range(3):
        grid, curve = _spline_filter(s[kept], fitted[kept], length)
        tangent = np.interp(s, grid, np.gradient(curve))
        offset = (raw - np.interp(s, grid, curve)) * tangent.conj() / np.abs(tangent)
        # Against the running median, since the smooth curve also misses the points of a sharp toe.
        jump = np.abs(offset.imag - scipy.ndimage.median_filter(offset.imag, _SPIKE_WINDOW, mode="mirror"))
        kept = jump <= max(5 * _MAD_TO_DEVIATION * np.median(jump), length / 50, 0.2 * span / len(raw))
        s = np.maximum.accumulate(np.interp(s, grid, _arc_length(curve)))
        fitted = raw
    curve = _spline_filter(s[kept], raw[kept], length)[1]
    return Smoothed(raw, kept, curve)


def widest_gap_in_a_hollow(smoothed: Smoothed, length: float) -> float:
    """Of the stretches with no points across which the surface turns upwards, where its shape is a guess; else 0."""
    points, curve = smoothed.raw[smoothed.kept], smoothed.curve
    steps = np.abs(np.diff(points))
    gaps = np.flatnonzero(steps > max(length, 10 * np.median(steps)))
    tangent, reach = np.gradient(curve), STEPS_PER_LENGTH // 2
    for gap in gaps[np.argsort(-steps[gaps])][:_GAPS_LOOKED_AT]:
        first, last = (int(np.abs(curve - end).argmin()) for end in points[gap : gap + 2])
        before, after = tangent[max(first - reach, 0)], tangent[min(last + reach, len(curve) - 1)]
        if np.angle(after / before) > _TURN_OF_A_HOLLOW:
            return float(steps[gap])
    return 0.0
