"""The rows of the life table."""

from __future__ import annotations

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..columns import RESULTS
from ..fem.solution import SITE_KINDS, TOES
from ..field_types import FLAG, WORD
from ..life.records import GROWTH_CONSTANTS
from ..store.files import digest
from ..study.cases import Cases
from ..study.fields.case import FIELDS
from ..study.study import Study
from .band import band_columns, doubt_flawless
from .batch import Batch
from .design import Design, asks_for_design
from .lives import Lives
from .messages import Messages
from .roots import root_columns
from .selby import selby_columns
from .sites import find_sites
from .solver import Solver
from .structural import surface_columns

# Any other life is the least over the sites, and any other result is that of the worst toe.
OF_GOVERNING_SITE = {
    "initiation_length_mm",
    "end_crack_mm",
    "end_aspect_ratio",
    "initiation_cycles",
    "propagation_cycles",
    "total_cycles",
    "total_repeats",
    "initiation_fraction",
    "total_over_measured",
}
# These are the greater of the worst toe's and the roots'.
OF_ROOTS_TOO = {"root_delta_k_mpa_sqrt_mm", "throat_stress_mpa", "effective_notch_stress_mpa"}


def _texts(texts: list[str] | tuple[str, ...], codes: np.ndarray) -> pa.Array:
    return pa.array([*texts, ""], pa.string()).take(np.where(np.isnan(codes), len(texts), codes).astype(np.int32))


def _inputs(lives: Lives, toe: np.ndarray) -> dict[str, pa.Array]:
    batch = lives.batch
    study, cases = batch.study, batch.sites.cases
    resolved = {"toe_radius": batch.radius[toe], "final_crack": lives.propagation.final[toe]}
    resolved["smoothing_length"] = np.fmax(
        cases["smoothing_length"], batch.gather(lambda site: site.smoothing_length)[toe]
    )
    columns = {}
    for name in study.used:
        spec, values = FIELDS[name], resolved.get(name, cases[name])
        if name == "residual_depth":
            values = np.where(values == WORD, lives.propagation.cracks["ligament"][toe], values)
        if spec.kind:
            column = pa.array(np.where(values == WORD, np.nan, values), from_pandas=True)
        elif spec.choices == FLAG:
            column = pa.array(values == 1, mask=np.isnan(values))
        else:
            column = _texts(spec.choices or study.texts, values)
        columns[spec.column(name)] = column
    return columns


def _estimated(study: Study, cases: Cases) -> pa.Array:
    names, own_law = Messages(len(cases), ", "), cases.chose("growth_law", "two_stage")
    for which in ("material", "propagation_material"):
        for rows, _, _, estimated in study.material_groups(cases, which):
            for constant in estimated:
                if (constant in GROWTH_CONSTANTS) != (which == "propagation_material"):
                    continue
                used = ~own_law if constant in GROWTH_CONSTANTS else np.ones(len(cases), bool)
                if constant.endswith("_length"):
                    used = cases.chose("notch_factor", constant.removesuffix("_length")) & ~cases.has("kf")
                names.add(rows[used[rows]], constant)
    return names.column()


def site_columns(lives: Lives, design_notes: Messages, surface_notes: Messages) -> dict[str, np.ndarray]:
    """The results of every row of the batch."""
    batch = lives.batch
    results = lives.columns() | selby_columns(batch) | root_columns(batch) | surface_columns(batch, surface_notes)
    results |= Design(batch, design_notes).columns()
    return results | {
        "kt_membrane": batch.kt[:, 0],
        "kt_bending": batch.kt[:, 1],
        "kt_error": batch.gather(lambda site: site.kt_error),
        "kf_membrane": batch.kf[:, 0],
        "kf_bending": batch.kf[:, 1],
        "toe_flank_angle_deg": batch.gather(lambda site: site.flank_angle),
        "crack_angle_deg": batch.gather(lambda site: site.crack_angle),
        "misalignment_bending_mpa": batch.loads.misalignment,
        "toe_cycles": np.where(batch.at(*TOES), lives.total, np.nan),
        "root_cycles": np.where(batch.at("root"), lives.total, np.nan),
    }


def life_table(lives: Lives) -> pa.Table:
    batch, governing, toe = lives.batch, lives.governing, lives.worst_toe
    study, cases = batch.study, batch.sites.cases
    design_notes, surface_notes = Messages(len(batch)), Messages(len(batch))
    failed, results = ~batch.sound()[governing], {}
    for name, values in site_columns(lives, design_notes, surface_notes).items():
        if name in OF_GOVERNING_SITE:
            results[name] = values[governing]
        elif name in OF_ROOTS_TOO:
            results[name] = np.fmax(values[toe], -batch.least(np.where(batch.at("root"), -values, np.nan)))
        else:
            results[name] = batch.least(values) if name.endswith("_cycles") else values[toe]
        if name.endswith("_cycles") or name.startswith("local_"):
            results[name] = np.where(failed, np.nan, results[name])
    results |= band_columns(lives, results["total_cycles"])
    doubt_flawless(lives, results["total_cycles"], results["design_hot_spot_cycles"])
    started_by = np.where(lives.by_flaw, len(FIELDS["initiation"].choices), batch.cases["initiation"])[governing]
    # A case that asks for one of these lives is told in its own message why it has none.
    for notes, asked in (
        (design_notes, asks_for_design(study, cases)),
        (surface_notes, cases.has("base_metal_strength")),
    ):
        batch.notes.add_from(notes, toe[asked], governing[asked])
    design_notes.add_from(surface_notes, toe, toe)

    labels = study.carried(cases)
    needed = batch.sites.needed
    columns = {
        "name": study.names(cases.index),
        **_inputs(lives, toe),
        **{name: labels[name] for name in labels.column_names[1:]},
        **{name: pa.array(results[name], from_pandas=True) for name in RESULTS},
        "site": _texts(SITE_KINDS, np.where(failed, np.nan, batch.kind[governing])),
        "initiation_by": _texts((*FIELDS["initiation"].choices, "flaw"), np.where(failed, np.nan, started_by)),
        "status": _texts(("ok", "runout", "failed"), np.where(failed, 2.0, np.isinf(results["total_cycles"]))),
        "message": pc.if_else(failed, batch.failures.column(governing), batch.notes.column(governing)),
        "design_message": design_notes.column(toe),
        "estimated_constants": _estimated(study, cases),
        "geometry_id": _texts([*map(digest, needed.geometries)], np.where(needed.which < 0, np.nan, needed.which)),
        "case_index": pa.array(cases.index, pa.int64()),
    }
    if study.samples:
        columns["scatter_sample"] = pa.array(cases.index % study.samples, pa.int64())
    return pa.table(columns)


def assess(study: Study, cases: Cases, solver: Solver, threads: int = 1) -> pa.Table:
    turns = find_sites(study, cases, solver).contenders().in_turns()
    return pa.concat_tables(life_table(Lives(Batch(sites, threads))) for sites in turns)
