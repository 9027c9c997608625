"""Renaming and copying."""

import os
import shutil
import time
from contextlib import suppress
from pathlib import Path


def move(source: Path, target: Path) -> None:
    """Windows refuses while a reader or a virus scanner has either open, which is seldom for long."""
    for pause in (0.01, 0.03, 0.1, 0.3, 1.0):
        with suppress(PermissionError):
            return os.replace(source, target)  # noqa: PTH105
        time.sleep(pause)
    os.replace(source, target)  # noqa: PTH105


def link(source: str | Path, target: str | Path) -> None:
    """A copy that costs nothing, where the file system allows."""
    try:
        os.link(source, target)
    except OSError:
        shutil.copyfile(source, target)
