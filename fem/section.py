"""What a joint hands to the mesher: a plane section with the toes that are to be assessed."""

from __future__ import annotations

from dataclasses import dataclass

from .curves import Curve
from .slit import Slit

POISSON = 0.3
# In plate thicknesses. The disturbance of a weld has decayed to about 1e-5 at this distance.
FREE_LENGTH = 3.0


class GeometryError(ValueError):
    """A geometry that cannot be built, meshed or solved. The message gives the reason."""


@dataclass(frozen=True)
class Toe:
    curve: int  # the index in Section.surface of the curve on which the stress peaks
    x: float  # where the weld meets the plate; hot-spot distances count from here
    flank_angle: float  # degrees
    direction: int = 1  # +1 where the plate lies towards +x
    label: str = "toe"


@dataclass(frozen=True)
class Section:
    """The load runs along x. The plate lies between y = -thickness and y = 0."""

    thickness: float
    surface: tuple[Curve, ...]  # the upper face, from left to right
    toes: tuple[Toe, ...]
    sides: int = 1  # 2: the lower face mirrors the upper one
    symmetric: bool = True  # the surface starts at x = 0 and is mirrored there
    halved: bool = False  # one half of a plate with a hole: plane stress, and y = 0 is a line of symmetry
    finest_detail: float = float("inf")  # the shortest wavelength on the toe curves
    notes: tuple[str, ...] = ()
    slit: Slit | None = None
    # The lower face of a one-sided joint that is not flat, as `surface` would be if the joint were turned over.
    underside: tuple[Curve, ...] = ()


def all_toes(sections: list[Section]) -> list[tuple[Section, Toe]]:
    """`SiteSolution.place` counts them."""
    return [(section, toe) for section in sections for toe in section.toes]
