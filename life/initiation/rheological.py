"""Initiation by running the slider model reversal by reversal (Mattos and Lawrence 1975, Appendix B)."""

from __future__ import annotations

from math import inf, isinf, isnan, nan, sqrt

import numpy as np

from ..jit import formula, kernel
from ..loading.rainflow import Sequence
from ..records import MeanStress, Outcome, Record, Relaxation
from .neuber import anchor, anchor_stress, branch_load, notch_loads, secant_ratio
from .sliders import YIELD, reverse, slider_sets, stress_offset
from .strain_life import joined

RELAXING_REVERSALS = 100  # after them the mean is held, as in Appendix B
MOST_REPEATS = 1000
SETTLED = 1e-3  # the relative change of the damage from one repeat to the next


@formula
def _power_damage(amplitude: float, coefficient: float, exponent: float, long: float, long_exponent: float) -> float:
    """1/2N from amplitude = coefficient (2N)^exponent (Eq. 21 and 22)."""
    if coefficient <= 0 or long <= 0:
        return 1.0
    life = (amplitude / coefficient) ** (1 / exponent)
    if not isnan(long_exponent):
        life = joined(life, (amplitude / long) ** (1 / long_exponent), long_exponent < exponent)
    return 1 / life


@formula
def _elastic_damage(m: Record, stress: float, mean: float) -> float:
    """Eq. 17."""
    sf, long = m.fatigue_strength_coefficient - mean, m.long_strength_coefficient - mean
    return _power_damage(stress, sf, m.fatigue_strength_exponent, long, m.long_strength_exponent)


@formula
def reversal_damage(m: Record, first_slider: float, stress: float, plastic: float, mean: float) -> float:
    """Eq. 24, for amplitudes of stress and plastic strain. `first_slider` is NaN for a Masing set."""
    if mean >= m.fatigue_strength_coefficient:
        return 1.0
    ef, c, n = m.fatigue_ductility_coefficient, m.fatigue_ductility_exponent, m.cyclic_hardening_exponent
    damage = _power_damage(plastic, ef, c, m.long_ductility_coefficient, m.long_ductility_exponent)
    if not isnan(first_slider):
        damage += _elastic_damage(m, min(stress, first_slider), 0.0)
    severity = (1 - mean / m.fatigue_strength_coefficient) ** (1 / (n * c))
    if mean > 0:  # Eq. 23
        damage += ef ** (1 / c) * (stress / m.cyclic_strength_coefficient) ** (-1 / (n * c)) * (severity - 1)
    else:  # added, Eq. 23 could make the damage negative, so its factor scales the damage instead
        damage *= severity
    if isnan(first_slider):
        damage = max(damage, _elastic_damage(m, stress, mean))
    return min(damage, 1.0)


@formula
def _damage_between(m: Record, s: Record, notch: Record, one: np.ndarray, other: np.ndarray) -> float:
    stress = abs(one[0] - other[0]) / 2
    plastic = max(abs(one[1] - other[1]) / 2 - stress / m.elastic_modulus, 0.0)
    mean = 0.0 if notch.mean_stress == MeanStress.NONE else (one[0] + other[0]) / 2
    return reversal_damage(m, s.first_slider_stress, stress, plastic, mean)


