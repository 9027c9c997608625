import numpy as np
import pytest

from helpers import NOTCH, close, one, varied
from weldlife.life.initiation.rheological import reversal_damage
from weldlife.life.initiation.sliders import measured_sliders, reverse
from weldlife.life.records import CYCLIC_MATERIAL, SLIDER_MATERIAL
from weldlife.materials.library import library

KSI = 6.894757293168361
SLIDERS = NOTCH | {"initiation": "rheological"}


def record(name, kind):
    constants = library()[name].resolve()[0]
    return np.array([tuple(constants.get(field, np.nan) for field in kind.names)], kind)[0]


def test_the_first_reversal_of_appendix_b():
    sliders = measured_sliders(record("a36", SLIDER_MATERIAL), 35.74 * KSI, 0.0146, 2e4 * KSI)
    end = reverse(
        sliders, np.zeros(sliders.shape[1]), 0.0, 27_500 * KSI, 2e4 * KSI, (0.0, 0.0), (0.0, 0.0), 60 * KSI, False
    )
    close(end, [32.657 * KSI, 4.0086e-3], 0.001)


@pytest.mark.parametrize(("intercept", "stress_range", "reversals"), [(35.345, 46.585, 772_586), (32, 48.47, 981_000)])
def test_the_loop_and_life_of_appendix_b(intercept, stress_range, reversals):
    # As the paper's program takes the offset, and then as its text does, by an independent steady-state solution.
    row = one(SLIDERS | {"kf": 2, "stress_range": 30, "material_offset_intercept": intercept}, units="us")
    close(2 * row["local_stress_amplitude_mpa"] / KSI, stress_range, 0.01)
    close(2 * row["local_strain_amplitude"], 60**2 / 27_500 / stress_range, 0.01)
    close(2 * row["total_cycles"], reversals, 0.03)


@pytest.mark.parametrize("material", ["HY-130", "4340", "Man-Ten"])
def test_a_masing_set_traces_the_cyclic_curve(material):
    loops = varied(
        NOTCH | {"material": material, "stress_range": 700, "stress_ratio": 0.1},
        "initiation",
        ["strain_life", "rheological"],
    )
    for name in ("local_stress_amplitude_mpa", "local_strain_amplitude", "local_mean_stress_mpa"):
        close(loops[name][1], loops[name][0], 0.002)


def test_relaxation_lengthens_a_life_with_a_tensile_mean():
    relaxing, fixed = varied(SLIDERS | {"stress_range": 300}, "relaxation", [True, False])["total_cycles"]
    assert relaxing > fixed


def test_damage_is_positive_and_rises_with_the_mean():
    for name, first in (("a36", 10 * KSI), ("hy130", np.nan)):
        damage = [
            reversal_damage(record(name, CYCLIC_MATERIAL), first, 300.0, 1e-5, mean)
            for mean in np.linspace(-900, 600, 31)
        ]
        assert min(damage) > 0
        assert (np.diff(damage) > 0).all()
