"""A line that shows how far long work has come, in a terminal or a notebook."""

from __future__ import annotations

import sys
import threading
import time

QUIET_SECONDS = 1.0  # shorter work shows nothing
_TICK_SECONDS = 0.5
_BAR = 20  # characters


def _is_watched() -> bool:
    is_notebook = type(sys.stderr).__module__.partition(".")[0] in ("ipykernel", "spyder_kernels", "marimo")
    return is_notebook or "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())


class StatusLine:
    """Its clock runs on through a long step, such as compiling."""

    def __init__(self) -> None:
        self._start, self._shown, self._progress = time.monotonic(), "", ""
        self._closed, self._lock = threading.Event(), threading.Lock()
        self._is_watched = _is_watched()
        if self._is_watched:
            threading.Thread(target=self._tick, daemon=True).start()

    def show(self, stage: str, done: int, total: int) -> None:
        bar = ("#" * (_BAR * done // total)).ljust(_BAR, "-")
        self._progress = f"{stage} [{bar}] {done:,}/{total:,}"
        self._refresh()

    def close(self) -> None:
        with self._lock:
            self._closed.set()
            self._write("")

    def _tick(self) -> None:
        while not self._closed.wait(_TICK_SECONDS):
            self._refresh()

    def _refresh(self) -> None:
        seconds = time.monotonic() - self._start
        with self._lock:
            if self._is_watched and self._progress and seconds > QUIET_SECONDS and not self._closed.is_set():
                self._write(f"{self._progress}, {seconds:.0f} s")

    def _write(self, text: str) -> None:
        if text != self._shown:
            print("\r" + text.ljust(len(self._shown)), end="" if text else "\r", file=sys.stderr, flush=True)
            self._shown = text
