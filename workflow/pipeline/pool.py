"""Workers for every core, kept between calls so that a small one need not wait for them to start."""

from __future__ import annotations

import atexit
import os
import queue
import time
from collections.abc import Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any

from ..store.shelves import Shelf
from .worker import Worker

_idle: list[Worker] = []
_inherited: list[Worker] = []


class Pool:
    def __init__(self, workers: list[Worker], files: Mapping[str, Any], shelf: Shelf, time_limit: float) -> None:
        self._arguments = files, shelf, time_limit
        self._free: queue.LifoQueue[Worker] = queue.LifoQueue()
        for worker in workers:
            self._free.put(worker)
        self._workers, self._threads = workers, ThreadPoolExecutor(len(workers), "weldlife")

    def submit(self, task: dict[str, Any]) -> Future[None]:
        return self._threads.submit(self._solve, task)

    def _solve(self, task: dict[str, Any]) -> None:
        worker = self._free.get()
        try:
            worker.solve(task, *self._arguments)
        finally:
            self._free.put(worker)

    def finish(self) -> None:
        self._threads.shutdown()

    def abort(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        while self._free.qsize() < len(self._workers):  # again and again, since one may be only just starting
            for worker in self._workers:
                worker.kill()
            time.sleep(0.01)
        self.finish()
        for worker in self._workers:
            worker.stop()


def _borrow() -> Worker:
    try:
        return _idle.pop()
    except IndexError:
        return Worker()


@contextmanager
def pool_of(size: int, files: Mapping[str, Any], shelf: Shelf, time_limit: float) -> Iterator[Pool]:
    """An exception, such as that of Ctrl-C, ends the workers in the middle of their tasks."""
    workers = [_borrow() for _ in range(size)]
    pool = Pool(workers, files, shelf, time_limit)
    try:
        yield pool
    except BaseException:
        pool.abort()
        raise
    pool.finish()
    _idle.extend(workers)


@atexit.register
def _stop_idle() -> None:
    while _idle:
        _idle.pop().stop()


def _disown() -> None:
    """A forked process must not talk to its parent's workers."""
    _inherited.extend(_idle)
    _idle.clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disown)
