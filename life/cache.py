"""Where compiled code is kept between runs."""

from __future__ import annotations

import hashlib
import os
import tempfile
from functools import cache
from pathlib import Path

from platformdirs import user_cache_dir


def cache_folder() -> Path:
    chosen = os.environ.get("WELDLIFE_CACHE") or os.environ.get("NUMBA_CACHE_DIR")
    return Path(chosen or user_cache_dir("weldlife", appauthor=False)).absolute()


def writable(folder: Path) -> Path | None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder


@cache
def kernel_folder() -> Path | None:
    """numba notices edits only to a kernel's own file, so each version of this package gets its own folder."""
    source = hashlib.sha256(b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.rglob("*.py"))))
    return writable(cache_folder() / f"kernels-{source.hexdigest()[:16]}")
