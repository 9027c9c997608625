"""Solve geometries in a child process, so that one that crashes or hangs the mesher fails alone."""

from __future__ import annotations

import multiprocessing
import signal
import sys
from collections.abc import Mapping
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

import numpy as np

from ..assess.solver import Solver
from ..store.solutions import Store


class WorkerLost(Exception):
    """The child died or ran out of time."""


def _serve(
    connection: Connection, parent: Connection, store: Path, files: Mapping[str, np.ndarray], time_limit: float
) -> None:
    parent.close()
    solver = Solver(Store(store), files)
    with suppress(EOFError, KeyboardInterrupt):
        while True:
            task, before = connection.recv(), solver.store.computed
            if hasattr(signal, "alarm"):  # so that a hung child ends even if its parent has been killed
                signal.alarm(int(time_limit) + 10)
            try:
                solver.prepare(**task)
                connection.send(solver.store.computed > before)
            except (OSError, RuntimeError) as error:  # a full disk or a missing library is no fault of the geometry
                connection.send(error)


class Worker:
    def __init__(self, store: Path, files: Mapping[str, np.ndarray], time_limit: float) -> None:
        self.arguments, self.time_limit = (store, files, time_limit), time_limit
        self.process: Any = None

    def _start(self) -> None:
        context: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
        self.connection, theirs = context.Pipe()
        self.process = context.Process(target=_serve, args=(theirs, self.connection, *self.arguments), daemon=True)
        self.process.start()
        theirs.close()

    def solve(self, task: dict[str, Any]) -> bool:
        """Whether anything was missing from the store."""
        if self.process is None:
            self._start()
        try:
            self.connection.send(task)
            reply = self.connection.recv() if self.connection.poll(self.time_limit) else None
            reason = f"the geometry was given up after the time_limit of {self.time_limit:g} s"
        except (EOFError, ConnectionError):
            self.process.join(5)
            reply, reason = None, f"the mesher or solver crashed on this geometry (exit code {self.process.exitcode})"
        if reply is None:
            self.stop()
            raise WorkerLost(reason)
        if isinstance(reply, Exception):
            raise reply
        return reply

    def stop(self) -> None:
        if self.process is not None:
            self.process.kill()
            self.process.join()
            self.connection.close()
            self.process = None
