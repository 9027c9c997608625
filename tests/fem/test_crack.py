import numpy as np
import pytest

from helpers import close, reference, shape_of
from weldlife.fem.crack import solve_crack
from weldlife.fem.joints.butt import DoubleVButt
from weldlife.fem.joints.hole import Hole
from weldlife.fem.notch import solve_toes


def factors(shape, depths):
    section = shape.section()
    notch = solve_toes([section], 0.005)[0]
    crack = solve_crack(section, section.toes[0], notch.mouth, notch.toe_radius)
    assert crack.depth[0] <= 1.001e-3 * section.thickness
    return np.column_stack([np.interp(np.log(depths), np.log(crack.depth), each) for each in crack.factors.T])


@pytest.mark.parametrize("joint", ["double_v_butt", "t_fillet", "cruciform"])
def test_y_matches_the_j_integral(joint):
    rows = reference("crack_factors").query("joint == @joint")
    close(
        factors(shape_of(rows.iloc[0]), rows["depth_mm"])[:, :2],
        rows[["expected_y_membrane", "expected_y_bending"]],
        0.02,
    )


def test_a_plain_strip_matches_the_handbook_polynomials():
    x = np.array([0.001, 0.01, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5])
    tension = np.polyval([30.382, -21.71, 10.55, -0.231, 1.122], x)
    bending = np.polyval([14.0, -13.08, 7.33, -1.40, 1.122], x)
    strip = DoubleVButt(thickness=10, toe_radius=1, flank_angle=0, edge_angle=90)
    # By superposition, pressure on the crack's faces is the same as tension.
    close(factors(strip, 10 * x), np.column_stack([tension, bending, tension]), 0.01)


def test_two_cracks_at_a_hole_match_the_fit_to_bowie():
    a = np.array([0.1, 0.2, 0.5, 1, 2])
    close(factors(Hole(plate_width=200, hole_width=2, hole_height=2), a)[:, 0], 0.9439 + 0.6865 / (0.2772 + a), 0.04)
