"""Which profile --profile finds, and what becomes of --cores."""

import pytest

import weldlife
from helpers import cli, small_study, write
from weldlife.pipeline.profiles import find_profile


@pytest.fixture(autouse=True)
def empty_folders(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "settings"))


def test_an_absolute_profile_keeps_the_cores_and_a_local_one_uses_them(tmp_path):
    profile = write(tmp_path / "mine" / "config.yaml", "printshellcmds: true\n").parent
    done = cli("run", small_study(tmp_path), "--profile", profile, "--cores", 2)
    assert done.returncode == 0, done.stderr
    log = (tmp_path / "results" / "logs" / "snakemake.log").read_text()
    assert "Provided cores: 2" in log and "weldlife.pipeline.jobs solve" in log
    assert (tmp_path / "results" / "logs" / "solve_1.log").is_file()


@pytest.mark.parametrize("place", ["slurm", "settings/snakemake/slurm"])
def test_a_users_own_slurm_wins_over_ours(tmp_path, place):
    write(tmp_path / place / "config.yaml", "executor: slurm\njobs: 7\n")
    found = find_profile("slurm")
    assert found.path == tmp_path / place and found.on_cluster([])
    assert found.arguments(3, 8)[2:] == ["--local-cores", "3", "--cores", "3"]
    assert found.arguments(None, 8)[2:] == ["--local-cores", "8"]


def test_a_folder_that_is_no_profile_does_not_hide_ours(tmp_path):
    write(tmp_path / "slurm" / "job-1.out", "")
    assert find_profile("slurm").is_ours and "--cores" not in find_profile("slurm").arguments(3, 8)


def test_an_unknown_profile_is_refused():
    with pytest.raises(weldlife.StudyError, match=r"--profile slrum: .* cluster-generic and slurm"):
        find_profile("slrum")
