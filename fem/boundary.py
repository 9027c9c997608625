"""The closed boundary of the part of a section that is modelled, and the element size along it."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from .curves import Curve, Line, Piece
from .section import Section, Toe


class Role(IntEnum):
    FREE = 0
    LOADED = 1
    CENTRE = 2  # the line of symmetry x = 0
    MID_PLANE = 3  # the line of symmetry of a two-sided joint
    HOLE_AXIS = 4  # the line of symmetry of a plate with a hole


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
        candidates = self.sizes + self.growth * np.abs(z[:, None] - self.points)
        return candidates.min(axis=1, initial=self.largest)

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


def reduced_boundary(section: Section) -> list[Side]:
    """The smallest part that symmetry allows, clockwise. Its first sides are `section.surface`."""
    start, end = section.surface[0].point(0), section.surface[-1].point(1)
    floor = -1j * section.thickness / section.sides
    return [
        *(_upper(section, curve) for curve in section.surface),
        Side(Line(end, end.real + floor), Role.LOADED),
        Side(Line(end.real + floor, start.real + floor), Role.MID_PLANE if section.sides == 2 else Role.FREE),
        Side(Line(start.real + floor, start), Role.CENTRE if section.symmetric else Role.LOADED),
    ]


def whole_boundary(section: Section, toe: Toe, mouth: float) -> tuple[list[Side], int]:
    """The whole section, clockwise, and the index of the side that starts at parameter `mouth` of the toe."""
    right = [_upper(section, curve) for curve in section.surface]
    left = [Side(Piece(side.curve, 1, 0, mirror_x=True), side.role) for side in right[::-1] if section.symmetric]
    start, end = (left + right)[0].curve.point(0), right[-1].curve.point(1)
    floor = -1j * section.thickness
    if section.sides == 2:
        lower = [Side(Piece(side.curve, 1, 0, mirror_y=-section.thickness / 2)) for side in (left + right)[::-1]]
    else:
        lower = [Side(Line(end.real + floor, start.real + floor))]
    curve = section.surface[toe.curve]
    halves = [Side(Piece(curve, first, last)) for first, last in ((0, mouth), (mouth, 1)) if last > first]
    right[toe.curve : toe.curve + 1] = halves
    ends = Side(Line(end, end.real + floor), Role.LOADED), Side(Line(start.real + floor, start), Role.LOADED)
    return [*left, *right, ends[0], *lower, ends[1]], len(left) + toe.curve + (mouth > 0)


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
