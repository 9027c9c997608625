"""The plates, walls and toes on the smooth curve of a scan."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..section import GeometryError
from .smoothing import STEPS_PER_LENGTH

PLATE_KEPT = 8  # smoothing lengths of measured plate beyond a toe and its hollows; then the plate is taken as flat
HOLLOW_REACH = 2.0  # thicknesses from a toe within which a hollow, such as a ground groove, belongs to it


@dataclass(frozen=True)
class Flat:
    """The straight run at one end of a scan. `direction` points from the weld towards that end."""

    count: int
    centre: complex
    direction: complex
    roughness: float

    def height(self, z: np.ndarray) -> np.ndarray:
        return ((z - self.centre) / self.direction).imag


def fit_line(z: np.ndarray) -> Flat:
    centre = z.mean()
    direction = np.sqrt(((z - centre) ** 2).sum())
    direction *= np.sign(((z[-1] - z[0]) / direction).real) / abs(direction)
    return Flat(len(z), centre, direction, float(((z - centre) / direction).imag.std()))


def last_flat(z: np.ndarray, tolerance: float) -> Flat:
    """The longest straight run at the end of a curve. Spatter on it is passed over."""
    flat = fit_line(z[-STEPS_PER_LENGTH:])
    for count in np.unique(np.geomspace(STEPS_PER_LENGTH, len(z), 80).astype(int)):
        longer = fit_line(z[-count:])
        if longer.roughness > tolerance:
            break
        flat = longer
    # Fit again without the start of the weld, which would tilt the line.
    return replace(fit_line(z[-max(flat.count * 4 // 5, STEPS_PER_LENGTH) :]), count=flat.count)


def mirrored(z: np.ndarray) -> np.ndarray:
    return -z[::-1].conj()


def levelled(z: np.ndarray, plate: Flat) -> np.ndarray:
    return (z - plate.centre) / plate.direction


@dataclass(frozen=True)
class ToeZone:
    """Indices on a levelled curve whose plate lies to the right."""

    flank: int  # where the zone starts, on the weld
    foot: int  # where the weld meets the plate
    plate: int  # where the measured plate ends
    x: float
    angle: float


def _weld_height(z: np.ndarray) -> float:
    """Up to the crown, or up to the foot of an upright wall."""
    reach = 2 * STEPS_PER_LENGTH
    upright = np.flatnonzero(np.angle(z[reach:] - z[:-reach]) < np.radians(-82)) + reach
    step = abs(z[1] - z[0])
    return float(z[upright[-1]].imag if len(upright) and z[upright[-1]].imag > 2 * reach * step else z.imag.max())


def find_toe(z: np.ndarray, thickness: float, tolerance: float, height: float | None = None) -> ToeZone:
    height = height or _weld_height(z)
    flank = int(np.flatnonzero(z.imag > 0.5 * height)[-1])
    foot = flank + int(np.argmax(z.imag[flank:] < 0.03 * height))
    reach = STEPS_PER_LENGTH // 2
    if len(z) - foot < 2 * STEPS_PER_LENGTH or foot == flank:
        raise GeometryError("the scan shows too little plate beside the weld")
    chords = z[flank + reach : foot + reach] - z[flank:foot]
    steepest = int(np.angle(chords).argmin())
    angle, on_flank = -np.angle(chords[steepest]), z[flank + steepest] + chords[steepest] / 2
    x = min(on_flank.real + on_flank.imag / np.tan(angle), z[foot].real)

    hollow = z.imag[foot:] < -2 * tolerance
    stretch = np.cumsum(~hollow)  # constant along each hollow
    near = stretch[hollow & (z.real[foot:] < x + HOLLOW_REACH * thickness)]
    last = foot + (int(np.flatnonzero(stretch == near[-1])[-1]) if len(near) else 0)
    return ToeZone(
        flank, foot, min(last + PLATE_KEPT * STEPS_PER_LENGTH, len(z) - 1), float(x), float(np.degrees(angle))
    )


def fade_to_plate(z: np.ndarray, toe: ToeZone) -> np.ndarray:
    """Cut the curve off beside the toe, and let its end fade into the flat plate without a kink."""
    z = z[: toe.plate + 1].copy()
    count = min(toe.plate - toe.foot, 3 * STEPS_PER_LENGTH)
    z[-count:] = z[-count:].real + 1j * z[-count:].imag * np.cos(np.linspace(0, np.pi / 2, count)) ** 2
    return z
