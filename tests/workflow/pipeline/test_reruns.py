"""Reruns do the least work, and the table does not depend on how it was computed."""

import json
import shutil

import pandas as pd
import pytest

import weldlife
from helpers import DATA, NOTCH, WELD, close, jobs_run, run_record, same_table, small_study, write


def test_a_rerun_solves_only_what_changed(tmp_path):
    out = tmp_path / "out"

    def rerun(radii, **defaults):
        table = weldlife.run(small_study(tmp_path, radii, defaults=WELD | defaults), out, cores=1)
        return table, run_record(out)["geometries_solved"]

    first, solved = rerun((0.4, 0.8, 1.6))
    assert solved == 3
    same_table(rerun((0.4, 0.8, 1.6))[0], first)
    assert jobs_run(out) == set()

    table, solved = rerun((0.4, 0.8, 1.6), stress_range=300, material="HY-80")
    assert solved == 0 and (table["total_cycles"] != first["total_cycles"]).all()
    assert [path.name for path in (out / "lives").glob("*/*")] == ["material=HY-80"]

    table, solved = rerun((0.4, 0.9))
    assert solved == 1
    for names in (table, pd.read_parquet(out / "lives"), pd.read_csv(out / "lives.csv")):
        assert names["name"].tolist() == ["r0.4", "r0.9"]
    assert pd.read_csv(out / "notches.csv")["toe_radius_mm"].tolist() == [0.4, 0.9]


def test_a_changed_history_file_or_a_lost_result_is_noticed(tmp_path):
    history, out = write(tmp_path / "h.txt", "0\n100\n"), tmp_path / "out"
    study = {"defaults": {"joint": "notch", "kf": 2.2, "material": "A36", "history": "h.txt"}, "report": False}
    weldlife.run(write(tmp_path / "study.yaml", study), out)
    history.write_text("0\n200\n")
    table = weldlife.run(tmp_path / "study.yaml", out)
    close(table["total_cycles"], weldlife.evaluate([NOTCH])["total_cycles"], 1e-6)
    shutil.rmtree(out / "lives")
    with pytest.raises(weldlife.StudyError, match="missing or damaged"):
        weldlife.load(out)
    same_table(weldlife.run(tmp_path / "study.yaml", out), table)


def test_cores_shards_and_evaluate_give_one_table(tmp_path):
    study = {
        "defaults": WELD,
        "cases": [{"toe_radius": "worst_case"}, {"material": "HY-80", "stress_intensity": "cracked_fe"}, NOTCH],
        "scatter": {"samples": 900, "seed": 5, "draw": {"stress_range": {"distribution": "lognormal", "cov": 0.2}}},
        "report": False,
    }
    expected = weldlife.evaluate(study)
    for cores in (1, 2):
        out = tmp_path / str(cores)
        same_table(weldlife.run(study, out, cores), expected)
        assert (out / "logs" / "live_1.log").exists() == (cores == 2)
    for name in ("lives.csv", "notches.csv", "percentiles.csv", "drivers.csv"):
        assert (tmp_path / "1" / name).read_bytes() == (tmp_path / "2" / name).read_bytes()
    plain = pd.read_parquet(out / "lives").sort_values("case_index")
    assert plain["total_cycles"].tolist() == expected["total_cycles"].tolist()
    assert plain["material"].tolist() == expected["material"].tolist()


def test_results_and_a_study_of_format_1_still_open():
    stored, written = weldlife.load(DATA / "format_1" / "results"), pd.read_csv(DATA / "format_1/results/lives.csv")
    assert list(stored) == list(written) and stored["name"].tolist() == written["name"].tolist()
    close(stored["total_cycles"], written["total_cycles"], 1e-12)
    rerun, today = (weldlife.evaluate(DATA / "format_1" / study) for study in ("results/lives.csv", "study.yaml"))
    assert set(stored) <= set(rerun) and set(stored) <= set(today)
    close(rerun["total_cycles"], stored["total_cycles"], 1e-3)
    assert today["toe_condition"].tolist() == ["as_welded"] * 2 + ["flawless"] * 2 and set(today["status"]) == {"ok"}
    close(today["total_cycles"][2:], stored["total_cycles"][2:], 1e-3)  # the notches have no toe


def test_a_run_into_results_of_format_1_replaces_them_all(tmp_path):
    out = shutil.copytree(DATA / "format_1" / "results", tmp_path / "out")
    study = {"cases": [NOTCH], "report": False}
    same_table(weldlife.run(study, out), weldlife.evaluate(study))
    assert [path.parent.name for path in out.glob("lives/*/*/*")] == ["material=A36"]


def test_a_later_format_is_refused(tmp_path):
    out = shutil.copytree(DATA / "format_1" / "results", tmp_path / "out")
    (out / "run.json").write_text(json.dumps(run_record(out) | {"format_version": 99}))
    with pytest.raises(weldlife.StudyError, match="format_version: 99"):
        weldlife.load(out)
