"""Initiation by the strain-life curve, with a mean stress that relaxes (Chen and Lawrence 1979, Appendix III)."""

from __future__ import annotations

from math import exp, expm1, inf, isnan, log, log1p, nan, sqrt

import numpy as np

from ..jit import formula, kernel, subroutine
from ..loading.rainflow import Sequence, lowest_point
from ..records import MeanStress, Outcome, Record, Relaxation
from .neuber import follow, notch_loads, plastic_strain
from .two_powers import solve_powers

CHEN_RELAXATION = 4625 * 6.894757293168361  # Eq. 5 gives it for E in ksi
SINGLE_REVERSALS = 6  # summed one by one; after them the sum is an integral
LOG_STEP = 0.5  # of that integral, in ln(reversals)
LOG_LONGEST = 80.0
# Radau's rule for the integral of e^-t f(t) over t > 0, which is exact for quartics. Its third node is t = 0.
NEAR, NEAR_WEIGHT = 3 - sqrt(3), (2 + sqrt(3)) / 6
FAR, FAR_WEIGHT = 3 + sqrt(3), (2 - sqrt(3)) / 6
TOLERANCE = 1e-4  # of a life by that rule


@formula
def _solve_powers(first: float, p: float, second: float, q: float) -> float:
    """ln N from first N^p + second N^q = 1."""
    return solve_powers(log(first), p, log(second), q)


@formula
def _on_segment(
    rule: int, modulus: float, sf: float, b: float, ef: float, c: float, stress: float, strain: float, mean: float
) -> float:
    """ln(reversals to failure) for amplitudes of stress and strain."""
    if rule == MeanStress.SWT:  # Nam, Appendix A.1
        product = (stress + mean) * strain
        return _solve_powers(sf**2 / modulus / product, 2 * b, sf * ef / product, b + c) if product > 0 else inf
    if rule != MeanStress.NONE:
        sf -= mean
    if sf <= 0:
        return 0.0
    if rule == MeanStress.CHEN:  # Chen and Lawrence, Eq. A-5
        return _solve_powers(sf**2 / modulus / (stress * strain), 2 * b, sf * ef / (stress * strain), b + c)
    return _solve_powers(sf / modulus / strain, b, ef / strain, c)  # Eq. 4, and Eq. 2 with no mean


@formula
def joined(first: float, second: float, steeper: bool) -> float:
    """The life on a curve of two segments, from the lives on each. Where it steepens, it is the lower one."""
    if isnan(first) or isnan(second):
        return nan
    return min(first, second) if steeper else max(first, second)


@formula
def _on_ductility(m: Record, rule: int, sf: float, b: float, stress: float, strain: float, mean: float) -> float:
    c, long_c = m.fatigue_ductility_exponent, m.long_ductility_exponent
    life = _on_segment(rule, m.elastic_modulus, sf, b, m.fatigue_ductility_coefficient, c, stress, strain, mean)
    if isnan(long_c):
        return life
    long = _on_segment(rule, m.elastic_modulus, sf, b, m.long_ductility_coefficient, long_c, stress, strain, mean)
    return joined(life, long, long_c < c)


@subroutine
def log_reversals(m: Record, rule: int, stress: float, strain: float, mean: float) -> float:
    """ln(reversals to failure), which is at least that of one reversal."""
    if strain == 0:
        return inf
    b, long_b = m.fatigue_strength_exponent, m.long_strength_exponent
    life = _on_ductility(m, rule, m.fatigue_strength_coefficient, b, stress, strain, mean)
    if not isnan(long_b):
        life = joined(
            life, _on_ductility(m, rule, m.long_strength_coefficient, long_b, stress, strain, mean), long_b < b
        )
    return 0.0 if life < 0 else life


