"""An unfused slit across the load, and its outline."""

from __future__ import annotations

from dataclasses import dataclass
from math import asin, pi

from .curves import Curve, Line, circular_arc, polyline

# The faces part by this angle in radians, so that they are two edges to the mesher. They never touch in the solution.
WEDGE = 1e-3
CONSUMED = 0.9  # the share of the ligament beyond the slit's end at which its crack has broken the joint
_NECK = 0.3  # radians from the bottom of a keyhole, to which its outline is cut back where it would leave a sliver


@dataclass(frozen=True)
class Slit:
    """It rises from the floor: the mid-plane of a two-sided joint, which mirrors it, or else the lower face."""

    x: float  # one that is off the centre line has a twin at -x
    floor: float
    reach: float  # from the floor to its end: the `a` of its K
    ligament: float  # from the floor to the surface, straight on
    throat: float  # the shortest way from its end to the weld's face
    keyhole: float = 0.0  # the radius of a hole that rounds its end

    @property
    def foot(self) -> complex:
        return complex(self.x, self.floor)

    @property
    def end(self) -> complex:
        return self.foot + 1j * self.reach

    @property
    def longest_crack(self) -> float:
        return self.reach + CONSUMED * (self.ligament - self.reach)

    def right_face(self) -> list[Curve]:
        """From the floor to the end."""
        mouth = self.foot + WEDGE * self.reach
        if not self.keyhole:
            return [Line(mouth, self.end)]
        radius, height = self.keyhole, self.reach - self.keyhole
        start = -pi / 2 + (WEDGE if height > 1.5 * radius else _NECK)
        if height < radius:  # the hole cuts the floor
            start = max(start, -asin(height / radius))
        hole = circular_arc(self.foot + 1j * height, radius, start, pi / 2)
        neck = hole.point(0)
        return [*polyline(complex(neck.real, self.floor), neck), hole]
