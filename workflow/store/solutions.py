"""Solutions under a hash of all that made them. An entry is a checksum, a line of JSON, and the bytes of its arrays."""

from __future__ import annotations

import hashlib
import io
import json
from collections import OrderedDict
from collections.abc import Callable
from math import prod
from typing import Any, TypeVar

import numpy as np

from ..fem.section import GeometryError
from ..fem.solution import SiteSolution
from .files import code_hash, digest
from .shelves import Shelf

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


class NotStored(Exception):
    """A solution is missing from a store that may not compute it."""


class Store:
    def __init__(self, shelf: Shelf) -> None:
        self.shelf = shelf
        self.computed = 0
        self._may_compute = True
        self._recent: OrderedDict[str, Any] = OrderedDict()

    def suffices_for(self, work: Callable[[], None]) -> bool:
        """Whether it holds, undamaged, every solution that the work asks for."""
        self._may_compute = False
        try:
            work()
        except NotStored:
            return False
        finally:
            self._may_compute = True
        return True

    def get(self, kind: type[Solution], request: Any, compute: Callable[[], Solution]) -> Solution:
        """A geometry that is impossible stays so, so its GeometryError is stored and raised like a solution."""
        ending = kind.__name__.removesuffix("Solution").lower()
        name = f"{digest([kind.__name__, request, code_hash('fem')])}.{ending}"
        found = self._recent.pop(name, None)
        if found is None and (entry := self.shelf.read(name)):
            found = _decode(kind, entry)
        if found is None:
            found = self._compute(compute)
            self.shelf.write(name, _encode(found))
        self._recent[name] = found
        if len(self._recent) > IN_MEMORY:
            self._recent.popitem(last=False)
        if isinstance(found, GeometryError):
            raise GeometryError(str(found))
        return found

    def _compute(self, compute: Callable[[], Solution]) -> Solution | GeometryError:
        if not self._may_compute:
            raise NotStored
        self.computed += 1
        try:
            return compute()
        except GeometryError as error:
            return GeometryError(str(error))
        except (ArithmeticError, LookupError, ValueError) as error:  # one odd geometry must not end the others
            return GeometryError(f"the geometry could not be solved ({type(error).__name__}: {error})")
