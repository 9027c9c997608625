"""The plane joints. Each is a record of dimensions (mm, degrees) that can draw its section."""

from __future__ import annotations

import cmath
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from math import acos, atan, cos, degrees, nan, pi, radians, sin, tan
from typing import Any, ClassVar

from .curves import Arc, Curve, circular_arc, polyline
from .section import FREE_LENGTH, GeometryError, Section, Toe

_DOWN = -pi / 2


def _toe_and_plate(centre: complex, radius: float, slope: float, thickness: float) -> list[Curve]:
    """The toe arc, from where it leaves the weld at `slope`, then the far wall of any undercut, then the plate."""
    undercut = radius - centre.imag
    far_side = acos(1 - min(undercut / radius, 1)) if undercut > 1e-9 * radius else 0.0
    arc = circular_arc(centre, radius, _DOWN - slope, _DOWN + far_side)
    foot = arc.point(1)
    return [arc, *polyline(foot, complex(foot.real, 0), foot.real + FREE_LENGTH * thickness)]


class PlaneJoint(ABC):
    @abstractmethod
    def section(self) -> Section: ...

    def sections(self) -> list[Section]:
        """The sections whose toes are to be assessed."""
        return [self.section()]

    def ideal_section(self, assessed: int) -> tuple[Section, Toe] | None:
        """The joint without its undercut, for the structural stress; None if it has no undercut."""
        shape: Any = self
        if not getattr(shape, "undercut_depth", 0):
            return None
        section = replace(shape, undercut_depth=0, toe_radius=min(shape.toe_radius, shape.thickness / 20)).section()
        return section, section.toes[assessed]


def _check_undercut(depth: float, thickness: float, sides: int) -> None:
    if depth * sides > 0.8 * thickness:
        raise GeometryError(f"an undercut of {depth:g} mm leaves under a fifth of the {thickness:g} mm plate")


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
        _check_undercut(self.undercut_depth, t, self.sides)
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
        toe = _toe_and_plate(complex((cap_radius + r) * sin(slope), toe_level), r, slope, t)
        return Section(t, (cap, *toe), (Toe(1, w / 2, degrees(flank)),), self.sides)

    def _flush(self, width: float) -> Section:
        """A weld that is ground flush: a plain plate, or one with a groove at each toe."""
        t, r, depth = self.thickness, self.toe_radius, self.undercut_depth
        if depth == 0:
            surface = polyline(0, width / 2, width / 2 + t / 2, width / 2 + (0.5 + FREE_LENGTH) * t)
            return Section(t, tuple(surface), (Toe(1, width / 2, 0.0),), self.sides)
        slope = acos(1 - min(depth / r, 1))
        groove = _toe_and_plate(complex(width / 2 + r * sin(slope), r - depth), r, slope, t)
        weld = polyline(0, width / 2, groove[0].point(0))
        return Section(t, (*weld, *groove), (Toe(len(weld), width / 2, 0.0),), self.sides)


@dataclass(frozen=True, kw_only=True)
class SingleVButt(DoubleVButt):
    """A cap on one face. Its groove goes through the whole thickness, so it is twice as wide for one edge angle."""

    sides: ClassVar[int] = 1


@dataclass(frozen=True, kw_only=True)
class TFillet(PlaneJoint):
    """An unloaded, fully fused transverse attachment with a flat fillet weld on each side."""

    thickness: float
    attachment_thickness: float
    leg_length: float
    toe_radius: float
    flank_angle: float = 45.0
    attachment_height: float | None = None
    undercut_depth: float = 0.0

    sides: ClassVar[int] = 1

    def section(self) -> Section:
        t, r, wall = self.thickness, self.toe_radius, self.attachment_thickness / 2
        _check_undercut(self.undercut_depth, t, self.sides)
        if not 0.5 <= self.flank_angle <= 88:
            raise GeometryError(f"a fillet weld needs a flank angle from 0.5 to 88 degrees, not {self.flank_angle:g}")
        flank = radians(self.flank_angle)
        toe_x, rise = wall + self.leg_length, self.leg_length * tan(flank)
        level = r - self.undercut_depth
        centre = complex(toe_x + (r - level * cos(flank)) / sin(flank), level)
        tangent = centre + cmath.rect(r, _DOWN - flank)
        if tangent.real < wall - 1e-9 * toe_x:
            raise GeometryError(
                f"a toe radius of {r:g} mm does not fit on a weld face {self.leg_length / cos(flank):.3g} mm long"
            )
        # The stress has died away this far up the attachment, so more height would change nothing.
        top = self.attachment_height or rise + 1.5 * self.attachment_thickness
        if top < rise * (1 - 1e-9):
            raise GeometryError(f"the weld rises {rise:.3g} mm, above an attachment {top:g} mm high")
        weld = polyline(1j * top, complex(wall, top), complex(wall, rise), tangent)
        toe = _toe_and_plate(centre, r, flank, t)
        return Section(t, (*weld, *toe), (Toe(len(weld), toe_x, self.flank_angle),), self.sides)


@dataclass(frozen=True, kw_only=True)
class Cruciform(TFillet):
    sides: ClassVar[int] = 2


@dataclass(frozen=True, kw_only=True)
class Hole(PlaneJoint):
    """A central circular or elliptical hole. The section is half of the plate, seen on its face."""

    plate_width: float
    hole_width: float
    hole_height: float

    def section(self) -> Section:
        across, along, half = self.hole_width / 2, self.hole_height / 2, self.plate_width / 2
        if across > 0.95 * half:
            raise GeometryError(f"a hole {self.hole_width:g} mm wide leaves no ligament in {self.plate_width:g} mm")
        if not 0.01 <= along / across <= 100:
            raise GeometryError("the height of a hole must be from 0.01 to 100 times its width")
        edge = Arc(0, along, across, _DOWN, 0)
        surface = (edge, *polyline(along, along + FREE_LENGTH * half * 1.5))
        return Section(half, surface, (Toe(0, 0.0, nan, label="root"),), halved=True)
