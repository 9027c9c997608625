import numpy as np
import pytest
import yaml
from scipy import optimize, special, stats

from helpers import NOTCH, cli, close, one, write
from weldlife import StudyError
from weldlife.fits import sn_curves, strain_life_material
from weldlife.life.design.regression import FitError, fit_line
from weldlife.life.design.sn_fit import SnTests, fit_sn
from weldlife.life.design.strain_life_fit import StrainTests, fit_strain_life
from weldlife.validation.entries import DATA


def censored(count, seed=0):
    rng = np.random.default_rng(seed)
    stress = rng.choice([80.0, 100, 140, 200], count)
    cycles = 2e6 * (100 / stress) ** 3.5 * 10 ** rng.normal(0, 0.2, count)
    return SnTests(stress, np.minimum(cycles, 3e6), cycles > 3e6)


def test_it_recovers_the_curve_of_censored_tests():
    tests = censored(4000)
    assert tests[2].mean() > 0.2
    for slope in (None, 3.5):
        curve = fit_sn(tests, slope)
        close(
            [curve.slope, curve.mean_strength, curve.scatter, curve.lower_strength],
            [3.5, 100, 0.2, 100 * 10 ** (-0.4 / 3.5)],
            0.03,
        )


def test_a_runout_far_below_the_rest_hardly_moves_the_slope():
    tests = censored(20)
    more = (np.append(each, value) for each, value in zip(tests, (20, 1e7, True), strict=True))
    with_it, without = fit_sn(SnTests(*more)), fit_sn(tests)
    close([with_it.slope, with_it.lower_strength], [without.slope, without.lower_strength], 0.002)


def test_tests_that_give_no_curve_say_so():
    cycles = np.array([1e5, 2e5, 3e5])
    with pytest.raises(FitError, match="single stress level"):
        fit_sn(SnTests(np.full(3, 100.0), cycles, np.zeros(3, bool)))
    with pytest.raises(FitError, match="no specimen failed"):
        fit_sn(SnTests(np.array([100.0, 90, 80]), cycles, np.ones(3, bool)))


def test_selbys_series_each_get_a_curve_or_a_message():
    done = cli("fit", "sn", DATA / "selby_tests.csv", "--units", "us")
    curves = yaml.safe_load(done.stdout)
    assert done.returncode == 1
    assert "single stress level" in curves["pressed"]["message"]
    assert (curves["as welded"]["failures"], curves["as welded"]["runouts"]) == (8, 1)
    assert 20 < float(curves["as welded"]["mean_strength"].removesuffix("ksi")) < 34
    assert sn_curves(DATA / "selby_tests.csv", 3, "us")[1]


@pytest.mark.parametrize("marked", ["censor\n100,1e6,1", "remark\n100,1e7,test stopped"])
def test_runouts_under_another_name_are_not_counted_as_failures(tmp_path, marked):
    with pytest.raises(StudyError, match="named runout"):
        sn_curves(write(tmp_path / "tests.csv", f"stress_range,cycles,{marked}\n"), 3, "si")


def test_fitted_strain_life_constants_are_a_material_for_a_study():
    printed = strain_life_material(DATA / "mattos_table_3.csv", "27500 ksi", "mine", "si", dependent="strain")
    materials = yaml.safe_load(printed)["materials"]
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


def test_the_line_is_the_maximum_of_the_censored_likelihood():
    stress, cycles, runout = censored(15)
    x, y = np.log10(stress), np.log10(cycles)

    def unlikeliness(guess):
        lives = stats.norm(guess[0] + guess[1] * (x - 2), guess[2])
        return -np.where(runout, lives.logsf(y), lives.logpdf(y)).sum()

    best = optimize.minimize(unlikeliness, [6.3, -3.5, 0.2], method="Nelder-Mead", tol=1e-8).x
    line = fit_line(x, y, runout)
    close([line.level + line.gradient * (2 - line.centre), line.gradient], best[:2], 1e-5)


def simulated(count, stop, slope, repeats=1000):
    """For a true slope of 3 and a scatter of 0.2: the mean scatter, and the shares of new specimens that fail below
    the lower curve, at two million cycles and at the stresses of the tests."""
    rng, stress, found = np.random.default_rng(count), np.geomspace(80, 250, count), []
    while len(found) < repeats:
        cycles = 2e6 * (100 / stress) ** 3 * 10 ** rng.normal(0, 0.2, count)
        if (cycles < stop).sum() >= 3:
            fit = fit_sn(SnTests(stress, np.minimum(cycles, stop), cycles >= stop), slope)
            levels = np.append(fit.lower_strength, stress)
            margin = fit.slope * np.log10(fit.lower_strength / levels) - 3 * np.log10(100 / levels)
            below = special.ndtr(margin / 0.2)
            found.append([fit.scatter, below[0], below[1:].mean()])
    return np.mean(found, axis=0)


