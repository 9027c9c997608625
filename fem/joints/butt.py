"""Butt welds."""

from __future__ import annotations

from dataclasses import dataclass
from math import acos, atan, degrees, pi, radians, sin, tan
from typing import ClassVar

from ..curves import circular_arc, polyline
from ..section import FREE_LENGTH, GeometryError, Section, Toe
from .plane import PlaneJoint, check_undercut, toe_and_plate


@dataclass(frozen=True, kw_only=True)
class DoubleVButt(PlaneJoint):
    """A circular cap on each face (Mattos and Lawrence 1975, Eq. 28 and 29)."""

    thickness: float
    toe_radius: float
    flank_angle: float | None = None
    edge_angle: float | None = None
    bead_height: float | None = None
    bead_width: float | None = None
    undercut_depth: float = 0.0

    sides: ClassVar[int] = 2

    def bead(self) -> tuple[float, float]:
        """The rise h and the chord w of the cap."""
        if self.bead_height is not None and self.bead_width is not None:
            return self.bead_height, self.bead_width
        if self.flank_angle is None or self.edge_angle is None:
            raise GeometryError("a bead needs flank_angle and edge_angle, or bead_height and bead_width")
        width = 2 / self.sides * self.thickness * tan(radians(self.edge_angle) / 2)
        return width * tan(radians(self.flank_angle) / 2) / 2, width

    def section(self) -> Section:
        t, r = self.thickness, self.toe_radius
        h, w = self.bead()
        check_undercut(self.undercut_depth, t, self.sides)
        if h > w / 2 * (1 + 1e-9):
            raise GeometryError(f"a bead {h:g} mm high and {w:g} mm wide overhangs its toe")
        if w > 100 * t:
            raise GeometryError(f"the bead is {w:g} mm wide, over 100 times the thickness")
        flank = 2 * atan(2 * h / w)
        if flank < 1e-4:
            return self._flush(w)
        cap_radius = w / (2 * sin(flank))
        cap_centre, toe_level = h - cap_radius, r - self.undercut_depth
        if toe_level - cap_centre < -1e-9 * w:
            raise GeometryError(f"an undercut of {self.undercut_depth:g} mm reaches under the bead")
        slope = acos((toe_level - cap_centre) / (cap_radius + r))
        cap = circular_arc(1j * cap_centre, cap_radius, pi / 2, pi / 2 - slope)
        toe = toe_and_plate(complex((cap_radius + r) * sin(slope), toe_level), r, slope, t)
        return Section(t, (cap, *toe), (Toe(1, w / 2, degrees(flank)),), self.sides)

    def _flush(self, width: float) -> Section:
        """A weld that is ground flush: a plain plate, or one with a groove at each toe."""
        t, r, depth = self.thickness, self.toe_radius, self.undercut_depth
        if depth == 0:
            surface = polyline(0, width / 2, width / 2 + t / 2, width / 2 + (0.5 + FREE_LENGTH) * t)
            return Section(t, tuple(surface), (Toe(1, width / 2, 0.0),), self.sides)
        slope = acos(1 - min(depth / r, 1))
        groove = toe_and_plate(complex(width / 2 + r * sin(slope), r - depth), r, slope, t)
        weld = polyline(0, width / 2, groove[0].point(0))
        return Section(t, (*weld, *groove), (Toe(len(weld), width / 2, 0.0),), self.sides)


@dataclass(frozen=True, kw_only=True)
class SingleVButt(DoubleVButt):
    """A cap on one face. Its groove goes through the whole thickness, so it is twice as wide for one edge angle."""

    sides: ClassVar[int] = 1
