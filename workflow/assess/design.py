"""The design lives at each site, by every route that it has."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..design_codes.model import ENVIRONMENTS, TREATED, WELDS, Welds
from ..design_codes.reader import DEFAULT_CODE
from ..fem.solution import TOES
from ..study.cases import Cases, groups
from ..study.design_rules import Ruled, treatments_of, welds_of
from ..study.sources import Sources
from .batch import Batch
from .design_check import Basis, Check, Loaded
from .design_routes import ROUTES, Route, SiteStresses, nominal_classes
from .design_treatments import out_of_scope
from .limits import DEEPEST_INITIATION
from .loads import combine
from .master_curve import master_curve_cycles
from .messages import Messages

_ASKING = ("fat_class", "detail_class", "required_cycles", "required_repeats")


def _names_code(study: Sources, cases: Cases) -> np.ndarray:
    return cases.has("design_code") & (cases["design_code"] != study.texts.index(DEFAULT_CODE))


def asks_for_design(study: Sources, cases: Cases) -> np.ndarray:
    return np.any([_names_code(study, cases), cases.chose("effective_notch", "true"), *map(cases.has, _ASKING)], axis=0)


def required_cycles(batch: Batch) -> np.ndarray:
    return np.fmax(batch.cases["required_cycles"], batch.cases["required_repeats"] * batch.loads.cycles_per_repeat())


class Design:
    """The checks of a batch, with the reasons for what is missing from them."""

    def __init__(self, batch: Batch, notes: Messages) -> None:
        self.batch, self.stresses = batch, SiteStresses(batch, notes)
        self._reasons: dict[str, np.ndarray] = {}
        self._plain = batch.at("plain_face")
        self._treatment = np.where(batch.at(*TOES), treatments_of(batch.cases), -1)
        self._welds = self._find_welds()
        self.checks = [check for ruled in self.stresses.ruled for check in self._checks(ruled)]

    def _in_case(self, where: np.ndarray) -> np.ndarray:
        """Every row of the cases that have one of these rows, given as a mask or a list."""
        marked = np.zeros(len(self.batch.sites.cases), bool)
        marked[self.batch.sites.case[where]] = True
        return marked[self.batch.sites.case]

    def _note(self, rows: np.ndarray, text: str) -> None:
        if len(rows):
            self._reasons[text] = self._reasons.get(text, False) | self._in_case(rows)

    def _find_welds(self) -> Welds:
        welds, classes = welds_of(self.batch.cases), np.full(len(self.batch), np.nan)
        for rows, _, _, rules in self.stresses.ruled:
            if rules:
                classes[rows] = nominal_classes(self.batch, rows, rules)[1]
        return welds._replace(kind=np.where(self._plain, WELDS.index("plain"), welds.kind), nominal_class=classes)

    def _checks(self, ruled: Ruled) -> Iterator[Check]:
        rows, code, family, rules = ruled
        if rules is None:
            self._note(rows, f"{code.title} has design curves for {' and '.join(code.families)} only")
            return
        for index, name in enumerate(TREATED):
            if name not in rules.treatments:
                treated = rows[self._treatment[rows] == index]
                self._note(treated, f"the design lives are as welded: {code.title} has no {family} classes for {name}")
        for route in ROUTES:
            yield from self._route_checks(route, ruled)

    def _route_checks(self, route: Route, ruled: Ruled) -> Iterator[Check]:
        batch, (rows, code, family, rules) = self.batch, ruled
        factors = route.factors(self.stresses)[rows]
        if rules is None or np.isnan(factors[:, 0]).all():
            return
        detail, classes = route.classes(batch, rows, rules)
        has_route = ~np.isnan(factors[:, 0] * classes)
        lacking = f"no design life by the {route.title.lower()}"
        if route.name != "nominal":  # which needs a class from the user
            self._note(rows[~np.isnan(factors[:, 0]) & ~has_route], f"{lacking}: {code.title} has no class for it")

        # Such a class was meant for another metal, as in a sweep of materials.
        if np.isfinite(rules.highest_weld_class):
            is_weld = self._welds.kind[rows] != WELDS.index("none")
            ceilings = (("weld", is_weld, rules.highest_weld_class), ("detail", ~is_weld, rules.strengths().max()))
            for what, among, highest in ceilings:
                too_high = has_route & among & (classes > highest) & (detail < len(rules.classes))
                self._note(rows[too_high], f"{lacking}: no {what} in {family} has a class above {highest:g}")
                has_route &= ~too_high

        # A plain face has each route that its toe has, with the nominal stress on the base metal's class.
        plain = self._plain[rows] & self._in_case(rows[has_route & batch.at(*TOES)[rows]])[rows]
        factors = np.where(plain[:, None], 1, factors)
        detail = np.where(plain, rules.find(rules.base_metal_class) or 0, detail)
        classes = np.where(plain, rules.strength_of(rules.base_metal_class), classes)

        welds = self._welds
        if route.weld:
            welds = welds._replace(kind=np.full(len(batch), WELDS.index(route.weld)))
        exposure, treatment = batch.cases["environment"][rows], self._treatment[rows]
        for part in groups([detail * 1.0, exposure, treatment * 1.0], has_route | plain):
            environment, treated = ENVIRONMENTS[int(exposure[part[0]])], treatment[part[0]]
            basis = Basis(
                route,
                code,
                rules,
                environment if environment in rules.curves else "air",
                int(detail[part[0]]),
                rules.treatments.get(TREATED[treated]) if treated >= 0 else None,
            )
            yield Check(basis, batch, rows[part], factors[part], classes[part], welds.take(rows[part]))

    def _note_lost_benefit(self, loaded: Loaded) -> None:
        check, treatment = loaded.check, loaded.check.basis.treatment
        if treatment is None:
            return
        reasons = out_of_scope(treatment, check.welds.thickness, check.yield_strength) | loaded.overloads
        ratio, (lowest, highest) = treatment.limits.stress_ratio, np.sort(loaded.nominal_ends, axis=1).T
        reasons[f"the stress ratio is above {ratio:g}"] = (highest > 0) & (lowest / (ratio + 1e-9) > highest)
        for reason, where in reasons.items():
            self._note(check.rows[where], f"a treated toe's design lives are as welded, since {reason}")
        unraised = np.isnan(check.treated_classes) & ~np.any(list(reasons.values()), axis=0)
        route = check.basis.route.name.replace("_", "-")
        self._note(check.rows[unraised], f"the code does not raise this {route} class for the toe's treatment")

    def _without_verdict(self, required: np.ndarray) -> np.ndarray:
        """The cases that would pass on a check that leaves out a site, or is not to the code that was meant."""
        batch, checked = self.batch, self._plain.copy()
        for check in self.checks:
            checked[check.rows] = True
        asked = ~np.isnan(required) & batch.cases.has("design_code") & batch.sound()
        if not asked.any():
            return asked
        foreign = batch.study.has_own(batch.cases, "design_code") & ~_names_code(batch.study, batch.cases)
        self._note(np.flatnonzero(asked & foreign), "there is no utilisation, and the design lives are IIW's")
        self._note(np.flatnonzero(asked & ~checked), "there is no utilisation, as a site has no design life")
        return self._in_case(asked & (foreign | ~checked))

    def columns(self) -> dict[str, np.ndarray]:
        batch, required = self.batch, required_cycles(self.batch)
        lives = {route.column: np.full(len(batch), np.nan) for route in ROUTES}
        utilisation, beyond = np.full(len(batch), np.nan), np.zeros(len(batch), bool)
        for check in self.checks:
            rows, loaded, life = check.rows, check.loaded(), lives[check.basis.route.column]
            life[rows] = np.fmin(life[rows], loaded.cycles())
            beyond[rows] |= loaded.beyond_curves
            limit = check.basis.rules.range_limit
            reason = f"no design life: the nominal range is above {limit:g} times yield, and outside the curves"
            self._note(rows[loaded.beyond_curves], reason)
            self._note_lost_benefit(loaded)
            if not np.isnan(required[rows]).all():
                utilisation[rows] = np.fmax(utilisation[rows], check.utilisation(required[rows]))
        cracked = batch.cases["flaw_depth"] > DEEPEST_INITIATION  # the classes cover the flaws of welding only
        self._note(np.flatnonzero(cracked), "the design lives are for an uncracked joint, and ignore flaw_depth")
        utilisation[self._without_verdict(required)] = np.nan
        for text, where in self._reasons.items():
            self.stresses.notes.add(where, text)

        beyond, notch = self._in_case(beyond), self.stresses.notch
        greatest = -batch.least(-utilisation)[batch.sites.case]
        return {
            **{name: np.where(beyond, np.nan, life) for name, life in lives.items()},
            "utilisation": np.where(self._in_case(~batch.sound()), np.nan, greatest),
            "effective_notch_stress_mpa": np.abs(combine(notch, batch.loads.ranges_of(notch))),
            "master_curve_cycles": master_curve_cycles(batch, self.stresses),
        }
