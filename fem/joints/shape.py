"""What a meshed joint must say of itself: its sections, and the sites at which it can crack."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import replace
from math import inf, nan

import numpy as np

from ..section import Section, Toe
from ..solution import SiteSolution, fit_quartics, path_depths


def mirrored(site: SiteSolution) -> SiteSolution:
    """The twin of a toe on the other face, which needs no solve."""
    return replace(site, kind="opposite_toe", face=-site.face)


def plain_face(thickness: float) -> SiteSolution:
    depth = path_depths(thickness, thickness)
    stress = np.column_stack([np.ones(len(depth)), 1 - 2 * depth / thickness])
    return SiteSolution(
        kind="plain_face",
        face=-1,
        place=-1,
        kt=np.ones(2),
        toe_radius=inf,
        ligament=thickness,
        depth=depth,
        path_stress=stress,
        polynomials=fit_quartics(depth, stress, thickness),
    )


def roots(section: Section) -> list[SiteSolution]:
    """The ends of the section's slit: one towards each face where it is buried, or one that rises from the lower."""
    slit, t = section.slit, section.thickness
    if slit is None:
        return []
    mean = t / (section.sides * slit.throat)
    if section.sides == 1:  # the throat lies off the plate's axis, so the force bends it too
        eccentricity = slit.reach + (slit.throat - t) / 2
        throat_stress = [mean * (1 + 6 * eccentricity / slit.throat), mean**2]
    else:  # the two throats carry the moment as a couple
        lever = 2 * slit.reach + slit.throat
        throat_stress = [mean, t**2 / (6 * lever * slit.throat)]
    root = SiteSolution(
        kind="root",
        face=-1,
        place=-2,
        kt=np.full(2, nan),
        toe_radius=nan,
        ligament=slit.ligament,
        crack_lengths=np.array([slit.reach, slit.longest_crack]),
        throat_stress=np.array(throat_stress),
        mean_throat_stress=mean,
    )
    return [root] if section.sides == 1 else [replace(root, face=1, label="upper"), replace(root, label="lower")]


class Shape(ABC):
    @property
    def drawn_toes(self) -> int:
        """How many have a radius that is given as a dimension. Each has a section of its own."""
        return 1

    @abstractmethod
    def sections(self) -> list[Section]:
        """Every toe of each of them is solved."""

    def sites(self, toes: list[SiteSolution]) -> list[SiteSolution]:
        """All the sites, from the solved toes."""
        section = self.sections()[0]
        opposite = map(mirrored, toes) if section.sides == 2 else [plain_face(section.thickness)]
        return [*toes, *opposite, *roots(section)]

    def ideal_section(self, place: int) -> tuple[Section, Toe] | None:
        """A toe with a flat plate beside it, for the structural stress; None if it has that already."""
        return None
