"""Give merged cases their defaults, drop what their joints do not use, and check what depends on several fields."""

from __future__ import annotations

from contextlib import nullcontext
from typing import TYPE_CHECKING

import numpy as np

from ..errors import Faults, quoted
from ..joints import JOINTS
from .cases import Cases, groups
from .layers import Layer
from .material_model import GROWTH_COEFFICIENTS, TOGETHER
from .materials import LOWEST_BARE_THRESHOLD, bare_growth_units, growth_factor, is_implausible_law
from .model import FIELDS, LENGTH_UNITS, OVERRIDE, Design, Geometry
from .specs import WORD, specs_of
from .stray_units import doubt
from .units import LENGTH, STRESS, kind_of

if TYPE_CHECKING:
    from .study import Study

_GEOMETRY = [name for name in specs_of(Geometry) if name not in ("joint", "kt_tolerance")]
_STRUCTURAL = [name for name in specs_of(Design) if name.startswith(("nam_", "hot_spot_"))]
_GROWTH = (
    "stress_intensity",
    "crack_shape",
    "growth_law",
    "initial_crack",
    "final_crack",
    "residual_depth",
    "propagation_material",
)
_DEFAULTS = {name: spec.coded_default for name, spec in FIELDS.items() if not np.isnan(spec.coded_default)}
# Dropping one of these from a case that states it would change its life unnoticed.
_NEVER_DROPPED = ("kf", "kt", "kt_in_bending", "undercut_depth", "profile", "stress_path")


