"""The baseline: K_t of a double-V weld as one would script it, with quadratic triangles on half the joint."""

from __future__ import annotations

from math import acos, cos, radians, sin, tan

import gmsh
import numpy as np
from scipy.sparse.linalg import splu
from skfem import Basis, ElementTriP2, ElementVector, FacetBasis, LinearForm, MeshTri2, condense
from skfem.helpers import sym_grad
from skfem.models.elasticity import lame_parameters, linear_elasticity, linear_stress


def mesh(t: float, r: float, flank_angle: float, edge_angle: float) -> MeshTri2:
    width, flank = t * tan(radians(edge_angle) / 2), radians(flank_angle)
    cap = width / (2 * sin(flank))
    centre = t / 2 - cap * cos(flank)
    slope = acos((t / 2 + r - centre) / (cap + r))
    toe = (cap + r) * sin(slope)
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    for name, value in {"General.Terminal": 0, "Mesh.ElementOrder": 2, "Mesh.MeshSizeExtendFromBoundary": 0}.items():
        gmsh.option.setNumber(name, value)
    geo, faces = gmsh.model.geo, []
    for sign in (1, -1):
        places = [(0, centre + cap), (cap * sin(slope), centre + cap * cos(slope)), (toe, t / 2), (toe + 3 * t, t / 2)]
        crown, start, foot, end, middle, hub = (
            geo.addPoint(x, sign * y, 0) for x, y in (*places, (0, centre), (toe, t / 2 + r))
        )
        curves = [geo.addCircleArc(crown, middle, start), geo.addCircleArc(start, hub, foot), geo.addLine(foot, end)]
        faces.append((crown, end, curves))
    (top, right, upper), (bottom, under, lower) = faces
    loop = [*upper, geo.addLine(right, under), *(-curve for curve in lower[::-1]), geo.addLine(bottom, top)]
    geo.addPlaneSurface([geo.addCurveLoop(loop)])
    geo.synchronize()
    field = gmsh.model.mesh.field
    distance, size = field.add("Distance"), field.add("MathEval")
    field.setNumbers(distance, "CurvesList", [upper[1], lower[1]])
    field.setNumber(distance, "Sampling", 50)
    field.setString(size, "F", f"Min({r / 20:f} + 0.4 * F{distance}, {t / 4:f})")
    field.setAsBackgroundMesh(size)
    gmsh.model.mesh.generate(2)
    tags, xyz, _ = gmsh.model.mesh.getNodes()
    used, elements = np.unique(gmsh.model.mesh.getElementsByType(9)[1], return_inverse=True)
    gmsh.finalize()
    points = xyz.reshape(-1, 3)[np.argsort(tags)][used.astype(int) - 1, :2]
    return MeshTri2(np.ascontiguousarray(points.T), np.ascontiguousarray(elements.reshape(-1, 6).T))


def solve(thickness: float, toe_radius: float, flank_angle: float, edge_angle: float) -> tuple[float, float, int]:
    """K_t under membrane load and in bending, and the number of unknowns."""
    grid, element, lame = mesh(thickness, toe_radius, flank_angle, edge_angle), ElementTriP2(), lame_parameters(1, 0.3)
    basis = Basis(grid, ElementVector(element))
    end = FacetBasis(grid, basis.elem, facets=grid.facets_satisfying(lambda x: np.isclose(x[0], grid.p[0].max())))
    loads = [LinearForm(lambda v, w: v[0]), LinearForm(lambda v, w: v[0] * 2 * w.x[1] / thickness)]
    axis = basis.get_dofs(lambda x: np.isclose(x[0], 0))
    held = np.append(axis.all("u^1"), axis.all("u^2")[0])
    matrix, _, free = condense(linear_elasticity(*lame).assemble(basis), D=held)
    factors, found = splu(matrix.tocsc(), "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True}), []
    at_nodes = Basis(grid, basis.elem, quadrature=(element.doflocs.T, np.ones(6)))
    nodes, upper = grid.dofs.element_dofs.T.ravel(), grid.doflocs[1] > 0
    for load in loads:
        displacement = basis.zeros()
        displacement[free] = factors.solve(load.assemble(end)[free])
        stress = linear_stress(*lame)(sym_grad(at_nodes.interpolate(displacement)))
        principal = (stress[0, 0] + stress[1, 1]) / 2 + np.hypot((stress[0, 0] - stress[1, 1]) / 2, stress[0, 1])
        found.append((np.bincount(nodes, principal.ravel()) / np.bincount(nodes))[upper].max())
    return found[0], found[1], basis.N
