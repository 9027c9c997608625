"""Start Snakemake on a study, with its working directory in the results' folder."""

from __future__ import annotations

import hashlib
import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from ..errors import RunError, StudyError
from ..store.files import digest, package_folder, read_json, write_json
from .layout import WORK, Folder, Run, work_file

if TYPE_CHECKING:
    from ..study.study import Study

CASES_PER_SHARD = 2_000  # a job costs as much to start as many more cases than this
SECONDS_PER_CLUSTER_JOB = 300
CASES_PER_CLUSTER_JOB = 500_000
MOST_CLUSTER_JOBS = 200
_HELD: list[IO[str]] = []


@dataclass(frozen=True)
class Finished:
    run: dict[str, Any]
    summary: dict[str, Any]
    up_to_date: bool  # no job had to run


def _lock(folder: Folder) -> IO[str]:
    """The system frees this lock when its holders end, however they end, so none is ever left behind."""
    try:
        folder.work.mkdir(parents=True, exist_ok=True)
        file = (folder.work / "lock").open("a")
    except OSError as error:
        raise StudyError(f"{folder.out}: the results cannot be written there: {error.strerror}") from error
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            file.close()
            raise StudyError(
                f"{folder.out}: another run is using this folder; wait for it, or choose another --out"
            ) from None
        except OSError:
            pass  # some cluster file systems have no locks
    return file


def hold_folder(run: Run) -> None:
    """For a run that Snakemake started by itself."""
    if "prepared" not in run.config:
        _HELD.append(_lock(run.folder))
        shutil.rmtree(run.folder.progress, ignore_errors=True)


def show_refusal(run: Run) -> None:
    with suppress(OSError):
        log = (run.folder.logs / "plan.log").read_text(encoding="utf-8")
        if log.startswith("The study was refused"):
            print(log, file=sys.stderr)


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _identity(source: Any) -> tuple[str, Study | None]:
    """A file is known by its path, and its record says whether it changed. A study in memory is known by content."""
    if not isinstance(source, Mapping):
        return digest(["file", os.path.realpath(source)]), None
    from ..study.reader import read_study

    study = read_study(source)
    return digest(
        [[key, hashlib.sha256(values.tobytes()).hexdigest()] for key, values in study.to_arrays().items()]
    ), study


