"""From the sections of a joint to the solutions of its toes, refined until K_t is within the tolerance."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from math import degrees, nan

import numpy as np

from .elasticity import Model
from .mesh import mesh_section
from .section import GeometryError, Section, Toe
from .solution import SiteSolution, fit_quartics, path_depths
from .stresses import Peak, find_peak, path_stress, stress_ahead, surface_stress

NotchFactor = Callable[[float, float], float]  # K_f from K_t and the radius
FINENESS_STEPS = (1.0, 1.5, 2.2, 3.3, 5.0)
SURFACE_DISTANCES = np.concatenate([np.geomspace(0.005, 0.1, 14)[:-1], np.arange(4, 101) * 0.025])  # thicknesses


@dataclass(frozen=True)
class Solved:
    model: Model
    displacement: np.ndarray
    peaks: list[Peak]
    fineness: float


def solve_section(section: Section, fineness: float = 1.0, bending: bool = True) -> Solved:
    model = Model(section, mesh_section(section, fineness))
    displacement = model.solve(bending)
    return Solved(model, displacement, [find_peak(model, displacement, toe) for toe in section.toes], fineness)


def converge(section: Section, tolerance: float) -> Solved:
    reason = ""
    for fineness in FINENESS_STEPS:
        try:
            solved = solve_section(section, fineness)
        except GeometryError as error:  # a finer mesh often mends a folded element
            reason = str(error)
            continue
        error_estimate = max(peak.error for peak in solved.peaks)
        if error_estimate <= tolerance:
            return solved
        reason = f"K_t did not converge: its error is {error_estimate:.2g} on the finest mesh, over {tolerance:g}"
    raise GeometryError(reason)


def with_surface_of(solution: SiteSolution, section: Section, toe: Toe) -> SiteSolution:
    """Structural stress leaves the local notch out. In a groove or on its lip the surface stress would mislead."""
    solved = converge(section, np.inf)
    return replace(solution, surface_stress=stress_ahead(solved.model, solved.displacement, toe, solution.distance))


def ligament_below(section: Section, mouth: complex) -> float:
    """The depth from the crack's mouth to the far face, which is no more than the thickness."""
    far_side = min(mouth.imag, 0) if section.sides == 2 else 0
    if section.underside:
        face = np.concatenate([curve.at(curve.samples()) for curve in section.underside])
        face = face[np.argsort(face.real)]
        far_side = min(np.interp(mouth.real, face.real, face.imag), 0)
    return section.thickness + float(min(mouth.imag, 0) + far_side)


def _doubts_about_a_scan(solved: Solved, toe: Toe, radius: float) -> tuple[str, ...]:
    model, notes = solved.model, []
    length = model.section.finest_detail
    if not np.isfinite(length):
        return ()
    # Smoothing spreads even a sharp corner over about half its length.
    if radius * np.radians(toe.flank_angle) < 0.72 * length:
        notes.append(f"the toe is as sharp as a smoothing length of {length:g} mm lets through, so K_t may be too low")
    edges = np.flatnonzero(model.grid.side < len(model.section.surface))
    highest = surface_stress(model, solved.displacement, edges).stress[..., 0].max()
    if highest > 1.05 * max(peak.kt[0] for peak in solved.peaks):
        notes.append(
            f"the surface stress reaches {highest:.2f} times nominal away from the toes, which is not assessed"
        )
    return tuple(notes)


def solve_toes(
    sections: Sequence[Section], tolerance: float, notch_factor: NotchFactor | None = None
) -> list[SiteSolution]:
    """Every toe, by falling membrane K_f, or K_t if there is no `notch_factor`."""
    found = [
        _toe_solution(solved, toe, peak)
        for solved in (converge(section, tolerance) for section in sections)
        for toe, peak in zip(solved.model.section.toes, solved.peaks, strict=True)
    ]
    return by_severity([replace(toe, place=place) for place, toe in enumerate(found)], notch_factor)


def by_severity(toes: list[SiteSolution], notch_factor: NotchFactor | None) -> list[SiteSolution]:
    return sorted(toes, key=lambda toe: -(notch_factor(toe.kt[0], toe.toe_radius) if notch_factor else toe.kt[0]))


def _toe_solution(solved: Solved, toe: Toe, peak: Peak) -> SiteSolution:
    model, displacement, section = solved.model, solved.displacement, solved.model.section
    radius = section.surface[toe.curve].notch_radius(peak.u)
    ligament = ligament_below(section, peak.point)
    depth = path_depths(ligament, radius)
    stress = path_stress(model, displacement, peak, depth)
    distance = SURFACE_DISTANCES * section.thickness if not section.halved else np.empty(0)
    crown = surface_stress(model, displacement, np.array([0]), np.array([0.0])).stress[0, 0, 0]
    return SiteSolution(
        kt=np.array([peak.kt[0], nan if section.halved else peak.kt[1]]),
        kt_error=peak.error,
        toe_radius=radius,
        ligament=ligament,
        # At a free surface the largest principal stress runs along it (Mattos and Lawrence 1975, Appendix A).
        crack_angle=90 - abs(degrees(peak.slope)),
        flank_angle=toe.flank_angle,
        smoothing_length=section.finest_detail if np.isfinite(section.finest_detail) else nan,
        crown_stress=float(crown) if section.symmetric else nan,
        depth=depth,
        path_stress=stress,
        polynomials=fit_quartics(depth, stress, ligament),
        distance=distance,
        surface_stress=stress_ahead(model, displacement, toe, distance),
        label=toe.label,
        mouth=peak.u,
        fineness=solved.fineness,
        elements=model.grid.mesh.nelements,
        unknowns=model.size,
        notes=section.notes + _doubts_about_a_scan(solved, toe, radius),
    )
