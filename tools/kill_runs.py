"""Kill runs at random moments, and check that each resumes to the same table: `kill_runs.py [KILLS [SEED]]`.

Every other run replaces earlier results. It needs the process groups of Linux or macOS.
"""

from __future__ import annotations

import json
import os
import random
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import pandas as pd
import psutil

import weldlife

WELD = {"joint": "double_v_butt", "material": "A36", "thickness": 20, "flank_angle": 45, "edge_angle": 90}
STUDY = {"defaults": WELD, "sweep": {"toe_radius": [0.3, 0.6, 1.2, 2.4], "stress_range": [150, 200]}, "report": False}
EARLIER = STUDY | {"sweep": {"toe_radius": [0.3], "stress_range": [100]}}


def _kill_a_child(pid: int, chance: random.Random) -> None:
    chance.choice(psutil.Process(pid).children(recursive=True) or [psutil.Process(pid)]).kill()


WAYS: dict[str, Callable[[int, random.Random], None]] = {
    "all killed": lambda pid, _: os.killpg(pid, signal.SIGKILL),
    "Ctrl-C": lambda pid, _: os.killpg(pid, signal.SIGINT),
    "the command alone killed": lambda pid, _: os.kill(pid, signal.SIGKILL),
    "one child killed": _kill_a_child,
}


def start(study: Path, out: Path) -> subprocess.Popen[bytes]:
    command = [sys.executable, "-P", "-m", "weldlife", "run", study, "--out", out, "--cores", "2"]
    return subprocess.Popen(command, start_new_session=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)


def is_alive(group: int) -> bool:
    for process in psutil.process_iter():
        with suppress(psutil.Error, ProcessLookupError):
            if os.getpgid(process.pid) == group and process.status() != psutil.STATUS_ZOMBIE:
                return True
    return False


def finish(study: Path, out: Path) -> pd.DataFrame:
    if start(study, out).wait():
        sys.exit(f"The run into {out} failed")
    return weldlife.load(out)


def kill(study: Path, out: Path, moment: float, way: str, chance: random.Random) -> bool:
    """False if the run had ended by then, or came to no harm."""
    process = start(study, out)
    with suppress(subprocess.TimeoutExpired):
        process.wait(moment)
        return False
    with suppress(psutil.NoSuchProcess):
        WAYS[way](process.pid, chance)
    process.wait()
    while is_alive(process.pid):
        time.sleep(0.1)
    return process.returncode != 0


def what_is_left(out: Path, known: dict[str, pd.DataFrame]) -> str:
    try:
        table = weldlife.load(out)
    except weldlife.StudyError:
        return "no table"
    if table["message"].str.contains("crashed").any():
        return "a table with a crashed geometry"
    names = [name for name, each in known.items() if table.equals(each)]
    return names[0] if names else sys.exit(f"{out} holds a table that no run wrote")


def main(kills: int = 50, seed: int = 0) -> None:
    signal.signal(signal.SIGINT, signal.default_int_handler)  # in the background, runs would inherit deafness to Ctrl-C
    chance, folder = random.Random(seed), Path(tempfile.mkdtemp())  # it stays if a check fails
    study, earlier, whole, out = (folder / name for name in ("study.yaml", "earlier.yaml", "whole", "out"))
    study.write_text(json.dumps(STUDY))
    earlier.write_text(json.dumps(EARLIER))
    known = {"the earlier table": finish(earlier, folder / "earlier")}
    began = time.monotonic()
    known["the new table"] = finish(study, whole)
    seconds, done = time.monotonic() - began, 0
    while done < kills:
        shutil.rmtree(out, ignore_errors=True)
        if done % 2:
            shutil.copytree(folder / "earlier", out)
        share, way = chance.random(), chance.choice(list(WAYS))
        if not kill(study, out, share * seconds, way, chance):
            continue
        left, done = what_is_left(out, known), done + 1
        pd.testing.assert_frame_equal(finish(study, out), known["the new table"], check_exact=True)
        for name in ("lives.csv", "notches.csv"):
            assert (out / name).read_bytes() == (whole / name).read_bytes(), out / name
        print(f"{done}: {way} at {share:.0%} of the run left {left}, and resumed to the same table", flush=True)
    shutil.rmtree(folder)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
