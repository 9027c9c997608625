"""The closed boundary of the part of a section that is modelled, and the element size along it."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from .curves import Curve, Line, Piece
from .section import Section, Toe
from .slit import Slit

_PAIRS_AT_ONCE = 1_000_000  # of points, which bounds the memory that sizes take


class Role(IntEnum):
    FREE = 0
    LOADED = 1
    CENTRE = 2  # the line of symmetry x = 0
    MID_PLANE = 3  # the line of symmetry of a two-sided joint
    HOLE_AXIS = 4  # the line of symmetry of a plate with a hole
    SLIT = 5  # free, like any other face


@dataclass(frozen=True)
class Side:
    curve: Curve
    role: Role = Role.FREE


@dataclass(frozen=True)
class Grading:
    """Element sizes: `sizes` at `points`, growing by `growth` per unit of distance from them, up to `largest`."""

    points: np.ndarray
    sizes: np.ndarray
    growth: np.ndarray
    largest: float

    def size(self, z: np.ndarray) -> np.ndarray:
        sizes = []
        for part in np.array_split(z, len(z) * len(self.points) // _PAIRS_AT_ONCE + 1):
            across, up = part.real[:, None] - self.points.real, part.imag[:, None] - self.points.imag
            candidates = self.sizes + self.growth * np.sqrt(across**2 + up**2)  # far quicker than a complex modulus
            sizes.append(candidates.min(axis=1, initial=self.largest))
        return np.concatenate(sizes)

    def plus(self, points: np.ndarray, sizes: np.ndarray, growth: float) -> Grading:
        useful = sizes < self.largest
        return Grading(
            np.concatenate([self.points, points[useful]]),
            np.concatenate([self.sizes, sizes[useful]]),
            np.concatenate([self.growth, np.full(useful.sum(), growth)]),
            self.largest,
        )

    def essentials(self) -> Grading:
        """The few points that give nearly the same sizes, for the inside of the mesh."""
        reached, kept = np.full(len(self.sizes), self.largest), []
        for i in np.argsort(self.sizes, kind="stable"):
            if self.sizes[i] < 0.6 * reached[i]:
                kept.append(i)
                reached = np.minimum(reached, self.sizes[i] + self.growth[i] * np.abs(self.points - self.points[i]))
        return Grading(self.points[kept], self.sizes[kept], self.growth[kept], self.largest)

    def divide(self, curve: Curve) -> np.ndarray:
        """The parameters of the element ends on a curve."""
        u = curve.samples()
        z = curve.at(u)
        density = 1 / self.size(z)
        count = np.concatenate([[0], np.cumsum(np.abs(np.diff(z)) * (density[1:] + density[:-1]) / 2)])
        return np.interp(np.linspace(0, count[-1], max(int(np.ceil(count[-1] - 0.1)), 1) + 1), count, u)


def _upper(section: Section, curve: Curve) -> Side:
    return Side(curve, Role.HOLE_AXIS if section.halved and isinstance(curve, Line) else Role.FREE)


def _reflected(sides: list[Side], x: float | None = None, y: float | None = None) -> list[Side]:
    """The mirror image about a line, in the reverse order, so that it still runs clockwise."""
    return [Side(Piece(side.curve, 1, 0, mirror_x=x, mirror_y=y), side.role) for side in sides[::-1]]


def _around(slit: Slit) -> list[Side]:
    """From the floor on the right of a slit, over its end, to the floor on its left."""
    right = [Side(curve, Role.SLIT) for curve in slit.right_face()]
    return right + _reflected(right, x=slit.x)


def _lower_right(section: Section) -> list[Side]:
    """The lower edge of the reduced section, from right to left. A slit on the centre line is followed to its end."""
    floor, slit = -1j * section.thickness / section.sides, section.slit
    if section.underside:
        return _reflected([Side(curve) for curve in section.underside], y=-section.thickness / 2)
    left, right = section.surface[0].point(0).real + floor, section.surface[-1].point(1).real + floor
    role = Role.MID_PLANE if section.sides == 2 else Role.FREE
    if slit is None:
        return [Side(Line(right, left), role)]
    faces = _around(slit)
    ahead = Side(Line(right, faces[0].curve.point(0)), role)
    if slit.x == 0:
        return [ahead, *faces[: len(faces) // 2]]
    return [ahead, *faces, Side(Line(faces[-1].curve.point(1), left), role)]


def reduced_boundary(section: Section) -> list[Side]:
    """The smallest part that symmetry allows, clockwise. Its first sides are `section.surface`."""
    start, end = section.surface[0].point(0), section.surface[-1].point(1)
    floor, lower = -1j * section.thickness / section.sides, _lower_right(section)
    corner = lower[-1].curve.point(1) if section.slit or section.underside else start.real + floor
    return [
        *(_upper(section, curve) for curve in section.surface),
        Side(Line(end, end.real + floor), Role.LOADED),
        *lower,
        Side(Line(corner, start), Role.CENTRE if section.symmetric else Role.LOADED),
    ]


def whole_boundary(section: Section, toe: Toe, mouth: float) -> tuple[list[Side], int]:
    """The whole section, clockwise, and the index of the side that starts at parameter `mouth` of the toe.

    Slits that do not reach a face are in `buried_slits`.
    """
    right = [_upper(section, curve) for curve in section.surface]
    left = _reflected(right, x=0) if section.symmetric else []
    start, end = (left + right)[0].curve.point(0), right[-1].curve.point(1)
    floor = -1j * section.thickness
    if section.sides == 2:
        lower = _reflected(left + right, y=-section.thickness / 2)
    elif section.slit or section.underside:
        lower = _lower_right(section) + _reflected(_lower_right(section), x=0)
    else:
        lower = [Side(Line(end.real + floor, start.real + floor))]
    curve = section.surface[toe.curve]
    halves = [Side(Piece(curve, first, last)) for first, last in ((0, mouth), (mouth, 1)) if last > first]
    right[toe.curve : toe.curve + 1] = halves
    ends = Side(Line(end, end.real + floor), Role.LOADED), Side(Line(start.real + floor, start), Role.LOADED)
    return [*left, *right, ends[0], *lower, ends[1]], len(left) + toe.curve + (mouth > 0)


def buried_slits(section: Section) -> list[list[Side]]:
    """The closed outline of each slit that lies inside the whole section."""
    slit = section.slit
    if slit is None or section.sides == 1:
        return []
    outline = _around(slit) + _reflected(_around(slit), y=slit.floor)
    return [outline] if slit.x == 0 else [outline, _reflected(outline, x=0)]


def slit_ends(section: Section) -> np.ndarray:
    """The ends of all the slits of the whole section."""
    if section.slit is None:
        return np.empty(0, complex)
    end = section.slit.end
    ends = np.array([end, end.conjugate() - 1j * section.thickness])[: section.sides]
    return np.union1d(ends, -ends.conj())


def refine_slits(grading: Grading, section: Section, share: float, growth: float) -> Grading:
    """Elements at the slits' ends of a `share` of the slit or of the throat, whichever is less."""
    if section.slit is None:
        return grading
    ends, scale = slit_ends(section), min(section.slit.reach, section.slit.throat)
    return grading.plus(ends, np.full(len(ends), share * scale), growth)


def follow_shape(sides: list[Side], largest: float, turn: float, growth: float) -> Grading:
    """Sizes at which no element turns by more than `turn` radians, or dwarfs a short side or a sharp corner."""
    grading = Grading(np.empty(0, complex), np.empty(0), np.empty(0), largest)
    for before, side in zip([sides[-1], *sides], sides, strict=False):
        curve = side.curve
        if not isinstance(curve, Line):
            u = curve.samples()
            u = u[np.unique(np.round(u * max(len(u) - 130, 12)), return_index=True)[1]]
            grading = grading.plus(curve.at(u), turn * curve.radius(u), growth)
        start, ahead, middle, end = curve.at(np.array([0, 1e-4, 0.5, 1]))
        size = 2 * (abs(middle - start) + abs(end - middle))
        if np.angle((ahead - start) / (start - before.curve.point(1 - 1e-4))) > 0.1:  # a re-entrant corner
            size = min(size, largest / 12)
        grading = grading.plus(np.array([start, end]), np.array([size, 4 * abs(end - start)]), growth)
    return grading
