"""What a meshed joint must say of itself: its sections, and the sites at which it can crack."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import replace
from math import inf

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


class Shape(ABC):
    @abstractmethod
    def sections(self) -> list[Section]:
        """Every toe of each of them is solved."""

    def sites(self, toes: list[SiteSolution]) -> list[SiteSolution]:
        """All the sites, from the solved toes."""
        section = self.sections()[0]
        return [*toes, *(map(mirrored, toes) if section.sides == 2 else [plain_face(section.thickness)])]

    def ideal_section(self, place: int) -> tuple[Section, Toe] | None:
        """A toe with a flat plate beside it, for the structural stress; None if it has that already."""
        return None