class _Resolver:
    def __init__(self, study: Study, cases: Cases, faults: Faults | None) -> None:
        self.study, self.cases, self.faults = study, cases, faults

    def refuse(self, where: np.ndarray, name: str, reason: str) -> None:
        """Once for each row of the table, however many of its variants have the fault."""
        if self.faults is None or not where.any():
            return
        rows = np.flatnonzero(where)
        rows = rows[np.unique(self.study.table_rows(self.cases.index[rows]), return_index=True)[1]]
        lines = (
            f"{self.study.place(self.cases.index[row])}, {name}: {self._shown(name, int(row))}{reason}" for row in rows
        )
        self.faults.add_many(lines, len(rows))

    def _shown(self, name: str, row: int) -> str:
        value, spec = self.cases[name][row], FIELDS[name]
        if np.isnan(value):
            return ""
        if spec.kind and value != WORD:
            return f"{value:g} {spec.kind.si}".strip() + " "
        return quoted(spec.word or (self.study.text(value) if spec.is_text else spec.choices[int(value)])) + " "

    def need(self, name: str, where: np.ndarray, by: str) -> None:
        self.refuse(where & ~self.cases.has(name), name, f"is missing, and {by} needs it")

    def geometry(self, stated: Layer) -> None:
        c = self.cases
        for code in np.unique(c["joint"]):
            name, joint = list(JOINTS.items())[int(code)]
            mine = c["joint"] == code
            for field in _GEOMETRY:
                if field not in (*joint.dimensions, *joint.also_takes):
                    if field in _NEVER_DROPPED and field in stated:
                        self.refuse(
                            mine & stated[field] & ((c[field] != 0) | FIELDS[field].is_path),
                            field,
                            f"does not apply to a {name}",
                        )
                    c.clear(field, mine)
            for field, default in joint.defaults.items():
                c.fill(field, default, mine)
            c.fill("hole_height", c["hole_width"], mine)
            for field in joint.required:
                if field != "hole_height":
                    self.need(field, mine, f"a {name}")
            if "bead_height" in joint.dimensions:
                measured = c.has("bead_height") | c.has("bead_width")
                for field in ("bead_height", "bead_width"):
                    self.need(field, mine & measured, "a bead that is given by its size")
                for field in ("flank_angle", "edge_angle"):
                    self.need(field, mine & ~measured, f"a {name} without bead_height and bead_width")
            if joint.is_solid:
                self.need("attachment_height", mine & ~c.has("attachment_width"), f"a {name} without attachment_width")
            if not joint.is_meshed:
                c.clear("kt_tolerance", mine)

        notch = c.chose("joint", "notch")
        self.need("kf", notch & ~c.has("kt"), "a notch without kt")
        c.fill("kt_in_bending", c["kt"], notch)
        plain = c.chose("notch_factor", "none")
        c.clear("toe_radius", notch & (c.has("kf") | plain) & (c["toe_radius"] == WORD))
        sought = c["toe_radius"] == WORD
        unvaried = (notch & c.has("kt")) | c.chose("joint", "stress_path")
        self.refuse(sought & unvaried, "toe_radius", "must be a length here, since K_t is given")
        self.refuse(
            sought & plain & ~unvaried & ~notch,
            "toe_radius",
            "must be a length, since notch_factor none has no maximum",
        )

    def files(self) -> None:
        c = self.cases
        for name in ("profile", "stress_path", "history"):
            for rows in groups([c[name], c["history_channel"]], c.has(name)):
                mine = np.zeros(len(c), bool)
                mine[rows] = True
                with self.faults.collecting() if self.faults is not None else nullcontext():
                    values, about = self.study.reading(name, c, rows[0])
                    if not about["unit"]:
                        self._check_assumed_unit(name, mine, about["named_units"].split())
                    if name == "history":
                        self._history(mine, values, about["unit"])
                    else:
                        self._coordinates(name, mine, values, about["unit"])

    def _assumed_unit(self, name: str) -> str:
        return "mm" if name == "profile" else (STRESS if name == "history" else LENGTH).unit(self.study.system)

    def _check_assumed_unit(self, name: str, mine: np.ndarray, named: list[str]) -> None:
        kind, setting = (STRESS, "history_scale") if name == "history" else (LENGTH, f"{name}_unit")
        if reason := doubt(named, kind, self._assumed_unit(name), signal=name == "history"):
            self.refuse(mine & ~self.cases.has(setting), name, f"{reason}, or set {setting}")

    def _coordinates(self, name: str, mine: np.ndarray, values: np.ndarray, unit: str) -> None:
        c, factors = self.cases, np.array([LENGTH.factor(each) for each in LENGTH_UNITS])
        assumed = LENGTH.factor(unit or self._assumed_unit(name))
        if assumed not in factors:
            self.refuse(mine, name, f"is in {unit}; convert it to one of {', '.join(LENGTH_UNITS)}")
            return
        code = float(np.argmax(factors == assumed))
        c.fill(f"{name}_unit", code, mine)
        self.refuse(
            mine & (c[f"{name}_unit"] != code) & bool(unit),
            f"{name}_unit",
            f"disagrees with the file, which says {unit}",
        )
        if name == "stress_path" and np.isnan(values[0, 2]):
            self.refuse(mine & self._bends(), "stress_path", "has no column bending, which this load needs")

    def _history(self, mine: np.ndarray, values: np.ndarray, unit: str) -> None:
        c = self.cases
        if not unit or kind_of(unit) is STRESS:
            c.fill("history_scale", STRESS.factor(unit or self._assumed_unit("history")), mine)
        self.need("history_scale", mine, f"a history in {unit}")
        if values.ndim == 2:  # blocks of range and ratio
            highest = values[:, 0] / (1 - values[:, 1])
            values = np.append(highest, highest - values[:, 0])
        peak = np.maximum(
            *(np.abs(end * c["history_scale"] + c["history_offset"]) for end in (values.min(), values.max()))
        )
        self.refuse(mine & (peak > 1e4), "history_scale", "makes stresses above 10 GPa; is the file in pascals?")

    def _bends(self) -> np.ndarray:
        return np.logical_or.reduce(
            [np.nan_to_num(self.cases[name]) != 0 for name in ("bending_range", "offset", "distortion_angle")]
        )

    def load(self) -> None:
        c, history = self.cases, self.cases.has("history")
        self.refuse(history & (c["bending_range"] != 0), "bending_range", "cannot be added to a history")
        c.put("stress_range", c.has("stress_amplitude"), 2 * c["stress_amplitude"])
        from_peak = c["max_stress"] * (1 - c["stress_ratio"])
        self.refuse(from_peak < 0, "max_stress", "has the wrong sign for its stress_ratio")
        c.put("stress_range", c.has("max_stress"), from_peak)
        self.refuse(
            (c["stress_range"] / np.abs(1 - c["stress_ratio"]) > 1e5) & ~history,
            "stress_ratio",
            "is so near 1 that the maximum stress passes 100 GPa",
        )
        for name in ("stress_amplitude", "max_stress"):
            c.columns.pop(name, None)
        for name in ("stress_range", "bending_range", "stress_ratio"):
            c.clear(name, history)
        for name in ("history_channel", "history_scale", "history_offset"):
            c.clear(name, ~history)

        kinked, shifted = (np.nan_to_num(c[name]) != 0 for name in ("distortion_angle", "offset"))
        self.need("span", kinked, "distortion_angle")
        self.need("thickness", kinked | shifted, "misalignment")
        c.clear("end_condition", ~c.has("distortion_angle"))
        self.refuse(
            c.chose("joint", "hole") & self._bends(),
            "joint",
            "takes no bending or misalignment, since it is in plane stress",
        )
        at_yield = c["residual_stress"] == WORD
        if at_yield.any():
            c.put("residual_stress", at_yield, self.study.constants(c, ("yield_strength",))["yield_strength"])
        c.fill("residual_depth", np.where(c["residual_stress"] > 0, WORD, 0), c["residual_stress"] != 0)

    def methods(self) -> None:
        c = self.cases
        given = c.chose("joint", "stress_path")
        c.fill("stress_intensity", np.where(given, 1, 0))
        for name in _GROWTH:
            c.clear(name, c.chose("joint", "notch"))
        sought = c["initial_crack"] == WORD
        c.put("initial_crack_rule", np.ones(len(c), bool), np.where(c.has("initial_crack"), sought, np.nan))
        for name, applies in (
            ("control", c.chose("initiation", "rheological")),
            ("relaxation_law", c.chose("initiation", "strain_life") & c.chose("relaxation", "true")),
            ("path_polynomial", c.chose("stress_intensity", "polynomial")),
            ("aspect_ratio", c.chose("crack_shape", "semi_elliptical")),
            ("depth_stress", sought),
            *((name, c.of_joint(lambda joint: joint.is_weld)) for name in _STRUCTURAL),
        ):
            c.clear(name, ~applies)

        plastic = c.chose("depth_stress", "elasto_plastic")
        self.refuse(
            given & c.chose("stress_intensity", "cracked_fe"),
            "stress_intensity",
            "needs a mesh, and a stress_path has none",
        )
        self.refuse(given & plastic, "depth_stress", "needs a mesh, and a stress_path has none")
        self.refuse(plastic & c.has("history"), "depth_stress", "is for constant amplitude, not for a history")
        self.refuse(
            plastic & c.chose("plastic_nominal", "true"),
            "plastic_nominal",
            "would count twice what elasto_plastic already has",
        )
        self.refuse(
            c.chose("path_polynomial", "published") & ~c.chose("joint", "double_v_butt"),
            "path_polynomial",
            "is only for a double_v_butt",
        )
        self.refuse(
            c.chose("crack_shape", "semi_elliptical") & c.chose("joint", "hole"),
            "crack_shape",
            "is for welds; a hole takes semi_circular or corner",
        )
        first, second, third = (c[f"nam_{which}_point"] for which in ("first", "second", "third"))
        self.refuse(
            (second <= first) | (third <= second), "nam_second_point", "must lie between the first and the third"
        )
        self.need("base_metal_slope", c.has("base_metal_strength"), "base_metal_strength")
        self.need("base_metal_strength", c.has("base_metal_slope"), "base_metal_slope")

    def materials(self) -> None:
        c = self.cases
        needs = [
            ("material", "relaxation_a", c.chose("relaxation_law", "mattos"), "relaxation_law mattos"),
            ("propagation_material", "toughness", c.chose("growth_law", "forman"), "growth_law forman"),
            *(
                ("material", f"{rule}_length", c.chose("notch_factor", rule) & ~c.has("kf"), f"notch_factor {rule}")
                for rule in ("peterson", "neuber")
            ),
        ]
        for group in TOGETHER:
            changed = np.logical_or.reduce([c.has(OVERRIDE + name) for name in group])
            needs += [("material", name, changed, f"a change to {' or '.join(group)}") for name in group]
        for which, constant, where, by in needs:
            if where.any():
                lacking = np.isnan(self.study.constants(c, (constant,), which)[constant])
                self.refuse(where & lacking & c.has(which), which, f"has no {constant}, which {by} needs")

    def growth_constants(self) -> None:
        """A case's own growth coefficient is in the study's units, which only its exponent can convert."""
        c = self.cases
        c.fill("propagation_material", c["material"])
        for name, (exponent, _) in GROWTH_COEFFICIENTS.items():
            if (field := OVERRIDE + name) in c.columns:
                law = self.study.constants(c, (exponent, "elastic_modulus"), "propagation_material")
                c.columns[field] = c[field] * growth_factor(name, bare_growth_units(self.study.system), law)
        if OVERRIDE + "paris_c" in c.columns:
            law = self.study.constants(c, ("paris_c", "paris_m", "elastic_modulus"), "propagation_material")
            reason = f"is implausible; is it in {bare_growth_units(self.study.system)}? Other units go under materials"
            self._doubt_unit(OVERRIDE + "paris_c", is_implausible_law(law), reason)
        threshold = c[OVERRIDE + "threshold"]
        too_low = (threshold > 0) & (threshold < LOWEST_BARE_THRESHOLD)
        self._doubt_unit(OVERRIDE + "threshold", too_low, "is very low; is it in MPa√m?")

    def _doubt_unit(self, name: str, implausible: np.ndarray, reason: str) -> None:
        """The tails of a distribution may be implausible, but not the most of it."""
        if name not in self.study.drawn or implausible.mean() > 0.5:
            self.refuse(self.cases.has(name) & implausible, name, reason)

    def scatter(self, factors: Layer) -> None:
        c = self.cases
        for name, factor in factors.items():
            constant, own = name.removeprefix(OVERRIDE), c[name]
            if constant != name:
                growth = constant.startswith(("paris", "forman", "threshold", "toughness"))
                own = self.study.constants(c, (constant,), "propagation_material" if growth else "material")[constant]
            self.refuse(
                ~np.isfinite(own), name, "has no number to scatter around: give it one, or give the distribution a mean"
            )
            c.columns[name] = own * factor
            if name == "stress_range":  # also where the load is given in another form
                self.refuse(c.has("history"), "history", "has no stress_range to scatter: draw history_scale")
                c.columns |= {form: c[form] * factor for form in ("stress_amplitude", "max_stress")}
        for name in self.study.drawn:
            outside = FIELDS[name].outside(c[name])
            self.refuse(
                outside, name, "was drawn, which is beyond the field's limits: bound the distribution with low and high"
            )


def resolve(study: Study, cases: Cases, stated: Layer, factors: Layer, faults: Faults | None) -> None:
    """`stated` is true where the table's own row gives a field. `factors` scale fields of a scatter study."""
    resolver = _Resolver(study, cases, faults)
    for name in ("joint", "material"):
        resolver.need(name, np.ones(len(cases), bool), "every case")
    if faults is not None and not cases.has("joint").all():
        faults.raise_any()
    for name, default in _DEFAULTS.items():
        cases.fill(name, default)
    resolver.growth_constants()
    resolver.scatter(factors)
    resolver.geometry(stated)
    resolver.load()
    resolver.files()
    resolver.methods()
    if faults is not None:
        resolver.materials()
