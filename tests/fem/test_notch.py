from dataclasses import replace

import numpy as np
import pytest

from helpers import WELD, close, one, reference, shape_of, varied
from weldlife import evaluate
from weldlife.fem.curves import polyline
from weldlife.fem.joints.butt import DoubleVButt, SingleVButt
from weldlife.fem.joints.fillet import Cruciform, TFillet
from weldlife.fem.joints.hole import Hole
from weldlife.fem.mesh import mesh_section
from weldlife.fem.notch import solve_section, solve_toes
from weldlife.fem.section import GeometryError, Section, Toe

BUTT = DoubleVButt(thickness=20, toe_radius=0.4, flank_angle=60, edge_angle=90)
FILLET = {"thickness": 20, "attachment_thickness": 20, "leg_length": 14}


@pytest.mark.parametrize("row", reference("kt").to_dict("records"), ids=lambda row: row["joint"])
def test_kt_matches_the_reference(row):
    notch = solve_toes(shape_of(row).sections(), 0.005)[0]
    close(notch.kt, [row["expected_kt_membrane"], row["expected_kt_bending"]], 0.005)
    assert 0 < notch.kt_error <= 0.005


def test_worst_radius_matches_the_reference():
    table = evaluate(reference("worst_radius").assign(stress_intensity="weight_function"))
    close(table["kf_membrane"], table["expected_kf_membrane"], 0.005)
    close(table["toe_radius_mm"], table["expected_toe_radius_mm"], 0.15)


@pytest.mark.parametrize("rule", ["peterson", "neuber"])
def test_no_radius_is_worse_than_the_worst(rule):
    case = WELD | {"notch_factor": rule}
    worst = one(case | {"toe_radius": "worst_case"})
    others = varied(case, "toe_radius", worst["toe_radius_mm"] * np.array([0.3, 0.6, 1.6, 3]))
    assert (others["kf_membrane"] < worst["kf_membrane"]).all()


def test_kt_does_not_depend_on_size():
    large = replace(BUTT, thickness=740, toe_radius=14.8)
    close(solve_toes(large.sections(), 0.005)[0].kt, solve_toes(BUTT.sections(), 0.005)[0].kt, 0.002)


def test_both_forms_of_a_bead_are_one_shape():
    # Mattos and Lawrence, Eq. 28 and 29; a single V is twice as wide.
    for joint, width in ((DoubleVButt, 20), (SingleVButt, 40)):
        by_angles = joint(thickness=20, toe_radius=1, flank_angle=60, edge_angle=90)
        close(by_angles.bead(), [width * np.tan(np.pi / 6) / 2, width], 1e-12)


def test_a_plain_plate_has_the_stress_of_a_beam():
    notch = solve_toes(replace(BUTT, flank_angle=0).sections(), 0.005)[0]
    np.testing.assert_allclose(notch.path_stress, np.column_stack([notch.depth**0, 1 - notch.depth / 10]), atol=1e-8)
    np.testing.assert_allclose(notch.polynomials.T, [[1, 0, 0, 0, 0], [1, -2, 0, 0, 0]], atol=1e-6)


def test_the_crack_path_carries_the_load():
    notch = solve_toes(BUTT.sections(), 0.005)[0]
    upper = np.linspace(0, 10, 20_001)
    membrane, bending = (np.interp(upper, notch.depth, each) for each in notch.path_stress.T)
    close([np.trapezoid(membrane, upper), np.trapezoid(bending * (10 - upper), upper)], [10, 100 / 3], 0.01)


def test_a_tighter_tolerance_refines_the_mesh_and_an_unreachable_one_fails():
    loose, tight = (solve_toes(BUTT.sections(), tolerance)[0] for tolerance in (0.005, 1e-4))
    assert tight.elements > loose.elements
    assert tight.kt_error <= 1e-4 < loose.kt_error
    with pytest.raises(GeometryError, match="did not converge"):
        solve_toes(BUTT.sections(), 1e-9)[0]


@pytest.mark.parametrize("seed", range(8))
def test_a_much_finer_mesh_hardly_moves_kt(seed):
    rng = np.random.default_rng(seed)
    size = {"thickness": 10, "toe_radius": 10 ** rng.uniform(-2, 0.7), "flank_angle": rng.uniform(5, 85)}
    size["undercut_depth"] = rng.choice([0, 0.2])
    joint = (DoubleVButt, SingleVButt, TFillet, Cruciform)[seed % 4]
    shape = joint(**size, **({"edge_angle": 80} if seed % 4 < 2 else {"attachment_thickness": 8, "leg_length": 7}))
    close(solve_toes(shape.sections(), 0.005)[0].kt, solve_section(shape.section(), 3).peaks[0].kt, 0.005)


def test_a_deep_narrow_undercut_approaches_an_edge_notch():
    # A semicircular notch in a half plane has K_t = 3.065 (Peterson's Stress Concentration Factors).
    groove = SingleVButt(thickness=500, toe_radius=1, flank_angle=0, edge_angle=90, undercut_depth=1)
    close(solve_toes(groove.sections(), 0.005)[0].kt[0], 3.065, 0.005)


def test_an_outline_that_crosses_itself_never_reaches_the_mesher():
    surface = tuple(polyline(0, 4, 4 + 2j, 2 - 1j, 9))
    with pytest.raises(GeometryError, match="crosses itself"):
        solve_section(Section(5, surface, (Toe(0, 4, 45),)))


def test_undercut_raises_kt():
    assert varied(WELD, "undercut_depth", [0, 0.1, 0.4, 1])["kt_membrane"].is_monotonic_increasing


@pytest.mark.parametrize(
    ("shape", "reason"),
    [
        (TFillet(**FILLET, toe_radius=60), "does not fit"),
        (TFillet(**FILLET, toe_radius=1, attachment_height=5), "above an attachment"),
        (DoubleVButt(thickness=10, toe_radius=1, bead_height=6, bead_width=8), "overhangs"),
        (replace(BUTT, undercut_depth=9), "under a fifth"),
    ],
)
def test_an_impossible_shape_says_why(shape, reason):
    with pytest.raises(GeometryError, match=reason):
        shape.section()


def test_a_mesh_does_not_depend_on_the_one_before_it():
    sections = [Hole(plate_width=width, hole_width=4, hole_height=4).section() for width in (7, 9, 16, 25, 33)]
    forth = [mesh_section(section).mesh.doflocs.tobytes() for section in sections]
    back = [mesh_section(section).mesh.doflocs.tobytes() for section in sections[::-1]]
    assert forth == back[::-1]
