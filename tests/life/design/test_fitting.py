import numpy as np
import pytest
import yaml

from helpers import NOTCH, cli, close, one, write
from weldlife import StudyError
from weldlife.fits import sn_curves, strain_life_material
from weldlife.life.design.fitting import FitError, fit_sn
from weldlife.validation.entries import DATA


def censored(count, seed=0):
    rng = np.random.default_rng(seed)
    stress = rng.choice([80.0, 100, 140, 200], count)
    cycles = 2e6 * (100 / stress) ** 3.5 * 10 ** rng.normal(0, 0.2, count)
    return stress, np.minimum(cycles, 3e6), cycles > 3e6


def test_it_recovers_the_curve_of_censored_tests():
    tests = censored(4000)
    assert tests[2].mean() > 0.2
    for slope in (None, 3.5):
        curve = fit_sn(*tests, slope)
        close(
            [curve.slope, curve.mean_strength, curve.scatter, curve.design_strength],
            [3.5, 100, 0.2, 100 * 10 ** (-0.4 / 3.5)],
            0.03,
        )


def test_a_runout_far_below_the_rest_hardly_moves_the_slope():
    tests = censored(20)
    more = (np.append(each, value) for each, value in zip(tests, (20, 1e7, True), strict=True))
    close(fit_sn(*more).slope, fit_sn(*tests).slope, 0.002)


def test_tests_that_give_no_curve_say_so():
    cycles = np.array([1e5, 2e5, 3e5])
    with pytest.raises(FitError, match="single stress level"):
        fit_sn(np.full(3, 100.0), cycles, np.zeros(3, bool))
    with pytest.raises(FitError, match="no specimen failed"):
        fit_sn(np.array([100.0, 90, 80]), cycles, np.ones(3, bool))


def test_selbys_series_each_get_a_curve_or_a_message():
    done = cli("fit", "sn", DATA / "selby_tests.csv", "--units", "us")
    curves = yaml.safe_load(done.stdout)
    assert done.returncode == 1
    assert "single stress level" in curves["pressed"]["message"]
    assert (curves["as welded"]["failures"], curves["as welded"]["runouts"]) == (8, 1)
    assert 20 < float(curves["as welded"]["mean_strength"].removesuffix("ksi")) < 34
    assert sn_curves(DATA / "selby_tests.csv", 3, "us")[1]


@pytest.mark.parametrize("marked", ["failed\n100,1e6,yes", "status\n100,1e7,Run-out"])
def test_runouts_under_another_name_are_not_counted_as_failures(tmp_path, marked):
    with pytest.raises(StudyError, match="named runout"):
        sn_curves(write(tmp_path / "tests.csv", f"stress_range,cycles,{marked}\n"), 3, "si")


def test_fitted_strain_life_constants_are_a_material_for_a_study():
    done = cli("fit", "strain-life", DATA / "mattos_table_3.csv", "--modulus", "27500 ksi", "--name", "mine")
    materials = yaml.safe_load(done.stdout)["materials"]
    close(one(NOTCH | {"material": "mine"}, materials=materials)["total_cycles"], one(NOTCH)["total_cycles"], 0.1)


def test_strain_life_constants_are_recovered_from_exact_tests(tmp_path):
    reversals = np.geomspace(1e2, 1e6, 6)
    stress = 900 * reversals**-0.1
    rows = "".join(f"{100 * (s / 2e5 + 0.5 * n**-0.6)},{s},{n / 2}\n" for s, n in zip(stress, reversals, strict=True))
    path = write(tmp_path / "tests.csv", "Strain amplitude (%),Stress amplitude,Cycles\n" + rows)
    fitted = list(yaml.safe_load(strain_life_material(path, "200 GPa", "x", "si"))["materials"]["x"].values())[1:]
    close(
        [str(value).removesuffix("MPa") for value in fitted],
        [2e5, 900 / 0.5 ** (1 / 6), 1 / 6, 900, -0.1, 0.5, -0.6],
        1e-3,
    )
    with pytest.raises(StudyError, match="--modulus: is needed"):
        strain_life_material(path, None, "x", "si")
