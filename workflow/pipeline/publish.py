"""Put the staged tables in place. `run.json` goes first and comes last, so that it marks a finished set."""

from __future__ import annotations

import os
import shutil
from contextlib import suppress
from pathlib import Path

from ..store.files import read_json, replacing, write_json
from .layout import TABLES, Folder


def _link(source: str | Path, target: str | Path) -> None:
    try:
        os.link(source, target)
    except OSError:
        shutil.copyfile(source, target)


def _clear_retired(folder: Folder, retired: Path, owned: set[str]) -> None:
    """Delete the previous life table, and hand back whatever else a user kept in its folder."""
    for parent, folders, files in os.walk(retired, topdown=False):
        for path in (Path(parent, name) for name in (*files, *folders)):
            name = Path("lives", path.relative_to(retired))
            if name.as_posix() in owned:
                path.unlink()
            elif path.is_symlink() or (path.exists() and not path.is_dir()):
                (folder.out / name).parent.mkdir(parents=True, exist_ok=True)
                path.rename(folder.out / name)
        Path(parent).rmdir()


def publish(folder: Folder) -> None:
    out, staging, retired, incoming = folder.out, folder.staging, folder.work / "retired", folder.work / "incoming"
    run = read_json(staging / "run.json")
    before, now = folder.owned(), {*run["files"], "run.json", *(["report.html"] if run["report"] else [])}
    write_json(folder.work / "owned.json", sorted(before | now))
    _clear_retired(folder, retired, before)
    shutil.rmtree(incoming, ignore_errors=True)
    shutil.copytree(staging / "lives", incoming, copy_function=_link)

    for name in ("run.json", "report.html", *TABLES):
        if name in before:
            (out / name).unlink(missing_ok=True)
    with suppress(FileNotFoundError):
        (out / "lives").rename(retired)
    incoming.rename(out / "lives")
    _clear_retired(folder, retired, before)
    for name in (*TABLES, "run.json"):
        if name in now:
            with replacing(out / name) as temporary:
                _link(staging / name, temporary)
    for name in ("run.json", *TABLES):  # Snakemake takes a file that is older than its input for out of date
        if name in now:
            os.utime(out / name)
    write_json(folder.work / "owned.json", sorted(now))
    shutil.rmtree(folder.progress, ignore_errors=True)
