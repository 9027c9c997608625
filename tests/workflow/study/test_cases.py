"""Defaults, cases, sweeps and units. Expected values follow from the definitions of the inch and the kip."""

import numpy as np
import pandas as pd
import pytest

import weldlife
from helpers import NOTCH, WELD, close, one, refusal, write

KSI = 6.894757293168361


def test_a_sweep_overrides_the_case_which_overrides_the_defaults():
    table = weldlife.evaluate(
        {
            "defaults": NOTCH | {"stress_ratio": 0.1},
            "cases": [{"name": "a", "kf": 3, "stress_range": 1}, {"name": "b", "kf": None, "stress_ratio": -1}],
            "sweep": {"stress_range": [100, 200]},
        }
    )
    assert table[["name", "kf", "stress_ratio", "stress_range_mpa"]].values.tolist() == [
        ["a_1", 3, 0.1, 100],
        ["a_2", 3, 0.1, 200],
        ["b_1", 2.2, -1, 100],
        ["b_2", 2.2, -1, 200],
    ]


@pytest.mark.parametrize(("log", "expected"), [(False, [100, 250, 400]), (True, [100, 200, 400])])
def test_steps_are_even_or_geometric(log, expected):
    sweep = {"stress_range": {"from": 100, "to": "0.4 GPa", "steps": 3, "log": log}}
    assert weldlife.evaluate({"defaults": NOTCH, "sweep": sweep})["stress_range_mpa"].tolist() == expected


def test_us_units_give_the_si_result():
    si = WELD | {"thickness": 12.7, "toe_radius": 0.508, "stress_range": 25 * KSI, "residual_stress": 10 * KSI}
    us = WELD | {"thickness": 0.5, "toe_radius": 0.02, "stress_range": 25, "residual_stress": 10}
    si_row, us_row = one(si | {"initial_crack": 0.127}), one(us | {"initial_crack": 0.005}, units="us")
    assert si_row["geometry_id"] == us_row["geometry_id"]
    close(
        us_row[["initiation_cycles", "propagation_cycles"]], si_row[["initiation_cycles", "propagation_cycles"]], 1e-9
    )


@pytest.mark.parametrize(
    ("given", "column", "expected"),
    [
        ({"thickness_in": 0.5}, "thickness_mm", 12.7),
        ({"Thickness (mm)": 12}, "thickness_mm", 12),
        ({"thickness": "3/8 in"}, "thickness_mm", 9.525),
        ({"thickness": '1 1/4"'}, "thickness_mm", 31.75),
        ({"thickness_mm": "2 cm"}, "thickness_mm", 20),
        ({"stress range [ksi]": 20}, "stress_range_mpa", 20 * KSI),
        ({"stress_range": "150 N/mm²"}, "stress_range_mpa", 150),
        ({"Residual stress in ksi": 10}, "residual_stress_mpa", 10 * KSI),
        ({"Stress ratio (R)": 0.5}, "stress_ratio", 0.5),
        ({"stress_amplitude": 60}, "stress_range_mpa", 120),
        ({"max_stress": 200, "stress_ratio": 0.25}, "stress_range_mpa", 150),
        ({"max_stress": -20, "stress_ratio": 10}, "stress_range_mpa", 180),
        ({"distortion_angle": "0.5°", "span": 400, "thickness": 10}, "distortion_angle_deg", 0.5),
        ({"distortion_angle": "0.5 deg", "span": 400, "thickness": 10}, "distortion_angle_deg", 0.5),
        ({"distortion_angle_rad": 0.01, "span": 400, "thickness": 10}, "distortion_angle_deg", np.degrees(0.01)),
    ],
)
def test_a_unit_may_stand_in_a_name_or_in_a_value(given, column, expected):
    close(weldlife.evaluate({"defaults": NOTCH, "cases": [given]})[column], expected, 1e-12)


def test_a_bead_by_its_size_sets_aside_the_default_angles():
    height = 20 * np.tan(np.radians(30)) / 2
    table = weldlife.evaluate(
        {"defaults": WELD, "cases": [{"name": "angles"}, {"bead_height": height, "bead_width": 20}]}
    )
    close(table["kt_membrane"][1], table["kt_membrane"][0], 1e-3)
    assert table["flank_angle_deg"].isna().tolist() == [False, True]


def test_a_range_of_zero_sets_aside_a_default_amplitude_but_not_a_history(tmp_path):
    unloaded, bent = NOTCH | {"stress_range": None}, [{"stress_range": 0, "bending_range": 200}]
    table = weldlife.evaluate({"defaults": unloaded | {"stress_amplitude": 90}, "cases": bent})
    assert table["total_cycles"][0] == one(NOTCH)["total_cycles"]
    recorded = unloaded | {"history": str(write(tmp_path / "h.txt", "0\n200\n"))}
    assert "cannot be added to a history" in refusal({"defaults": recorded, "cases": bent})
    assert weldlife.evaluate({"defaults": NOTCH | bent[0], "cases": [recorded]})["total_repeats"][0] > 0


def test_the_index_of_a_frame_may_hold_fields():
    frame = pd.DataFrame([NOTCH | {"Name": "a", "residual_stress": 100}]).set_index(["Name", "residual_stress"])
    assert weldlife.evaluate(frame)[["name", "residual_stress_mpa"]].values.tolist() == [["a", 100]]


def test_a_column_named_like_a_constant_is_carried_with_a_warning():
    with pytest.warns(UserWarning, match="paris_m changes no material"):
        assert one(NOTCH | {"paris_m": 4})["paris_m"] == 4


