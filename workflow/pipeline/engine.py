"""Snakemake in a process of its own: `python -m weldlife.pipeline.engine`.

It loads while the study is being read, and then takes its folder and its arguments from its standard input.
"""

from __future__ import annotations

import gc
import json
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from .processes import child_environment, python_command, send_output_to

SECONDS_TO_CANCEL = 10  # Snakemake withdraws its jobs from a cluster's queue in this time


class Engine:
    def __init__(self, verbose: bool) -> None:
        self.verbose = verbose
        output = None if verbose else subprocess.DEVNULL
        self.process = subprocess.Popen(
            python_command("weldlife.pipeline.engine"),
            env=child_environment(),
            stdin=subprocess.PIPE,
            stdout=output,
            stderr=output,
        )

    def start(self, folder: Path, scratch: Path, log: Path, arguments: Sequence[str]) -> None:
        assert self.process.stdin
        log.parent.mkdir(exist_ok=True)
        log.write_bytes(b"")
        order = {"folder": folder.resolve(), "scratch": scratch.resolve(), "arguments": list(arguments)}
        order["log"] = None if self.verbose else log.resolve()
        with self.process.stdin as pipe:
            pipe.write(json.dumps(order, default=str).encode())

    def has_ended(self, within: float) -> bool:
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(within)
        return self.process.returncode is not None

    def close(self) -> None:
        """End it and its jobs, if they still run."""
        assert self.process.stdin
        if self.process.poll() is None:
            import psutil

            jobs = []
            with suppress(psutil.Error):
                jobs = psutil.Process(self.process.pid).children(recursive=True)
            # Windows cannot send Ctrl-C to one process. Any job may be killed at any moment, so none is asked.
            if self.process.stdin.closed and sys.platform != "win32":
                self.process.send_signal(signal.SIGINT)
                self.has_ended(SECONDS_TO_CANCEL)
            self.process.kill()
            for job in jobs:
                with suppress(psutil.Error):
                    job.kill()
            self.process.wait()
        self.process.stdin.close()


def main() -> None:
    gc.set_threshold(100_000)
    from snakemake.cli import main as snakemake

    if not (text := sys.stdin.buffer.read()):
        return
    order = json.loads(text)
    os.chdir(order["folder"])
    os.environ["XDG_CACHE_HOME"] = order["scratch"]  # Snakemake's own files stay in the results' folder
    if order["log"]:
        send_output_to(Path(order["log"]))
    sys.argv = ["snakemake", *order["arguments"]]
    try:
        snakemake()
    finally:
        for thread in threading.enumerate():
            if isinstance(thread, threading.Timer):  # the scheduler's would hold the process for up to a second
                thread.cancel()
        gc.freeze()  # or the way out would search all the libraries for garbage


if __name__ == "__main__":
    main()
