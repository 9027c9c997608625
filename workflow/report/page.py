"""`report.html`: one page that needs no network."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import pandas as pd
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from .. import wording
from ..assess.curves import CaseCurves
from ..assess.solver import Solver
from ..assess.stations import SUMMED_UP
from ..field_types import specs_of
from ..formats.units import INTENSITY, LENGTH, STRESS
from ..life.records import SLIDER_MATERIAL
from ..store.files import package_folder, replacing
from ..store.results import read_frame, read_run
from ..study.fields.case import FIELDS
from ..study.fields.condition import ToeCondition
from ..study.fields.geometry import Geometry
from ..study.fields.load import Load
from ..study.sources import holds_stations
from ..study.study import Study
from .case_figures import case_figures
from .design_check import DESIGN_COLUMNS, design_check, utilisations
from .methods import METHODS, ROOT
from .overview import NEEDED, measured_agreement, overview_figures
from .style import Units, svg
from .weld_lines import line_section

LISTED_CASES = 25
LISTED_MESSAGES = 15
DETAILED_BY_DEFAULT = 3
_KINDS = ("joint", "material", "toe_condition")
_LISTED = ("kf_membrane", "site", "toe_condition", "lower_cycles", "upper_cycles")
_SHOWN_RESULTS = {
    "kt_membrane": ("Kt, membrane", None),
    "kt_bending": ("Kt, bending", None),
    "kf_membrane": ("Kf, membrane", None),
    "kf_bending": ("Kf, bending", None),
    "local_stress_amplitude_mpa": ("local stress amplitude", STRESS),
    "local_mean_stress_mpa": ("first local mean", STRESS),
    "hot_spot_stress_mpa": ("hot-spot range", STRESS),
}
_SHOWN_OF_CRACK = {
    "initiation_length_mm": ("initiation length", LENGTH),
    "end_crack_mm": ("last crack depth", LENGTH),
}
_SHOWN_AT_ROOT = {
    "root_delta_k_mpa_sqrt_mm": ("ΔK of the slit", INTENSITY),
    "throat_stress_mpa": ("throat stress range", STRESS),
}
_SHOWN_LIVES = {
    "initiation_cycles": "initiation cycles",
    "propagation_cycles": "propagation cycles",
    "total_cycles": "total cycles",
    "lower_cycles": "outlived by 97.7 %",
    "upper_cycles": "outlived by 2.3 %",
    "total_repeats": "repeats of the history",
    "design_nominal_cycles": "design life, nominal",
    "design_hot_spot_cycles": "design life, hot spot",
    "design_notch_cycles": "design life, notch",
    "design_root_cycles": "design life, root",
    "master_curve_cycles": "mean life, master curve",
}


def render(template: str, **values: Any) -> str:
    folders = [package_folder(name) for name in ("weldlife.report", "weldlife.validation")]
    environment = Environment(
        loader=FileSystemLoader(folders), autoescape=True, undefined=StrictUndefined, trim_blocks=True
    )
    environment.filters |= {"cycles": wording.cycles, "number": wording.number, "counted": wording.counted}
    environment.filters["svg"] = lambda figure: Markup(svg(figure))
    return environment.get_template(template).render(**values)


def _quantity(value: float, kind: Any, units: Units) -> str:
    return f"{wording.number(units.of(value, kind), 4)} {kind.unit(units.system)}".strip() if kind else f"{value:.2f}"


def _facts(row: pd.Series, units: Units) -> dict[str, list[tuple[str, str]]]:
    inputs = []
    for name, spec in (specs_of(Geometry) | specs_of(ToeCondition) | specs_of(Load)).items():
        value = row.get(spec.column(name))
        repeats_another = name == "kt_tolerance" or (name == "propagation_material" and value == row["material"])
        if not (
            pd.isna(value)
            or value == ""
            or repeats_another
            or (value == 0 and name not in ("stress_ratio", "stress_range"))
        ):
            shown = _quantity(value, spec.kind, units) if spec.kind else Path(value).name if spec.is_path else value
            inputs.append((name.replace("_", " "), shown))
    at_toe, at_root = dict(_SHOWN_RESULTS), dict(_SHOWN_AT_ROOT)
    if pd.isna(row["root_cycles"]):
        at_toe["effective_notch_stress_mpa"] = ("effective notch range", STRESS)
    else:
        at_root["effective_notch_stress_mpa"] = ("effective notch range, keyhole or toe", STRESS)
    (at_root if row["site"] == "root" else at_toe).update(_SHOWN_OF_CRACK)
    results, of_root = (
        [(label, _quantity(row[name], kind, units)) for name, (label, kind) in shown.items() if pd.notna(row[name])]
        for shown in (at_toe, at_root)
    )
    lives = [(label, wording.cycles(row[name])) for name, label in _SHOWN_LIVES.items() if pd.notna(row[name])]
    return {
        "Input": inputs,
        "At the worst toe" if pd.notna(row["toe_cycles"]) else "At the notch": results,
        "At the root": of_root,
        "Lives": lives,
    }


def _detailed(study: Study, table: pd.DataFrame) -> list[int]:
    """The cases that the study names, or else the shortest life of each joint and the greatest utilisations."""
    if study.detailed:
        return [index for name in study.detailed if (index := study.find(name)) is not None]
    sound = table[table["status"] != "failed"]
    shortest = sound.loc[sound.groupby("joint")["total_cycles"].idxmin()]
    chosen = shortest.nsmallest(DETAILED_BY_DEFAULT, "total_cycles")["case_index"].tolist()
    most_used = sound.dropna(subset="utilisation").nlargest(DETAILED_BY_DEFAULT, "utilisation")["case_index"].tolist()
    return list(dict.fromkeys(most_used + chosen))


def write_report(study: Study, solver: Solver, out: Path, summary: dict[str, Any]) -> None:
    run, units = read_run(out), Units(study.system)
    of_stations = SUMMED_UP if holds_stations(run["columns"]) else []
    table = read_frame(out, [*NEEDED, *DESIGN_COLUMNS, *of_stations, *_LISTED, *run["swept"], *run["drawn"]])
    shortest = table[table["status"] != "failed"].nsmallest(LISTED_CASES, "total_cycles")
    loads = ["stress_range_mpa", "bending_range_mpa"] if of_stations else ["stress_range_mpa"]
    listed = [
        column for column in dict.fromkeys([*loads, *run["swept"][:3]]) if column in table and column not in _KINDS
    ]
    details = [CaseCurves(study, index, solver) for index in _detailed(study, table)]
    chosen = {name: set[str]() for name in METHODS}
    for cases in study.chunks():
        for name, values in chosen.items():
            values.update(choice for choice in FIELDS[name].choices if cases.chose(name, choice).any())
    methods = [text for name, texts in METHODS.items() for choice, text in texts.items() if choice in chosen[name]]
    messages = sorted(summary["messages"].items(), key=lambda item: (item[1]["status"] != "failed", -item[1]["count"]))
    page = render(
        "report.html.j2",
        title=Path(next(iter(study.inputs), "study") if Path(study.source).suffix else "study").name,
        run=run,
        estimated=summary["estimated"],
        shortest=shortest.to_dict("records"),
        varied=[units.column(column, shortest[column].to_numpy()) for column in listed],
        kinds=[column for column in _KINDS if table[column].nunique() > 1],
        messages=messages[:LISTED_MESSAGES],
        more_messages=max(len(messages) - LISTED_MESSAGES, 0),
        agreement=measured_agreement(table),
        scores=summary.get("scores", []),
        banded=shortest["lower_cycles"].notna().any(),
        lines=line_section(table),
        utilisations=utilisations(table, LISTED_CASES),
        figures=overview_figures(table),
        details=[
            {
                "row": each.row,
                "facts": _facts(each.row, units),
                "sites": each.sites().to_dict("records"),
                "design": design_check(each._batch),
                "figures": case_figures(each),
            }
            for each in details
        ],
        methods=[*methods, ROOT] if table["root_cycles"].notna().any() else methods,
        materials=[
            {"material": material, "rows": _constants(material, study.system, "rheological" in chosen["initiation"])}
            for material in list(study.materials.values())[:LISTED_CASES]
        ],
    )
    with replacing(out / "report.html") as temporary:
        temporary.write_text(page, encoding="utf-8")


def _constants(material: Any, system: str, with_sliders: bool) -> list[tuple[str, str, str]]:
    return [row for row in material.listing(system) if with_sliders or row[0] not in (SLIDER_MATERIAL.names or ())]
