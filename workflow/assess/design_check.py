"""One route's check of some sites to one code: the class with its factors, the stress, the life and the utilisation."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from ..design_codes.model import WELDS, DesignCode, Environment, Rules, Shape, Treatment, Welds, first_fit
from ..design_codes.model import thickness_exponents as exponents
from ..life.design.curves import thickness_factor
from .batch import Batch
from .design_cycles import Cycles, count, with_allowance
from .design_routes import Route
from .design_treatments import out_of_scope, overloads, raised_classes, treated_cycles
from .loads import Loads, combine

_WIDEST_SEARCH = 20.0  # in the logarithm of the load, around the first guess


@dataclass(frozen=True)
class Basis:
    """What the sites of one check have in common."""

    route: Route
    code: DesignCode
    rules: Rules
    environment: Environment  # of the curve
    detail: int  # the class whose curve it is
    treatment: Treatment | None

    @property
    def shape(self) -> Shape:
        return self.rules.shape(self.detail, self.environment)


class Check:
    """Every array has a value for each of `rows`, which are rows of the batch."""

    def __init__(
        self, basis: Basis, batch: Batch, rows: np.ndarray, factors: np.ndarray, classes: np.ndarray, welds: Welds
    ) -> None:
        """`factors` are the route's stress per unit membrane and bending stress, and `classes` are those in air."""
        self.basis, self.batch, self.rows, self.factors, self.welds = basis, batch, rows, factors, welds
        rules, route = basis.rules, basis.route
        self.classes = classes * (rules.strength(basis.detail, basis.environment) / rules.strength(basis.detail))
        self.partial_factor, self.miner_sum = batch.cases["partial_factor"][rows], batch.cases["miner_sum"][rows]
        self.yield_strength = batch.strengths["yield_strength"][rows]

        own = rules.details[basis.detail].thickness_exponent
        self.exponent = exponents(rules.thickness_exponents, welds, 0) if own is None else np.full(len(rows), own)
        self.exponent[self._holds_size] = 0

        allowances = rules.misalignment
        covered = [rule.local if route.is_local else rule.nominal for rule in allowances]
        self.covered = first_fit(allowances, welds, covered, np.nan)
        self.least = first_fit(allowances, welds, [rule.default if route.is_local else 1 for rule in allowances], 1)

    @property
    def _holds_size(self) -> np.ndarray:
        return (self.welds.kind != WELDS.index("plain")) & self.basis.route.holds_size

    def thickness_factor(self, exponent: np.ndarray) -> np.ndarray:
        return thickness_factor(self.welds.thickness, self.basis.rules.reference_thickness, exponent)

    @cached_property
    def strength(self) -> np.ndarray:
        """The as-welded class after its factors."""
        return self.classes * self.thickness_factor(self.exponent) / self.partial_factor

    @cached_property
    def treated_exponent(self) -> np.ndarray:
        assert self.basis.treatment
        return np.where(
            self._holds_size, 0, exponents(self.basis.treatment.thickness_exponents, self.welds, self.exponent)
        )

    @cached_property
    def treated_classes(self) -> np.ndarray:
        """At a low stress ratio. NaN where the treatment gives nothing, whatever the load."""
        treatment = self.basis.treatment
        gain = getattr(treatment, self.basis.route.name, None)
        if treatment is None or gain is None:
            return np.full(len(self.rows), np.nan)
        raised = raised_classes(gain, treatment.band(self.yield_strength), self.classes)
        outside = out_of_scope(treatment, self.welds.thickness, self.yield_strength)
        return np.where(np.any(list(outside.values()), axis=0), np.nan, raised)

    def loaded(self, at: np.ndarray | None = None, scale: np.ndarray | float = 1.0) -> Loaded:
        """Some of the rows, by their places in `rows`, under a multiple of their load."""
        at = np.arange(len(self.rows)) if at is None else at
        return Loaded(self, at, self.batch.loads.scaled(self.rows[at], scale))

    def utilisation(self, required: np.ndarray) -> np.ndarray:
        """The load over the largest one at which the life is still the required one."""
        utilisation = np.full(len(self.rows), np.nan)
        for at in self.batch.loads.in_turns(self.rows, ~np.isnan(required)):
            utilisation[at] = self._utilisation(at, required[at])
        return utilisation

    def _utilisation(self, places: np.ndarray, required: np.ndarray) -> np.ndarray:
        level = self.loaded(places).largest / self.strength[places]
        utilisation = level / self.basis.shape.curve(False).range_for(required)

        def reserve(log_scale: np.ndarray, at: np.ndarray) -> np.ndarray:
            cycles = self.loaded(places[at], np.exp(log_scale)).cycles()
            return np.log(np.clip(cycles / required[at], 1e-100, 1e100))

        # That holds for a constant amplitude on the as-welded curve. Where the life does not cross there, it is sought.
        at = np.flatnonzero(utilisation > 0)
        guess = -np.log(utilisation[at])
        missed = (reserve(guess - 1e-10, at) < 0) | (reserve(guess + 1e-10, at) >= 0)
        if missed.any():
            from scipy.optimize.elementwise import find_root

            at, ends = at[missed], (guess[missed] - _WIDEST_SEARCH, guess[missed] + _WIDEST_SEARCH)
            found = find_root(reserve, ends, args=(at,), tolerances={"xatol": 1e-11, "fatol": 1e-10})
            # At a cut-off or a limit the life jumps past the required one, and the load just short of the jump counts.
            log_scale = np.where(np.abs(found.f_x) < 1e-8, found.x, np.minimum(*found.bracket) - 1e-11)
            utilisation[at] = np.where(found.success, np.exp(-log_scale), np.nan)
        return utilisation


