"""The check of every case of a study, which names all its faults in one round."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

import numpy as np

from ..errors import MAX_FAULTS, Faults, StudyError, quoted
from .cases import Cases
from .fields.case import ALTERNATIVES, FIELDS
from .layers import Layer
from .study import CHUNK, Study

Spoilt = dict[str, np.ndarray]  # by field: the rows of the table for which it was given, but could not be read
# Besides the other forms of a field, these would be faulted only for the want of it.
_DEPENDENTS = {
    "material": ("propagation_material", "residual_stress"),
    "history_channel": ("history", "history_scale"),
    "history_scale": ("history",),
    "history_outliers": ("history",),
    "profile_unit": ("profile",),
    "stress_path_unit": ("stress_path",),
    "stress_ratio": ("max_stress",),
    "notch_factor": ("toe_radius",),
}


def clear_spoilt(layer: Layer, given: dict[str, np.ndarray]) -> Spoilt:
    """Take the refused values out of a layer. `given` is true where a field's cell is not empty."""
    spoilt = {}
    for name, where in given.items():
        values = layer.get(name, np.full(len(where), np.nan))
        refused = FIELDS[name].outside(values) if FIELDS[name].kind else np.zeros(len(values), bool)
        refused |= (values == 1) & (name == "stress_ratio")
        if name in layer:
            layer[name] = np.where(refused, np.nan, values)
        spoilt[name] = where & (np.isnan(values) | refused)
    return spoilt


def _with_dependents(name: str) -> set[str]:
    rivals = [forms for forms in ALTERNATIVES if any(name in form for form in forms)]
    return {name, *_DEPENDENTS.get(name, ()), *(other for forms in rivals for form in forms for other in form)}


class _NewFaults(Faults):
    """Those that do not merely follow from a value that was refused already."""

    def __init__(self, study: Study, earlier: list[str], spoilt: Spoilt) -> None:
        super().__init__()
        self.signs = set[str]()
        misspelt = {name: np.ones(1, bool) for name in re.findall(r"did you mean '(\w+)'", "\n".join(earlier))}
        variants = len(study) // study.shape[0]
        for name, where in (*spoilt.items(), *misspelt.items()):
            rows = np.flatnonzero(where).tolist()
            places = [""] if where.all() or len(rows) > MAX_FAULTS else [study.place(row * variants) for row in rows]
            self.signs |= {f"{place}, {each}: " for place in places for each in _with_dependents(name)}
        Faults.add_many(self, earlier, len(earlier))

    def add_many(self, faults: Iterable[str], count: int) -> None:
        super().add_many((fault for fault in faults if not any(sign in fault for sign in self.signs)), count)


def _checked_chunks(study: Study, faults: Faults, spoilt: Spoilt) -> Iterator[Cases]:
    """A row with no joint can be checked no further, but the others can."""
    default, own = (layer.get("joint", np.nan) for layer in study.layers[:2])
    lacking = np.isnan(np.fmax(default, own))
    lacking &= "joint" not in study.swept
    skipped = np.broadcast_to(spoilt.get("joint", False), study.shape[0])
    for first in range(0, len(study), CHUNK):
        index = np.arange(first, min(first + CHUNK, len(study)))
        index = index[~skipped[study.table_rows(index)]]
        jointless = np.broadcast_to(lacking, study.shape[0])[study.table_rows(index)]
        if jointless.any():
            with faults.collecting():
                study.cases(index[jointless], Faults())
        if not jointless.all():
            yield study.cases(index[~jointless], faults)


def check_study(study: Study, faults: Faults, spoilt: Spoilt) -> Study:
    """`faults` are those that reading it has found."""
    try:
        faults.raise_any()
    except StudyError as error:
        if len(error.faults) >= MAX_FAULTS:
            raise
        faults = _NewFaults(study, error.faults, spoilt)
    used = {"toe_radius"}
    for cases in _checked_chunks(study, faults, spoilt):
        used.update(name for name in cases.columns if name not in used and cases.has(name).any())
    # These get their defaults from the notch solution.
    used.update(name for name, by in (("final_crack", "initial_crack"), ("smoothing_length", "profile")) if by in used)
    faults.add(
        *(
            f"{study.source}, report: no case is named {quoted(name)}"
            for name in study.detailed
            if study.find(name) is None
        )
    )
    faults.raise_any()
    given = {name for layer in study.layers for name, values in layer.items() if not np.isnan(values).all()}
    given |= study.factors.keys()
    if "propagation_material" not in given:  # or it would stay behind when `material` is edited in the results
        used.discard("propagation_material")
    study.used = [name for name in FIELDS if name in used]
    if unused := [name for name in FIELDS if name in given - used - {"stress_amplitude", "max_stress"}]:
        study.notes.append(f"given, but not used by any case's joint or methods: {', '.join(unused)}")
    return study
