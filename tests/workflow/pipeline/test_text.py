"""Users' text stays text, through odd folders and back through lives.csv."""

import csv

import pandas as pd

import weldlife
from helpers import EXAMPLES, NOTCH, WELD, cli, close, write, write_signal

NAMES = ["=1+1", "+A", "-3", "@x", "007", "'=quoted", 'say "hi", ok', "溶接", "$(touch owned)", "1e5", "NA"]


def test_lives_csv_is_a_study_with_the_same_names_and_lives(tmp_path):
    folder = tmp_path / """it's a "{folder}" é $HOME"""
    write_signal(folder / "loads" / "h.txt", [0, 150, 30, 220, -40])
    bead = {"flank_angle": None, "edge_angle": None, "bead_height": 2, "bead_width": 18}
    kinds = [
        WELD | {"toe_radius": "worst_case", "residual_stress": "yield", "initial_crack": "minimum_life"},
        WELD | bead | {"offset": 0.5, "material_paris_m": 3.2, "material_paris_c": 2e-13},
        NOTCH | {"stress_range": None, "history": "loads/h.txt", "history_scale": 1.1},
        {"joint": "stress_path", "stress_path": str(EXAMPLES / "path.csv"), "thickness": 20, "toe_radius": 1},
        {"joint": "profile", "profile": str(EXAMPLES / "scan.csv"), "thickness": 12, "stress_intensity": "polynomial"},
        {"joint": "hole", "plate_width": 50, "hole_width": 10, "stress_range": 150},
    ]
    cases = [case | {"name": name} for name, case in zip(NAMES, kinds + [NOTCH] * 5, strict=True)]
    study = {"defaults": {"material": "A36", "stress_range": 170}, "cases": cases, "report": False}
    done = cli("run", write(folder / "my study.yaml", study), "--out", folder / "{out} 1", cwd=tmp_path)
    assert done.returncode == 0, done.stderr

    table, again = weldlife.load(folder / "{out} 1"), weldlife.evaluate(folder / "{out} 1" / "lives.csv")
    assert table["name"].tolist() == again["name"].tolist() == NAMES
    close(again["total_cycles"], table["total_cycles"], 1e-9)
    with (folder / "{out} 1" / "lives.csv").open(encoding="utf-8-sig") as file:
        assert not any(row["name"].startswith(("=", "+", "-", "@")) for row in csv.DictReader(file))
    assert list(tmp_path.iterdir()) == [folder] and not list(folder.rglob("owned"))


def test_a_material_stays_within_its_partition(tmp_path):
    names = ["../x", "a/b=c", "50%25", "4340"]
    materials = {name: {"base": "A36"} for name in names}
    study = {"defaults": NOTCH, "materials": materials, "sweep": {"material": names}, "report": False}
    assert weldlife.run(study, tmp_path)["material"].tolist() == names
    assert len(list(tmp_path.glob("lives/joint=notch/material=*/*.parquet"))) == len(names)
    assert set(pd.read_parquet(tmp_path / "lives")["material"]) == set(names)