@pytest.mark.parametrize("slope", [None, 3])
@pytest.mark.parametrize("stop", [np.inf, 2e6])
@pytest.mark.parametrize("count", [6, 10, 30])
def test_the_lower_curve_holds_its_survival_and_the_scatter_has_no_bias(count, stop, slope):
    scatter, *below = simulated(count, stop, slope)
    assert abs(scatter / 0.2 - 1) < 0.07
    assert all(0.01 < share < 0.035 for share in below)


@pytest.mark.parametrize(
    ("count", "tolerance", "prediction", "prediction_97_5"),
    [(3, 3.152, 3.37, 4.968), (5, 2.463, 2.33, 3.041), (10, 2.104, 1.92, 2.373), (20, 1.932, 1.76, 2.145)],
)
def test_the_factors_on_the_standard_deviation(count, tolerance, prediction, prediction_97_5):
    """The prediction limits for 95 % are from EN 1990, Table D1, and the others from tables of the t distributions."""
    y = np.arange(count, dtype=float)
    line = fit_line(np.zeros(count), y / y.std(ddof=1), np.zeros(count, bool), -3)
    close([line.tolerance_margin(0, 0.95, 0.75), line.prediction_margin(0, 0.975)], [tolerance, prediction_97_5], 3e-4)
    close(line.prediction_margin(0, 0.95), prediction, 0.007)


def test_ten_tests_support_the_class_below_their_tolerance_limit(tmp_path):
    # log10 C has a mean of 12.5 and a deviation of 0.2, so the limit is (10^(12.5 - 2.104 × 0.2)/2e6)^(1/3) = 84.3.
    stress, errors = np.geomspace(100, 250, 10), np.tile([1.0, -1], 5)
    cycles = 10 ** (12.5 + 0.2 * errors / errors.std(ddof=1)) / stress**3
    rows = "".join(f"{s},{n}\n" for s, n in zip(stress, cycles, strict=True))
    path = write(tmp_path / "tests.csv", "stress_range,cycles\n" + rows)
    for slope in (None, 3):
        printed = yaml.safe_load(sn_curves(path, slope, "si")[0])["all tests"]
        close(printed["characteristic_strength"].removesuffix("MPa"), 84.3, 1e-3)
        assert printed["fat_class"] == 80
        assert "prediction limit" in printed["lower_curve"]


def test_tests_on_an_exact_line_have_no_scatter_even_with_a_runout():
    stress = np.array([200.0, 150, 100, 50])
    fit = fit_sn(SnTests(stress, np.minimum(2e6 * (100 / stress) ** 3, 1e7), stress < 60))
    close([fit.slope, fit.mean_strength, fit.lower_strength], [3, 100, 100], 1e-9)


def fitted_over_true_life(life_dependent, stop=np.inf):
    """The median at 1e7 reversals, from ten tests with a scatter of 0.25."""
    rng, true, ratios = np.random.default_rng(0), np.geomspace(1e3, 1e6, 10), []
    elastic, plastic = (lambda life: 900 / 2e5 * life**-0.1), (lambda life: 0.5 * life**-0.6)
    for _ in range(300):
        lives = true * 10 ** rng.normal(0, 0.25, 10)
        tests = StrainTests(2e5 * elastic(true), elastic(true), plastic(true), np.minimum(lives, stop), lives > stop)
        ratios.append(10 ** fit_strain_life(tests, life_dependent).log_reversals(elastic(1e7) + plastic(1e7)) / 1e7)
    return np.median(ratios)


def test_with_life_dependent_a_long_life_is_not_overrated():
    close([fitted_over_true_life(True), fitted_over_true_life(True, stop=5e5)], 1, 0.1)
    assert fitted_over_true_life(False) > 1.25


def test_both_fits_write_a_plot(tmp_path):
    sn_curves(DATA / "selby_tests.csv", None, "us", tmp_path / "sn.svg")
    strain_life_material(DATA / "mattos_table_3.csv", None, "A36", "si", plot=tmp_path / "strain.svg")
    assert all(word in (tmp_path / "sn.svg").read_text("utf-8") for word in ("as welded", "Run-out", "Lower curve"))
    assert "97.7 % survive" in (tmp_path / "strain.svg").read_text("utf-8")
    with pytest.raises(StudyError, match="must end in"):
        sn_curves(DATA / "selby_tests.csv", None, "us", tmp_path / "tests.csv")
