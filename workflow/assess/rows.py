"""The rows of the life table."""

from __future__ import annotations

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..columns import RESULTS
from ..field_types import FLAG, WORD
from ..life.records import GROWTH_MATERIAL
from ..store.files import digest
from ..study.cases import Cases
from ..study.fields.case import FIELDS
from ..study.study import Study
from .batch import Batch
from .lives import Lives
from .messages import Messages
from .solver import Solver
from .structural import design_columns, selby_columns, surface_columns


def _texts(texts: list[str] | tuple[str, ...], codes: np.ndarray) -> pa.Array:
    return pa.array([*texts, ""], pa.string()).take(np.where(np.isnan(codes), len(texts), codes).astype(np.int32))


def _inputs(batch: Batch, lives: Lives) -> dict[str, pa.Array]:
    study, cases = batch.study, batch.cases
    resolved = {"toe_radius": batch.radius, "final_crack": lives.propagation.final}
    resolved["smoothing_length"] = np.fmax(
        cases["smoothing_length"], batch.gather(lambda notch: notch.smoothing_length)
    )
    columns = {}
    for name in study.used:
        spec, values = FIELDS[name], resolved.get(name, cases[name])
        if name == "residual_depth":
            values = np.where(values == WORD, lives.propagation.cracks["ligament"], values)
        if spec.kind:
            column = pa.array(np.where(values == WORD, np.nan, values), from_pandas=True)
        elif spec.choices == FLAG:
            column = pa.array(values == 1, mask=np.isnan(values))
        else:
            column = _texts(spec.choices or study.texts, values)
        columns[spec.column(name)] = column
    return columns


def _estimated(batch: Batch) -> pa.Array:
    names, cases = Messages(len(batch), ", "), batch.cases
    for which in ("material", "propagation_material"):
        for rows, _, _, estimated in batch.study.material_groups(cases, which):
            for constant in estimated:
                if (constant in (GROWTH_MATERIAL.names or ())) == (which != "material"):
                    rule = constant.removesuffix("_length")
                    used = (
                        cases.chose("notch_factor", rule)[rows] & ~cases.has("kf")[rows]
                        if rule != constant
                        else slice(None)
                    )
                    names.add(rows[used], constant)
    return names.column()


def life_table(lives: Lives) -> pa.Table:
    batch = lives.batch
    study, cases, design_notes = batch.study, batch.cases, Messages(len(batch))
    results = lives.columns() | selby_columns(batch) | surface_columns(batch, design_notes)
    results |= design_columns(batch, results["hot_spot_stress_mpa"], design_notes)
    results |= {
        "kt_membrane": batch.kt[:, 0],
        "kt_bending": batch.kt[:, 1],
        "kt_error": batch.gather(lambda solution: solution.kt_error),
        "kf_membrane": batch.kf[:, 0],
        "kf_bending": batch.kf[:, 1],
        "toe_flank_angle_deg": batch.gather(lambda solution: solution.flank_angle),
        "crack_angle_deg": batch.gather(lambda solution: solution.crack_angle),
        "misalignment_bending_mpa": batch.loads.misalignment,
    }
    failed = ~batch.sound()
    for name in RESULTS:
        if name.endswith("_cycles"):
            results[name] = np.where(failed, np.nan, results[name])
    # A case that asks for a design life is told in its own message why it has none.
    asked = cases.has("fat_class") | cases.has("base_metal_strength") | cases.chose("effective_notch", "true")
    for code in np.unique(design_notes.codes[asked]):
        batch.notes.add(asked & (design_notes.codes == code), design_notes.texts[code])

    labels = study.labels.take(study.table_rows(cases.index))
    ids = [digest(geometry) for geometry in batch.needed.geometries]
    columns = {
        "name": study.names(cases.index),
        **_inputs(batch, lives),
        **{name: labels[name] for name in labels.column_names[1:]},
        **{name: pa.array(results[name], from_pandas=True) for name in RESULTS},
        "status": _texts(("ok", "runout", "failed"), np.where(failed, 2.0, np.isinf(results["total_cycles"]))),
        "message": pc.if_else(failed, batch.failures.column(), batch.notes.column()),
        "design_message": design_notes.column(),
        "estimated_constants": _estimated(batch),
        "geometry_id": _texts(ids, np.where(batch.needed.which < 0, np.nan, batch.needed.which)),
        "case_index": pa.array(cases.index, pa.int64()),
    }
    if study.samples:
        columns["scatter_sample"] = pa.array(cases.index % study.samples, pa.int64())
    return pa.table(columns)


def assess(study: Study, cases: Cases, solver: Solver, threads: int = 1) -> pa.Table:
    return life_table(Lives(Batch(study, cases, solver, threads)))