def _shards(study: Study, cores: int, on_cluster: bool) -> dict[str, int]:
    from .plan import list_tasks, seconds_for

    tasks = list_tasks(study)
    solves, lives = cores, min(cores, len(study) // CASES_PER_SHARD + 1)
    if on_cluster:
        solves, lives = (
            int(sum(map(seconds_for, tasks)) / SECONDS_PER_CLUSTER_JOB) + 1,
            len(study) // CASES_PER_CLUSTER_JOB + 1,
        )
    return {"shards": max(min(solves, len(tasks), MOST_CLUSTER_JOBS), 1), "live_shards": min(lives, MOST_CLUSTER_JOBS)}


def _profile(name: str) -> str:
    shipped = package_folder("weldlife") / "profiles" / name
    if Path(name).exists() or not (shipped / "config.yaml").is_file():
        return str(Path(name).resolve()) if Path(name).exists() else name
    try:
        package_folder(f"snakemake_executor_plugin_{name.replace('-', '_')}")
    except AssertionError:
        raise StudyError(f"--profile {name} needs its plugin: pip install snakemake-executor-plugin-{name}") from None
    return str(shipped)


@contextmanager
def _snakemake(folder: Folder, arguments: list[str], lock: IO[str], verbose: bool) -> Iterator[subprocess.Popen]:
    cache = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"), "weldlife")  # noqa: PTH111
    cache = Path(os.environ.get("WELDLIFE_CACHE") or os.environ.get("NUMBA_CACHE_DIR") or cache).absolute()
    # Snakemake's and matplotlib's own files stay in the results' folder.
    scratch = folder.work.resolve() / "cache"
    # glibc would hand each factorisation's memory back to the system, and fault it in again for the next.
    environment = {"MALLOC_MMAP_THRESHOLD_": str(2**25), "MALLOC_TRIM_THRESHOLD_": str(2**27), **os.environ} | {
        "WELDLIFE_CACHE": str(cache),
        "XDG_CACHE_HOME": str(scratch),
        "MPLCONFIGDIR": str(scratch),
    }
    if paths := os.environ.get("PYTHONPATH"):
        environment["PYTHONPATH"] = os.pathsep.join(str(Path(path).absolute()) for path in paths.split(os.pathsep))
    snakefile = package_folder("weldlife") / "Snakefile"
    command = [
        sys.executable,
        "-P",
        "-m",
        "weldlife.pipeline.lean",
        "snakemake",
        "--snakefile",
        str(snakefile),
        "--configfile",
        f"{WORK}/request.json",
        *arguments,
    ]
    folder.logs.mkdir(exist_ok=True)
    with (folder.logs / "snakemake.log").open("w") as log:
        output = None if verbose else log
        inherited = [] if sys.platform == "win32" else [lock.fileno()]
        process = subprocess.Popen(
            command,
            cwd=folder.out,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            pass_fds=inherited,
        )
        try:
            yield process
        finally:
            if process.poll() is None:
                process.send_signal(signal.SIGINT)
                with suppress(subprocess.TimeoutExpired):
                    process.wait(10)
                process.kill()


def _failure(folder: Folder) -> RunError:
    reason, where = "", folder.logs / "snakemake.log"
    logs = sorted(folder.logs.glob("*.log"), key=lambda path: (path == where, -path.stat().st_mtime))
    for path in logs:
        lines = [line.strip() for line in path.read_text(encoding="utf-8", errors="replace").splitlines()]
        errors = [i for i, line in enumerate(lines) if "Error" in line or "error:" in line or "was refused" in line]
        if errors and path.stat().st_mtime >= (folder.work / "request.json").stat().st_mtime:
            reason, where = ": " + " ".join(lines[errors[-1] : errors[-1] + 3]), path
            break
    return RunError(
        f"the run did not finish{reason}\nSee {where}. The same command carries on from the geometries already solved."
    )


def launch(
    source: Any,
    out: Path,
    cores: int | None = None,
    profile: str | None = None,
    extra: Sequence[str] = (),
    verbose: bool = False,
    watch: Callable[[Folder], None] | None = None,
) -> Finished | None:
    """Run the pipeline. None if Snakemake's arguments made it do something else, such as a dry run."""
    if cores is not None and cores < 1:
        raise StudyError(f"cores: {cores} must be 1 or more")
    folder, cores = Folder(out), cores or usable_cores()
    identity, study = _identity(source)
    record = folder.current_record(identity)
    if record and (
        read_json(out / "run.json", {}).get("geometries_lost")
        or not Path(work_file(folder, record["stamp"], "plan")).is_file()
    ):
        record = None  # a geometry that crashed or hung gets another try
    if record is None and study is None:
        from ..study.reader import read_study

        study = read_study(source)
    folder.refuse_to_overwrite(record["inputs"] if record else study.inputs if study else {})
    arguments = [
        "--nolock",
        "--drop-metadata",
        "--rerun-incomplete",
        "--rerun-triggers",
        "mtime",
        "--scheduler",
        "greedy",
    ]
    arguments += ["--profile", _profile(profile), "--local-cores", str(cores)] if profile else []
    arguments += (
        ["--cores", str(cores)]
        if not profile or not (package_folder("weldlife") / "profiles" / profile).is_dir()
        else []
    )
    request: dict[str, Any] = {
        "out": ".",
        "prepared": identity,
        "report": record["report"] if record else bool(study and study.report),
    }
    if record is None:
        assert study
        request |= _shards(study, cores, bool(profile))

    with _lock(folder) as lock:
        try:
            if record is None:
                from .plan import save_study

                assert study
                folder.record.unlink(missing_ok=True)
                save_study(study, folder.prepared)
            elif not folder.is_intact():
                for kind in ("summary", "published"):
                    Path(work_file(folder, record["stamp"], kind)).unlink(missing_ok=True)
            up_to_date = bool(record and Path(work_file(folder, record["stamp"], "published")).exists()) and not extra
            shutil.rmtree(folder.progress, ignore_errors=True)
            write_json(folder.work / "request.json", request)
            with _snakemake(folder, [*arguments, *extra], lock, verbose) as process:
                while process.poll() is None:
                    with suppress(subprocess.TimeoutExpired):
                        process.wait(0.2)
                    if watch:
                        watch(folder)
        except OSError as error:
            raise RunError(f"the run did not finish: {error}") from error
        if process.returncode:
            failure = _failure(folder)
            folder.record.unlink(missing_ok=True)  # a damaged work file may be the cause, so none is trusted
            raise failure
        record = read_json(folder.record)
        if not record or not Path(work_file(folder, record["stamp"], "published")).exists():
            return None
        return Finished(
            read_json(out / "run.json"), read_json(Path(work_file(folder, record["stamp"], "summary"))), up_to_date
        )
