"""The fields of the structural stresses and the design lives."""

from __future__ import annotations

from ...field_types import Strict, Word, choice, flag, quantity, stress
from ...formats.units import NUMBER
from ...life.design.hot_spot import READ_OUT
from ...materials.constants import Quantity


class Design(Strict):
    hot_spot_rule: Word = choice("The read-out points", READ_OUT)
    nam_kappa: Quantity = quantity(NUMBER, "κ of the representative stress", 0, 10, 0.85)
    nam_mu: Quantity = quantity(NUMBER, "μ of the representative stress", 0, 10, 0.35)
    nam_first_point: Quantity = quantity(NUMBER, "Of Nam's fit, in thicknesses from the toe", 0.05, 2.5, 0.1)
    nam_second_point: Quantity = quantity(NUMBER, "Likewise", 0.05, 2.5, 0.5)
    nam_third_point: Quantity = quantity(NUMBER, "Likewise", 0.05, 2.5, 0.9)
    base_metal_strength: Quantity = stress("The base metal's stress range at two million cycles", low=1)
    base_metal_slope: Quantity = quantity(NUMBER, "The slope m of its S-N curve", 1, 100)
    fat_class: Quantity = quantity(
        NUMBER, "The detail's class for nominal stress, in MPa whatever the study's units", 10, 1000
    )
    hot_spot_class: Quantity = quantity(NUMBER, "Its class for hot-spot stress, likewise", 10, 1000, 100.0)
    effective_notch: bool | str = flag("Also solve with a 1 mm radius, for the effective notch stress", False)
