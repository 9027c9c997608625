"""The joint with a measured surface: find its plates and toes, and draw its section."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.interpolate import CubicSpline

from .curves import Curve, Piece, polyline
from .scan import STEPS_PER_LENGTH, Smoothed, smooth
from .section import FREE_LENGTH, GeometryError, Section, Toe

ATTACHMENT_ANGLE = np.radians(60)  # an end that is steeper than this, seen from the plate, is an attachment
LEVEL_ANGLE = np.radians(15)  # in a T-joint scanned this near to level, the level member is the loaded plate
PLATE_KEPT = 8  # smoothing lengths of measured plate beside a weld; beyond them the plate is taken as flat


@dataclass(frozen=True, eq=False)
class Spline(Curve):
    points: np.ndarray

    @cached_property
    def _spline(self) -> CubicSpline:
        return CubicSpline(self.samples(), self.points)

    def samples(self) -> np.ndarray:
        return np.linspace(0, 1, len(self.points))

    def at(self, u: np.ndarray) -> np.ndarray:
        return self._spline(u)

    def curvature(self, u: np.ndarray) -> np.ndarray:
        """Positive in a hollow."""
        first, second = self._spline(u, 1), self._spline(u, 2)
        return (first.conj() * second).imag / np.abs(first) ** 3

    def radius(self, u: np.ndarray) -> np.ndarray:
        return 1 / np.maximum(np.abs(self.curvature(u)), 1e-12)

    def notch_radius(self, u: float) -> float:
        """From the mean curvature over the stretch where it passes half of its nearest maximum."""
        curvature, at = self.curvature(self.samples()), round(u * (len(self.points) - 1))
        first = max(at - STEPS_PER_LENGTH // 2, 0)
        top = first + int(curvature[first : at + STEPS_PER_LENGTH // 2].argmax())
        stretch = np.cumsum(curvature < curvature[top] / 2)
        hollow = curvature[(stretch == stretch[top]) & (curvature >= curvature[top] / 2)]
        return float(1 / hollow.mean()) if curvature[top] > 0 else np.inf


@dataclass(frozen=True)
class Flat:
    """The straight run at one end of a scan. `direction` points from the weld towards that end."""

    count: int
    centre: complex
    direction: complex
    roughness: float

    def height(self, z: np.ndarray) -> np.ndarray:
        return ((z - self.centre) / self.direction).imag


def _fit_line(z: np.ndarray) -> Flat:
    centre = z.mean()
    direction = np.sqrt(((z - centre) ** 2).sum())
    direction *= np.sign(((z[-1] - z[0]) / direction).real) / abs(direction)
    return Flat(len(z), centre, direction, float(((z - centre) / direction).imag.std()))


def _last_flat(z: np.ndarray, tolerance: float) -> Flat:
    """The longest straight run at the end of a curve. Spatter on it is passed over."""
    flat = _fit_line(z[-STEPS_PER_LENGTH:])
    for count in np.unique(np.geomspace(STEPS_PER_LENGTH, len(z), 80).astype(int)):
        longer = _fit_line(z[-count:])
        if longer.roughness > tolerance:
            break
        flat = longer
    # Fit again without the start of the weld, which would tilt the line.
    return replace(_fit_line(z[-max(flat.count * 4 // 5, STEPS_PER_LENGTH) :]), count=flat.count)


def _mirrored(z: np.ndarray) -> np.ndarray:
    return -z[::-1].conj()


def _levelled(z: np.ndarray, plate: Flat) -> np.ndarray:
    return (z - plate.centre) / plate.direction


@dataclass(frozen=True)
class _Toe:
    """Indices on a levelled curve whose plate lies to the right."""

    flank: int  # where the toe's zone starts, on the weld
    foot: int  # where the weld meets the plate
    plate: int  # where the measured plate ends
    x: float
    angle: float


def _find_toe(z: np.ndarray, height: float) -> _Toe:
    flank = int(np.flatnonzero(z.imag > 0.5 * height)[-1])
    foot = flank + int(np.argmax(z.imag[flank:] < 0.03 * height))
    reach = STEPS_PER_LENGTH // 2
    chords = z[flank + reach : foot + reach] - z[flank:foot][: len(z) - flank - reach]
    if len(z) - foot < 2 * STEPS_PER_LENGTH or not len(chords):
        raise GeometryError("the scan shows too little plate beside the weld")
    steepest = int(np.angle(chords).argmin())
    angle, on_flank = -np.angle(chords[steepest]), z[flank + steepest] + chords[steepest] / 2
    x = min(on_flank.real + on_flank.imag / np.tan(angle), z[foot].real)
    return _Toe(flank, foot, min(foot + PLATE_KEPT * STEPS_PER_LENGTH, len(z) - 1), float(x), float(np.degrees(angle)))


def _fade_to_plate(z: np.ndarray, toe: _Toe) -> np.ndarray:
    """Cut the curve off beside the toe, and let its last third fade into the flat plate without a kink."""
    z = z[: toe.plate + 1].copy()
    count = (toe.plate - toe.foot) // 3
    z[-count:] = z[-count:].real + 1j * z[-count:].imag * np.cos(np.linspace(0, np.pi / 2, count)) ** 2
    return z


@dataclass(frozen=True, kw_only=True, eq=False)
class Profile:
    profile: np.ndarray  # rows of coordinates
    thickness: float
    sides: int = 1
    smoothing_length: float
    loaded_plate: str = "worst"
    attachment_thickness: float | None = None

    @cached_property
    def smoothed(self) -> Smoothed:
        size = float(np.linalg.norm(np.ptp(self.profile, axis=0)))
        if not 0.8 * self.thickness <= size <= max(100 * self.thickness, 1000):
            raise GeometryError(
                f"the scan is {size:.3g} mm long, on a plate of {self.thickness:g} mm: its unit may be wrong, "
                "so check profile_unit"
            )
        return smooth(self.profile, self.smoothing_length)

    @property
    def _tolerance(self) -> float:
        """The waviness that a straight run may have."""
        z = self.smoothed.curve
        pieces = np.array_split(z, max(len(z) // (4 * STEPS_PER_LENGTH), 1))
        return max(
            2.5 * float(np.percentile([_fit_line(piece).roughness for piece in pieces], 30)), 0.002 * self.thickness
        )

    def sections(self) -> list[Section]:
        """One section, or one for each member of a T-joint that may be the loaded plate."""
        curve, tolerance = self.smoothed.curve, self._tolerance
        ends = {"right": curve, "left": _mirrored(curve)}
        flats = {name: _last_flat(z, tolerance) for name, z in ends.items()}
        longer, other = sorted(ends, key=lambda name: -flats[name].count)
        z = _levelled(ends[longer], flats[longer])
        height = z.imag.max()
        if height < max(6 * tolerance, 0.01 * self.thickness):
            hint = "; it has a hollow, so it may be upside down" if z.imag.min() < -10 * tolerance else ""
            raise GeometryError(f"no weld was found in the scan: it rises only {height:.2g} mm above its plate{hint}")
        bend = np.angle(flats["right"].direction * flats["left"].direction)
        if bend > ATTACHMENT_ANGLE and flats[other].count > 3 * STEPS_PER_LENGTH:
            return self._t_joints(ends, flats)
        if z.imag[0] > 0.8 * height:
            return [self._open_section(z - z[0].real, height, longer)]
        return [self._whole_section(curve, flats["left"], flats["right"])]

    def _section(self, surface: list[Curve], toes: list[Toe], symmetric: bool, notes: tuple[str, ...] = ()) -> Section:
        return Section(
            self.thickness, tuple(surface), tuple(toes), self.sides, symmetric, False, self.smoothing_length, notes
        )

    def _open_section(self, z: np.ndarray, height: float, label: str, lead: tuple[Curve, ...] = ()) -> Section:
        """A levelled curve that starts on the centre line, or after the curves in `lead`."""
        toe = _find_toe(z, height)
        z = _fade_to_plate(z, toe)
        spline, split = Spline(z), max(toe.flank, 1) / (len(z) - 1)
        plate = polyline(z[-1], z[-1] + FREE_LENGTH * self.thickness)
        surface = [*lead, Piece(spline, 0, split), Piece(spline, split, 1), *plate]
        return self._section(surface, [Toe(len(lead) + 1, toe.x, toe.angle, label=label)], symmetric=True)

    def _t_joints(self, ends: dict[str, np.ndarray], flats: dict[str, Flat]) -> list[Section]:
        level = [name for name in ends if abs(np.angle(flats[name].direction)) < LEVEL_ANGLE]
        loaded = [self.loaded_plate] if self.loaded_plate in ends else level or sorted(ends)
        notes = ("the loaded plate cannot be told from the attachment, so the worse is taken: set loaded_plate",)
        sections = []
        for name in loaded:
            z = _levelled(ends[name], flats[name])
            wall = flats["left" if name == "right" else "right"].count
            if wall + flats[name].count > len(z):
                raise GeometryError("no weld was found in the scan: its two plates meet in a corner")
            height, z = z[wall].imag, z[max(wall - 4 * STEPS_PER_LENGTH, 0) :]
            width = self.attachment_thickness or self.thickness
            z = z - z[0].real + width / 2
            top = z[0].imag + 1.5 * width
            section = self._open_section(z, height, name, tuple(polyline(1j * top, complex(width / 2, top), z[0])))
            sections.append(replace(section, notes=notes if len(loaded) > 1 else ()))
        return sections

    def _whole_section(self, curve: np.ndarray, left: Flat, right: Flat) -> Section:
        kink = np.angle(right.direction * left.direction)
        z = _levelled(curve, right)
        line = np.polyfit(z[: left.count * 4 // 5].real, z[: left.count * 4 // 5].imag, 1)
        # Misalignment is taken out of the shape, so that the plate keeps its thickness. It has its own fields.
        start, end = z[left.count - 1].real, z[-right.count].real
        if left.count < 2 * STEPS_PER_LENGTH or end <= start or abs(kink) > LEVEL_ANGLE:
            raise GeometryError("the scan shows neither plate on both sides of a weld, nor half of a weld")
        across = np.clip((z.real - start) / (end - start), 0, 1)
        z = z - 1j * np.polyval(line, z.real) * np.cos(across * np.pi / 2) ** 2 - (start + end) / 2
        offset, height = abs(np.polyval(line, (start + end) / 2)), z.imag.max()
        notes: tuple[str, ...] = ()
        if abs(kink) > np.radians(0.3) or offset > 0.02 * self.thickness:
            notes = (
                f"the scanned plates are {np.degrees(abs(kink)):.1f} degrees and {offset:.2f} mm out of line, "
                "which adds bending only if given as distortion_angle and offset",
            )

        left_toe = _find_toe(_mirrored(z), height)
        z = _mirrored(_fade_to_plate(_mirrored(z), left_toe))
        right_toe = _find_toe(z, height)
        z = _fade_to_plate(z, right_toe)
        spline, free = Spline(z), FREE_LENGTH * self.thickness
        a, b = (left_toe.plate - left_toe.flank) / (len(z) - 1), right_toe.flank / (len(z) - 1)
        weld = [Piece(spline, 0, a), Piece(spline, a, b), Piece(spline, b, 1)]
        toes = [Toe(1, -left_toe.x, left_toe.angle, -1, "left"), Toe(3, right_toe.x, right_toe.angle, 1, "right")]
        return self._section([*polyline(z[0] - free, z[0]), *weld, *polyline(z[-1], z[-1] + free)], toes, False, notes)