def test_an_edited_material_in_the_results_holds_for_both_stages():
    edited = weldlife.evaluate(weldlife.evaluate([WELD]).assign(material="HY-130"))
    assert edited["propagation_cycles"][0] == one(WELD | {"material": "HY-130"})["propagation_cycles"]


def test_other_columns_are_carried_and_result_columns_are_dropped():
    table = weldlife.evaluate(pd.DataFrame([NOTCH | {"batch": "007", "total_cycles": 1, "measured_total_cycles": 1e5}]))
    row = table.iloc[0]
    assert (row["batch"], row["total_cycles"]) == ("007", one(NOTCH)["total_cycles"])
    close(row["total_over_measured"], row["total_cycles"] / 1e5, 1e-12)
    assert "batch" in table.attrs["notes"][0]


def test_evaluate_takes_its_own_result():
    table = weldlife.evaluate([WELD | {"residual_stress": "yield"}, NOTCH, WELD | {"initial_crack": "minimum_life"}])
    close(weldlife.evaluate(table)["total_cycles"], table["total_cycles"], 1e-9)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"thickness": -5}, "thickness: '-5' must be positive"),
        ({"thickness": 0.012}, "metres?"),
        ({"stress_range": 1.5e8}, "pascals?"),
        ({"stress_ratio": 1}, "leaves no range"),
        ({"thickness": "12 MPa"}, "is a unit of stress, not of length"),
        ({"thickness": "thick"}, "is not a number"),
        ({"thickness": "1,250"}, "ambiguous"),
        ({"thickness": None}, "thickness: is missing"),
        ({"material": "A63"}, "did you mean 'A36'"),
        ({"joint": "double_v"}, "did you mean 'double_v_butt'"),
        ({"stres_ratio": 0.1}, "did you mean 'stress_ratio'"),
        ({"R": 0.1}, "did you mean 'stress_ratio'"),
        ({"Minimum stress (MPa)": 20}, "did you mean 'stress_ratio'"),
        ({"Initial crack depth (mm)": 1}, "did you mean 'initial_crack'"),
        ({"units": "us"}, "units go in the study"),
        ({"initial_crack": 1, "initial_crack_rule": "minimum_life"}, "is a depth, but"),
        ({"thickness_mm": 20}, "duplicate"),
        ({"bead_height": 2, "bead_width": 20}, "two forms of one thing"),
        ({"stress_amplitude": 85}, "two forms of one thing"),
        ({"distortion_angle": 1}, "span: is missing"),
        ({"notch_factor": "none", "toe_radius": "worst_case"}, "must be a length"),
        ({"kf": 2}, "does not apply to a double_v_butt"),
        ({"material_fatigue_strength_exponent": 0.1}, "sign"),
    ],
)
def test_implausible_input_is_refused_with_its_cause(change, words):
    assert words in refusal([WELD | change])


def test_every_fault_is_listed_with_its_file_row_field_and_value(tmp_path):
    path = write(
        tmp_path / "c.csv", "joint,material,kf,stress_range\nnotch,A36,2,100\nnotch,A99x,2,100\nnotch,A36,0,-7\n"
    )
    faults = refusal(path).splitlines()
    assert len(faults) == 3
    for place in ("row 2 (line 3), material: 'A99x'", "row 3 (line 4), kf: '0'", "row 3 (line 4), stress_range: '-7'"):
        assert any(f"c.csv, {place}" in fault for fault in faults)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("default: {joint: notch}", "line 1, default: unknown key; did you mean 'defaults'"),
        ("defaults:\n  joint: notch\n  thicknes: 3", "line 3, thicknes: unknown key; did you mean 'thickness'"),
        ("defaults:\n  kf: 2\n  kf: 3", "line 3: the key 'kf' is a duplicate"),
        ("cases: absent.csv", "line 1, cases: 'absent.csv' is not a file"),
        ("defaults: !!python/object/apply:os.getcwd []", "is not allowed"),
        ("defaults:\n\tkf: 2", "not tabs"),
        ("sweep: {kf: {from: 1, to: 2}}", "steps: is missing"),
        ("a: " + "[" * 50 + "]" * 50, "nesting"),
        ("", "a study is a mapping"),
    ],
)
def test_a_bad_yaml_study_is_refused_at_its_line(tmp_path, text, words):
    assert words in refusal(write(tmp_path / "study.yaml", text))


def test_yaml_scalars_mean_what_their_field_makes_of_them(tmp_path):
    text = "defaults: {joint: notch, material: 4340, kf: 2, stress_range: 5e2}\ncases: [{name: 007}, {name: no}]"
    table = weldlife.evaluate(write(tmp_path / "study.yaml", text))
    assert table[["name", "material", "stress_range_mpa"]].values.tolist() == [
        ["007", "4340", 500],
        ["no", "4340", 500],
    ]


def test_paths_are_relative_to_the_file_that_names_them(tmp_path):
    write(tmp_path / "tables" / "loads" / "h.txt", "0\n200\n")
    write(tmp_path / "tables" / "c.csv", "joint,material,kf,history\nnotch,A36,2.2,loads\\h.txt\n")
    table = weldlife.evaluate(write(tmp_path / "study.yaml", "cases: tables/c.csv"))
    close(table["total_cycles"], one(NOTCH)["total_cycles"], 1e-6)


def test_a_geometry_that_cannot_be_built_fails_alone():
    table = weldlife.evaluate([WELD, WELD | {"undercut_depth": 9}, NOTCH])
    assert table["status"].tolist() == ["ok", "failed", "ok"]
    assert "undercut" in table["message"][1]
    assert table.filter(like="_cycles").iloc[1].isna().all()
