"""How the kernels are compiled, and where the compiled code is kept."""

from __future__ import annotations

import hashlib
import os
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import TypeVar

import numba

Function = TypeVar("Function", bound=Callable)


@cache
def _cache_folder() -> str | None:
    """numba notices edits only to a kernel's own file, so each version of this package gets its own folder."""
    source = hashlib.sha256(b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.rglob("*.py"))))
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111 (Path raises with no home)
    root = os.environ.get("WELDLIFE_CACHE") or os.environ.get("NUMBA_CACHE_DIR") or Path(home, "weldlife")
    folder = Path(root, f"kernels-{source.hexdigest()[:16]}")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return str(folder)


def formula(function: Function) -> Function:
    """A function that kernels call. Inlined, it keeps no reference counts of its arrays."""
    return numba.njit(error_model="numpy", nogil=True, no_cfunc_wrapper=True, forceinline=True)(function)


def kernel(function: Function) -> Function:
    """An entry point from Python. It is compiled on first use, and kept if there is a place to write to."""
    folder, before = _cache_folder(), numba.config.CACHE_DIR
    numba.config.CACHE_DIR = folder or before
    try:
        return numba.njit(error_model="numpy", nogil=True, cache=folder is not None)(function)
    finally:
        numba.config.CACHE_DIR = before
