"""Paths as they are written into results and messages, on any system."""

from __future__ import annotations

import os
import shlex
from pathlib import Path, PurePath, PureWindowsPath


def relative_path(path: str | PurePath, start: PurePath) -> str:
    """With forward slashes, which every system reads. No path leads to another drive, so one there stays whole."""
    target = type(start)(path)
    for steps, folder in enumerate([start, *start.parents]):
        if target.is_relative_to(folder):
            return "../" * steps + target.relative_to(folder).as_posix()
    return target.as_posix()


def public_names(paths: list[str], out: Path) -> dict[str, str]:
    """Each input from the results' folder; or by its own name, where the way there would spell out a user's folders."""
    start, home = out.resolve(), Path(os.path.expanduser("~")).resolve()  # noqa: PTH111 (Path raises with no home)
    near = [folder for folder in (start, *start.parents) if folder not in home.parents and folder != folder.parent]
    names: dict[str, str] = {}
    for number, path in enumerate(paths, 1):
        name = relative_path(path, start) if any(map(Path(path).is_relative_to, near)) else Path(path).name
        names[path] = f"{name} ({number})" if name in names.values() else name
    return names


def for_shell(path: PurePath) -> str:
    """As a user would type it. Windows' shells know no single quotes."""
    if not isinstance(path, PureWindowsPath):
        return shlex.quote(str(path))
    return f'"{path}"' if set(str(path)) & set(" &()[]{}^=;!'+,`~") else str(path)
