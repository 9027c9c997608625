"""Which Snakemake profile a name stands for, and the arguments that go with it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from importlib import util
from pathlib import Path
from typing import Any

import yaml
from platformdirs import PlatformDirs

from ..errors import StudyError
from ..store.files import package_folder


@dataclass(frozen=True)
class Profile:
    path: Path
    settings: dict[str, Any]
    is_ours: bool

    def on_cluster(self, extra: Sequence[str]) -> bool:
        chosen = any(argument.partition("=")[0] in ("--executor", "-e") for argument in extra)
        return chosen or self.settings.get("executor", "local") != "local"

    def arguments(self, asked_cores: int | None, usable_cores: int) -> list[str]:
        """On a cluster Snakemake's --cores limits all jobs together, so only a user's own number may become it."""
        cores = str(asked_cores or usable_cores)
        arguments = ["--profile", str(self.path), "--local-cores", cores]
        has_own_limit = bool({"cores", "jobs"} & self.settings.keys())
        if not self.is_ours and (asked_cores or not has_own_limit):
            arguments += ["--cores", cores]
        return arguments


def _settings_file(path: Path) -> Path | None:
    if path.is_file():
        return path
    return max([*path.glob("config*.yaml"), *path.glob("profile*.yaml")], key=lambda file: len(file.name), default=None)


def _settings(file: Path) -> dict[str, Any]:
    try:
        settings = yaml.safe_load(file.read_text(encoding="utf-8"))
    except (OSError, ValueError, yaml.YAMLError) as error:
        raise StudyError(f"{file}: the profile cannot be read: {error}") from error
    return settings if isinstance(settings, dict) else {}


def find_profile(name: str) -> Profile:
    """A user's own profile, wherever Snakemake would find it, comes before ours."""
    theirs, ours = PlatformDirs("snakemake", "snakemake"), package_folder("weldlife") / "profiles"
    folders = [Path.cwd(), theirs.user_config_path, theirs.site_config_path, ours]
    for folder in folders:
        if file := _settings_file(folder / name):
            if folder is ours and not util.find_spec(f"snakemake_executor_plugin_{name.replace('-', '_')}"):
                raise StudyError(f"--profile {name} needs its plugin: pip install snakemake-executor-plugin-{name}")
            return Profile((folder / name).resolve(), _settings(file), folder is ours)
    raise StudyError(
        f"--profile {name}: there is no such profile in {', '.join(map(str, folders[:-1]))}; "
        f"weldlife's own are {' and '.join(sorted(path.name for path in ours.iterdir()))}"
    )