@formula
def relaxation_exponent(m: Record, rule: int, stress: float, strain: float) -> float:
    if rule == Relaxation.MATTOS:  # Mattos and Lawrence 1975, Eq. C-3, held at the vertex of its parabola
        x = min(strain, -m.relaxation_b / (2 * m.relaxation_c)) if m.relaxation_c > 0 else strain
        return min(m.relaxation_a + m.relaxation_b * x + m.relaxation_c * x**2, 0.0)
    sf, ef = m.fatigue_strength_coefficient, m.fatigue_ductility_coefficient
    b, c = m.fatigue_strength_exponent, m.fatigue_ductility_exponent
    transition_strain = 2 * ef * (ef * m.elastic_modulus / sf) ** (c / (b - c))
    plastic = strain - stress / m.elastic_modulus
    return -CHEN_RELAXATION * plastic / (m.elastic_modulus * transition_strain)  # Chen, Eq. 5


# The columns of a table of loops, which are in order of falling range.
STRESS, STRAIN, MEAN, SHARE, EXPONENT = range(5)


@formula
def cyclic_strain(m: Record, amplitude: float) -> float:
    return amplitude / m.elastic_modulus + plastic_strain(m, amplitude)


@formula
def relaxes(notch: Record) -> bool:
    return notch.relaxation != Relaxation.NONE and notch.mean_stress != MeanStress.NONE


@formula
def describe_loop(m: Record, notch: Record, one: float, other: float, relaxing: bool, loop: np.ndarray) -> None:
    """Fill in all but its share, from the local stresses at its ends."""
    amplitude = abs(one - other) / 2
    strain = cyclic_strain(m, amplitude)
    loop[STRESS], loop[STRAIN], loop[MEAN] = amplitude, strain, (one + other) / 2
    loop[EXPONENT] = relaxation_exponent(m, notch.relaxation, amplitude, strain) if relaxing else 0.0


@formula
def reversal_damage(m: Record, rule: int, stress: float, strain: float, mean: float) -> float:
    return exp(-log_reversals(m, rule, stress, strain, mean))


@formula
def relaxed_shift(loops: np.ndarray, reversal: float) -> float:
    """The largest loop's mean relaxes (Mattos and Lawrence, Eq. C-1) and carries the other loops with it.

    It follows whichever range relaxes it most, counting the reversals of at least that range.
    """
    log_relaxed, share = 0.0, 0.0
    for j in range(len(loops)):
        share += loops[j, SHARE]
        if loops[j, EXPONENT] < 0 and share * reversal > 2:
            log_relaxed = min(log_relaxed, loops[j, EXPONENT] * log(share * reversal - 1))
    return loops[0, MEAN] * expm1(log_relaxed) if log_relaxed else 0.0


@formula
def mean_damage(m: Record, rule: int, loops: np.ndarray, reversal: float) -> float:
    """The mean damage per reversal, around a given reversal."""
    shift, damage = relaxed_shift(loops, reversal), 0.0
    for j in range(len(loops)):
        damage += loops[j, SHARE] * reversal_damage(m, rule, loops[j, STRESS], loops[j, STRAIN], loops[j, MEAN] + shift)
    return damage


@formula
def reversals_after(m: Record, rule: int, loops: np.ndarray, start: float, left: float) -> float:
    """The reversal by which the damage that is `left` at `start` is done.

    Between steps the damage per unit of ln(reversals) is a power of the reversals.
    """
    # Reversal n stands for the interval from n - 1 to n, so the damage at x is that of reversal x + 1/2.
    x = log(start)
    density = start * mean_damage(m, rule, loops, start + 0.5)
    while x < LOG_LONGEST:
        # Long strides are safe while they add next to nothing.
        step = LOG_STEP if density > 2e-4 else min(log(4e-4 / density), 4.0)
        reversals = exp(x + step)
        following = reversals * mean_damage(m, rule, loops, reversals + 0.5)
        if isnan(following):
            return nan
        if density > 0 and following > 0:
            power = log(following / density) / step + 1e-300
            gained = density * expm1(power * step) / power
            if gained >= left:
                return exp(x + log1p(left * power / density) / power)
            left -= gained
        x, density = x + step, following
    return inf


