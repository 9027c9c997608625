"""A line that shows how far long work has come, in a terminal or a notebook."""

from __future__ import annotations

import sys
import time

QUIET_SECONDS = 1.0  # shorter work shows nothing
_BAR = 20  # characters


def _is_watched() -> bool:
    is_notebook = type(sys.stderr).__module__.partition(".")[0] in ("ipykernel", "spyder_kernels", "marimo")
    return is_notebook or "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())


class StatusLine:
    def __init__(self) -> None:
        self._start, self._shown = time.monotonic(), ""

    def show(self, stage: str, done: int, total: int) -> None:
        seconds = time.monotonic() - self._start
        if seconds > QUIET_SECONDS and _is_watched():
            bar = ("#" * (_BAR * done // total)).ljust(_BAR, "-")
            self._write(f"{stage} [{bar}] {done:,}/{total:,}, {seconds:.0f} s")

    def close(self) -> None:
        self._write("")

    def _write(self, text: str) -> None:
        if text != self._shown:
            print("\r" + text.ljust(len(self._shown)), end="" if text else "\r", file=sys.stderr, flush=True)
            self._shown = text
