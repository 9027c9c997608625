"""The fields of the structural stresses and the design lives."""

from __future__ import annotations

from ...field_types import specs_of
from ..fields.design import Design
from .checker import Checker

_STRUCTURAL = [name for name in specs_of(Design) if name.startswith(("nam_", "hot_spot_"))]


def resolve_design(check: Checker) -> None:
    c = check.cases
    for name in _STRUCTURAL:
        c.clear(name, ~c.of_joint(lambda joint: joint.is_weld))
    first, second, third = (c[f"nam_{which}_point"] for which in ("first", "second", "third"))
    check.refuse((second <= first) | (third <= second), "nam_second_point", "must lie between the first and the third")
    check.need("base_metal_slope", c.has("base_metal_strength"), "base_metal_strength")
    check.need("base_metal_strength", c.has("base_metal_slope"), "base_metal_slope")
