"""Stress fields at the nodes of a mesh, for drawing and for export."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .elasticity import Model
from .section import POISSON
from .stresses import nodal_field


@dataclass(frozen=True)
class Field:
    points: np.ndarray  # [node, x or y or z]
    elements: np.ndarray  # [element, node] of quadratic triangles or tetrahedra, in the order of scikit-fem and VTK
    stress: np.ndarray  # [node, load, 3, 3], averaged over the elements around each node

    def largest_principal(self, load: int) -> np.ndarray:
        return np.linalg.eigvalsh(self.stress[:, load])[:, -1]


def plane_field(model: Model, displacement: np.ndarray) -> Field:
    mesh, (xx, yy, xy) = model.grid.mesh, nodal_field(model, displacement)
    zz, zero = (0 if model.section.halved else POISSON) * (xx + yy), np.zeros_like(xx)
    stress = np.array([[xx, xy, zero], [xy, yy, zero], [zero, zero, zz]]).transpose(2, 3, 0, 1)
    return Field(np.column_stack([*mesh.doflocs, zero[:, 0]]), mesh.dofs.element_dofs.T, stress)
