"""Stress fields at the nodes of a mesh, for drawing and for export."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .elasticity import Model
from .section import POISSON
from .stresses import nodal_field

_QUARTERS = np.array([[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]])  # of a quadratic triangle


@dataclass(frozen=True)
class Field:
    points: np.ndarray  # [node, x or y or z]
    elements: np.ndarray  # [element, node] of quadratic triangles or tetrahedra, in the order of scikit-fem and VTK
    stress: np.ndarray  # [node, load, 3, 3], averaged over the elements around each node

    def largest_principal(self, load: int) -> np.ndarray:
        return np.linalg.eigvalsh(self.stress[:, load])[:, -1]

    @property
    def triangles(self) -> np.ndarray:
        """A plane field's elements, each cut into four straight triangles."""
        return self.elements[:, _QUARTERS].reshape(-1, 3)

    def turned_over(self, thickness: float) -> Field:
        """The mirror image about the plate's mid-plane, in which bending has the other sign."""
        mirror = np.array([1, -1, 1])
        stress = self.stress * np.outer(mirror, mirror) * np.array([1, -1])[:, None, None]
        return Field(self.points * mirror - [0, thickness, 0], self.elements, stress)


def plane_field(model: Model, displacement: np.ndarray) -> Field:
    mesh, (xx, yy, xy) = model.grid.mesh, nodal_field(model, displacement)
    zz, zero = (0 if model.section.halved else POISSON) * (xx + yy), np.zeros_like(xx)
    stress = np.array([[xx, xy, zero], [xy, yy, zero], [zero, zero, zz]]).transpose(2, 3, 0, 1)
    return Field(np.column_stack([*mesh.doflocs, zero[:, 0]]), mesh.dofs.element_dofs.T, stress)