@formula
def _log_life_at(m: Record, rule: int, loop: np.ndarray, x: float) -> float:
    """ln(reversals to failure) with the mean that a lone loop has after e^x reversals."""
    return log_reversals(m, rule, loop[STRESS], loop[STRAIN], loop[MEAN] * exp(loop[EXPONENT] * max(x, 0.0)))


@formula
def _reversals_by_quadrature(m: Record, rule: int, loop: np.ndarray) -> float:
    """The life under one loop, on a curve with no knee. NaN if it is too short or relaxes too fast for the rule.

    With d the damage of one reversal, that of N is N times the integral of e^-t d(N e^-t). It is solved for x = ln N.
    """
    first = log_reversals(m, rule, loop[STRESS], loop[STRAIN], loop[MEAN])
    x = _log_life_at(m, rule, loop, first - 1)
    for _ in range(4):
        last = _log_life_at(m, rule, loop, x)
        # These are how much more damage a reversal did earlier than at the end, as shares of that.
        near = exp(last - _log_life_at(m, rule, loop, x - NEAR)) - 1
        far = exp(last - _log_life_at(m, rule, loop, x - FAR)) - 1
        average = 1 + NEAR_WEIGHT * near + FAR_WEIGHT * far
        step = (last - x - log(average)) * average  # Newton's
        x += step
        # The mean decays at the rate -EXPONENT in x, and the damage at most so much faster.
        rate = -loop[EXPONENT] * (1 + abs(last - first))
        if step**2 * rate * abs(near) < TOLERANCE:
            reversals = exp(x)
            error_of_rule = rate**4 * abs(far) / 50
            error_of_start = abs(exp(-first) - 1 / reversals)  # the first reversals are a sum, not an integral
            return reversals if x > FAR + 1 and error_of_rule + error_of_start < TOLERANCE else nan
    return nan


@formula
def _reversals_to_failure(m: Record, rule: int, loops: np.ndarray) -> float:
    """Sum the damage to 1."""
    if len(loops) == 1 and isnan(m.long_strength_exponent) and isnan(m.long_ductility_exponent):
        reversals = _reversals_by_quadrature(m, rule, loops[0])
        if not isnan(reversals):
            return reversals
    left = 1.0
    for reversal in range(1, SINGLE_REVERSALS + 1):
        damage = mean_damage(m, rule, loops, float(reversal))
        if not damage < left:
            return reversal - 1 + left / damage
        left -= damage
    return reversals_after(m, rule, loops, float(SINGLE_REVERSALS), left)


@kernel
def initiate(
    materials: np.ndarray, notches: np.ndarray, loads: np.ndarray, sequence: Sequence, results: np.ndarray
) -> None:
    n, lowest, total = len(sequence.values), lowest_point(sequence.values), sum(sequence.counts)
    elastic, surface, stress, loops = np.empty(n), np.empty(n), np.empty(n), np.empty((len(sequence.loops), 5))
    for case in range(len(results)):
        m, notch, result = materials[case], notches[case], results[case]
        notch_loads(loads[case], notch, sequence.values, elastic, surface)
        follow(m, notch, sequence.origin, lowest, elastic, surface, stress)
        mean = (stress[0] + stress[lowest]) / 2
        relaxing = relaxes(notch) and abs(mean) > 1e-9
        for j in range(len(loops)):
            describe_loop(m, notch, stress[sequence.loops[j, 0]], stress[sequence.loops[j, 1]], relaxing, loops[j])
            loops[j, SHARE] = sequence.counts[j] / total
        rule = notch.mean_stress
        reversals = _reversals_to_failure(m, rule, loops) if relaxing else 1 / mean_damage(m, rule, loops, 1.0)
        result.cycles = inf if reversals > exp(LOG_LONGEST) else reversals / 2
        result.stress_amplitude, result.strain_amplitude, result.mean_stress = loops[0, STRESS], loops[0, STRAIN], mean
        result.outcome = Outcome.UNCONVERGED if isnan(reversals) else Outcome.DONE