@formula
def _simulate(
    m: Record,
    s: Record,
    notch: Record,
    load: Record,
    sequence: Sequence,
    strain_control: bool,
    path: np.ndarray,
    first: np.ndarray,
    result: Record,
) -> None:
    """`path` is left with the stress and strain at each point of the last repeat, and `first` with the first peak."""
    n, modulus = len(sequence.values), m.elastic_modulus
    lowest = n - 1 - int(sequence.values[::-1].argmin())  # the last one, so that no later branch starts before it
    elastic, surface = np.empty(n), np.empty(n)
    notch_loads(load, notch, sequence.values, elastic, surface)
    relaxation = inf if notch.relaxation == Relaxation.NONE or isnan(s.relaxation_constant) else s.relaxation_constant
    sliders, monotonic = slider_sets(m, s, relaxation)

    # The first loading follows the monotonic curve, and leaves the sliders as it would have on the skeleton curve.
    start = anchor(notch, elastic, lowest)
    peak = anchor_stress(m, notch, elastic[start], surface[start])
    first_load, rest, stored = peak * sqrt(secant_ratio(m, peak)), (0.0, 0.0), np.zeros(sliders.shape[1])
    reverse(sliders, stored, 0.0, modulus, relaxation, rest, rest, first_load, strain_control)
    now = reverse(
        monotonic, np.zeros(len(monotonic[YIELD])), 0.0, modulus, relaxation, rest, rest, first_load, strain_control
    )
    first[0], first[1] = now
    path[start, 0], path[start, 1] = now
    total = _damage_between(m, s, notch, np.zeros(2), first)

    cycles, per_repeat, reversal, before = 0.5, sequence.counts.sum(), 1, nan
    highest_strain = lowest_strain = now[1]  # the largest loop sets the offset
    result.cycles, result.outcome = nan, Outcome.UNCONVERGED
    for repeat in range(MOST_REPEATS):
        for i in range(start + 1, n):
            reversal += 1
            source = sequence.origin[i]
            if reversal == RELAXING_REVERSALS + 1:
                sliders, relaxation = slider_sets(m, s, inf)[0], inf
            half = (elastic[i] - elastic[source]) / 2, (surface[i] - surface[source]) / 2
            change = 2 * notch.range_factor * branch_load(m, notch, half[0], half[1])
            origin, shift = (
                (path[source, 0], path[source, 1]),
                stress_offset(s, abs(highest_strain - lowest_strain), reversal) / 2,
            )
            now = reverse(sliders, stored, shift, modulus, relaxation, now, origin, change, strain_control)
            if isinf(now[0]) or isinf(first[0]):
                result.outcome = Outcome.BEYOND_CURVE
                return
            path[i, 0], path[i, 1] = now
            if sequence.values[i] == 1:
                highest_strain = now[1]
            elif sequence.values[i] == 0:
                lowest_strain = now[1]
        if start:  # from the lowest point up to the highest, where repeats start
            damage, count = _damage_between(m, s, notch, path[start], path[-1]), 0.5
        else:
            damage, count = 0.0, per_repeat
            for j in range(len(sequence.loops)):
                ends = sequence.loops[j]
                damage += 2 * sequence.counts[j] * _damage_between(m, s, notch, path[ends[0]], path[ends[1]])
        high, low = path[-1], path[lowest]
        result.stress_amplitude, result.strain_amplitude = abs(high[0] - low[0]) / 2, abs(high[1] - low[1]) / 2
        if repeat == 0:
            result.mean_stress = (path[lowest, 0] + path[-1 if start else 0, 0]) / 2
        settled = reversal > RELAXING_REVERSALS and repeat > 2 and abs(damage - before) <= SETTLED * damage
        if settled or total + damage >= 1:
            result.cycles = cycles + count * (1 - total) / damage if total < 1 else cycles
            result.outcome = Outcome.DONE
            return
        total, cycles, before, start = total + damage, cycles + count, damage, 0
        path[0, 0], path[0, 1] = now


@kernel
def loop_damage(m: Record, s: Record, notch: Record, path: np.ndarray, loops: np.ndarray) -> np.ndarray:
    """Of one reversal of each loop of a path."""
    damage = np.empty(len(loops))
    for j in range(len(loops)):
        damage[j] = _damage_between(m, s, notch, path[loops[j, 0]], path[loops[j, 1]])
    return damage


@kernel
def initiate(
    materials: np.ndarray,
    sliders: np.ndarray,
    notches: np.ndarray,
    loads: np.ndarray,
    sequence: Sequence,
    strain_control: bool,
    results: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """Under strain control the elastic notch stress stands for E ε.

    Returns, for the last case, [point, stress or strain] of its settled repeat, and its first peak.
    """
    path, first = np.zeros((len(sequence.values), 2)), np.zeros(2)
    for i in range(len(results)):
        _simulate(materials[i], sliders[i], notches[i], loads[i], sequence, strain_control, path, first, results[i])
    return path, first