class Loaded:
    """Some rows of a check under a load. Every array has a value for each of them."""

    def __init__(self, check: Check, at: np.ndarray, loads: Loads) -> None:
        self.check, self.at, self.loads = check, at, loads
        self.factors = with_allowance(loads, check.factors[at], check.covered[at], check.least[at])
        extremes = loads.applied_extremes()
        self.ranges, self.nominal_ends = extremes[:, 0] - extremes[:, 1], extremes.sum(axis=2)

    @property
    def largest(self) -> np.ndarray:
        """The route's largest range."""
        largest = np.abs(combine(self.factors, self.ranges))
        for cycles in count(self.loads, np.flatnonzero(self.loads.superposed), self.factors):
            largest[cycles.rows] = cycles.largest
        return largest

    @cached_property
    def beyond_curves(self) -> np.ndarray:
        limit = self.check.basis.rules.range_limit * self.check.yield_strength[self.at]
        return np.ptp(self.nominal_ends, axis=1) > limit * (1 + 1e-12)

    @cached_property
    def overloads(self) -> dict[str, np.ndarray]:
        treatment = self.check.basis.treatment
        return overloads(treatment, self.nominal_ends, self.check.yield_strength[self.at]) if treatment else {}

    @cached_property
    def treated(self) -> np.ndarray:
        """Where the treatment's curve applies to the cycles of a low enough stress ratio."""
        return ~np.isnan(self.check.treated_classes[self.at]) & ~np.any(list(self.overloads.values()), axis=0)

    def counted(self) -> Iterator[Cycles]:
        return count(self.loads, np.flatnonzero(~self.loads.buckled), self.factors, self.treated * 1.0)

    def cycle_damage(self, rows: np.ndarray, highest: np.ndarray, lowest: np.ndarray, varies: bool) -> np.ndarray:
        """As [row, cycle], for rows that are all treated or all not. No treatment makes a cycle do more harm."""
        check, basis, at = self.check, self.check.basis, self.at[rows]
        as_welded = basis.shape.curve(varies).damage((highest - lowest) / check.strength[at, None])
        if basis.treatment is None or not self.treated[rows[0]]:
            return as_welded
        reduction = (check.thickness_factor(check.treated_exponent) / check.partial_factor)[at]
        cycles = treated_cycles(basis.treatment, check.treated_classes[at], highest, lowest)
        return np.minimum(as_welded, cycles.damage(basis.treatment.curve or basis.shape, varies, reduction))

    def cycles(self) -> np.ndarray:
        """The design life. It is 0 where the load is beyond the curves or buckles the plate."""
        check, damage, life = self.check, np.zeros(len(self.at)), np.zeros(len(self.at))
        for cycles in self.counted():
            rows, spectrum = cycles.rows, cycles.spectrum
            if self.treated[rows[0]]:
                for some, highest, lowest in cycles.one_by_one():
                    damage[some] = self.cycle_damage(some, highest, lowest, spectrum.varies) @ spectrum.shares
            else:
                curve = check.basis.shape.curve(spectrum.varies)
                damage[rows] = curve.damage(cycles.largest / check.strength[self.at[rows]], spectrum)
            if spectrum.varies:
                damage[rows] /= check.miner_sum[self.at[rows]]
            with np.errstate(divide="ignore", over="ignore"):
                life[rows] = cycles.in_order(1 / damage[rows], partial(self.cycle_damage, varies=spectrum.varies))
        return np.where(self.beyond_curves, 0, life)
