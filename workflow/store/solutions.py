"""Solutions under a hash of all that made them. An entry is a checksum, a line of JSON, and the bytes of its arrays."""

from __future__ import annotations

import hashlib
import io
import json
from collections import OrderedDict
from collections.abc import Callable
from math import prod
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from ..fem.section import GeometryError
from ..fem.solution import SiteSolution
from .files import code_hash, digest, replacing

Solution = TypeVar("Solution")
IN_MEMORY = 5_000  # entries
_CHECKSUM = 64


def _encode(solution: Any) -> bytes:
    arrays: list[np.ndarray] = []

    def describe(value: Any) -> Any:
        if isinstance(value, np.ndarray):
            arrays.append(np.asarray(value, "<f8"))
            return {"shape": value.shape}
        return {"failure": str(value)} if isinstance(value, GeometryError) else vars(value)

    body = json.dumps(solution, default=describe).encode() + b"\n" + b"".join(array.tobytes() for array in arrays)
    return hashlib.sha256(body).hexdigest().encode() + body


def _decode(kind: type, entry: bytes) -> Any:
    """None for a damaged entry."""
    body = entry[_CHECKSUM:]
    if hashlib.sha256(body).hexdigest().encode() != entry[:_CHECKSUM]:
        return None
    header, _, data = body.partition(b"\n")
    numbers = io.BytesIO(data)

    def rebuild(values: dict[str, Any]) -> Any:
        if "shape" in values:
            return np.frombuffer(numbers.read(8 * prod(values["shape"])), "<f8").reshape(values["shape"])
        if "failure" in values:
            return GeometryError(values["failure"])
        values = {name: tuple(value) if isinstance(value, list) else value for name, value in values.items()}
        return (SiteSolution if "face" in values else kind)(**values)

    return json.loads(header, object_hook=rebuild)


class Store:
    """Without a folder, it keeps solutions in memory only."""

    def __init__(self, folder: Path | None = None) -> None:
        self.folder = folder
        self.computed = 0
        self._recent: OrderedDict[str, Any] = OrderedDict()

    def _place(self, kind: type, request: Any) -> tuple[str, Path | None]:
        key = digest([kind.__name__, request, code_hash("fem") if self.folder else ""])
        ending = kind.__name__.removesuffix("Solution").lower()
        return key, self.folder / key[:2] / f"{key}.{ending}" if self.folder else None

    def has(self, kind: type, request: Any) -> bool:
        path = self._place(kind, request)[1]
        return path is not None and path.is_file()

    def get(self, kind: type[Solution], request: Any, compute: Callable[[], Solution]) -> Solution:
        """A geometry that is impossible stays so, so its GeometryError is stored and raised like a solution."""
        key, path = self._place(kind, request)
        found = self._recent.pop(key, None)
        if found is None and path and path.is_file():
            found = _decode(kind, path.read_bytes())
        if found is None:
            try:
                found = compute()
            except GeometryError as error:
                found = GeometryError(str(error))
            except (ArithmeticError, LookupError, ValueError) as error:  # one odd geometry must not end the others
                found = GeometryError(f"the geometry could not be solved ({type(error).__name__}: {error})")
            self.computed += 1
            if path:
                with replacing(path) as temporary:
                    temporary.write_bytes(_encode(found))
        self._recent[key] = found
        if len(self._recent) > IN_MEMORY:
            self._recent.popitem(last=False)
        if isinstance(found, GeometryError):
            raise GeometryError(str(found))
        return found
