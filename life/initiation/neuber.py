"""Local stress and strain at a notch: Neuber's rule on the cyclic curve, with residual stress and memory.

A `load` here is an elastic notch stress, K_f S.
"""

from __future__ import annotations

from math import copysign, exp, log, sqrt

import numpy as np

from ..jit import formula, kernel
from ..loading.nominal import nominal
from ..loading.rainflow import Sequence, lowest_point
from ..records import Record, ResidualModel
from .two_powers import solve_powers


@formula
def plastic_strain(material: Record, stress: float) -> float:
    """Ramberg and Osgood's curve (Mattos and Lawrence 1975, Eq. 14)."""
    return (abs(stress) / material.cyclic_strength_coefficient) ** (1 / material.cyclic_hardening_exponent)


@formula
def secant_ratio(material: Record, stress: float) -> float:
    """E ε/σ on the cyclic curve."""
    return 1.0 if stress == 0 else 1 + material.elastic_modulus * plastic_strain(material, stress) / abs(stress)


@formula
def neuber_stress(material: Record, load: float) -> float:
    """The σ at which E σ ε = load² (Mattos and Lawrence 1975, Eq. 10)."""
    if load == 0:
        return 0.0
    # With σ = load e^x, the equation is e^2x + e^(p x + q) = 1.
    strength, p = material.cyclic_strength_coefficient, 1 + 1 / material.cyclic_hardening_exponent
    q = (p - 2) * log(abs(load) / strength) + log(material.elastic_modulus / strength)
    return load * exp(solve_powers(0.0, 2.0, q, p))


@formula
def _misfit(material: Record, model: int, stress: float, load: float, residual: float) -> float:
    """Zero at the stress of the first peak (Nam, Appendix A.1). The stress is positive here."""
    ratio = secant_ratio(material, stress)
    if model == ResidualModel.REEMSNYDER:
        return (stress - residual) * sqrt(ratio) - load
    return stress * (stress * ratio - residual) - load**2


@formula
def first_peak(material: Record, model: int, load: float, residual: float) -> float:
    """The local stress after the first loading."""
    if model == ResidualModel.LAWRENCE or residual == 0:
        return neuber_stress(material, load + residual)
    sign = copysign(1.0, load + residual)
    load, residual = sign * load, sign * residual
    # Seeger's equation squares the load, so it cannot take one that relieves the residual stress. That is elastic.
    relief = min(load, 0.0) if model == ResidualModel.SEEGER else 0.0
    low, high = 0.0, abs(load) + abs(residual)
    for _ in range(60):
        middle = (low + high) / 2
        if _misfit(material, model, middle, load - relief, residual) > 0:
            high = middle
        else:
            low = middle
    return sign * (high + relief)


@formula
def notch_loads(load: Record, notch: Record, values: np.ndarray, elastic: np.ndarray, surface: np.ndarray) -> None:
    """Fill in the elastic notch stress and the nominal surface stress at each point of a sequence."""
    for i in range(len(values)):
        membrane, bending = nominal(load, load.low + (load.high - load.low) * values[i])
        elastic[i] = notch.kf_membrane * membrane + notch.kf_bending * bending
        surface[i] = membrane + bending


@formula
def branch_load(material: Record, notch: Record, elastic: float, surface: float) -> float:
    """The load for Neuber's rule; with a plastic nominal strain it is K_f √(E S e) (Chen and Lawrence 1979, Eq. 15)."""
    return elastic * sqrt(secant_ratio(material, surface)) if notch.plastic_nominal else elastic


@formula
def masing_range(material: Record, notch: Record, elastic: float, surface: float) -> float:
    """The change of local stress along a branch, which is the cyclic curve doubled."""
    return 2 * neuber_stress(material, notch.range_factor * branch_load(material, notch, elastic / 2, surface / 2))


@formula
def anchor(notch: Record, elastic: np.ndarray, lowest: int) -> int:
    """The extreme of the sequence that is further from zero, residual stress included. The loops hang from it."""
    first, other = elastic[0] + notch.residual_stress, elastic[lowest] + notch.residual_stress
    return 0 if abs(first) > abs(other) or (abs(first) == abs(other) and first >= other) else lowest


@formula
def anchor_stress(material: Record, notch: Record, elastic: float, surface: float) -> float:
    load = branch_load(material, notch, elastic, surface)
    load += (notch.peak_factor - 1) * (load + notch.residual_stress)
    return first_peak(material, notch.residual_model, load, notch.residual_stress)


@formula
def follow(
    material: Record,
    notch: Record,
    origin: np.ndarray,
    lowest: int,
    elastic: np.ndarray,
    surface: np.ndarray,
    stress: np.ndarray,
) -> None:
    """Fill in the local stress at each point. A closed loop is forgotten, so each branch runs from its origin."""
    stress[0] = 0.0
    for i in range(1, len(origin) - 1):
        start = origin[i]
        stress[i] = stress[start] + masing_range(
            material, notch, elastic[i] - elastic[start], surface[i] - surface[start]
        )
    stress[-1] = 0.0
    reversed_fully = elastic[0] == -elastic[lowest] and surface[0] == -surface[lowest]
    if reversed_fully and notch.residual_stress == 0 and notch.peak_factor == notch.range_factor:
        shift = -stress[lowest] / 2  # the largest loop has no mean, so its peak needs no solving
    else:
        fixed = anchor(notch, elastic, lowest)
        shift = anchor_stress(material, notch, elastic[fixed], surface[fixed]) - stress[fixed]
    for i in range(len(origin)):
        stress[i] += shift


@kernel
def local_path(materials: np.ndarray, notches: np.ndarray, loads: np.ndarray, sequence: Sequence) -> np.ndarray:
    """[point, stress or strain] of the first case, before any relaxation."""
    material, notch, n, lowest = materials[0], notches[0], len(sequence.values), lowest_point(sequence.values)
    elastic, surface, stress, path = np.empty(n), np.empty(n), np.empty(n), np.zeros((n, 2))
    notch_loads(loads[0], notch, sequence.values, elastic, surface)
    follow(material, notch, sequence.origin, lowest, elastic, surface, stress)
    for i in range(1, n):
        change = stress[i] - stress[sequence.origin[i]]
        path[i, 1] = (
            path[sequence.origin[i], 1] + change * secant_ratio(material, change / 2) / material.elastic_modulus
        )
    fixed = anchor(notch, elastic, lowest)
    shift = stress[fixed] * secant_ratio(material, stress[fixed]) / material.elastic_modulus - path[fixed, 1]
    for i in range(n):
        path[i, 0], path[i, 1] = stress[i], path[i, 1] + shift
    return path
