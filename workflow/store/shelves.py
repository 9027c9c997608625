"""Where the entries of a store lie: in a folder, or in memory."""

from __future__ import annotations

import threading
from collections import OrderedDict
from pathlib import Path
from typing import Protocol

from .files import replacing


class Shelf(Protocol):
    def read(self, name: str) -> bytes | None: ...

    def write(self, name: str, entry: bytes) -> None: ...


class FolderShelf:
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def read(self, name: str) -> bytes | None:
        path = self.folder / name[:2] / name
        return path.read_bytes() if path.is_file() else None

    def write(self, name: str, entry: bytes) -> None:
        with replacing(self.folder / name[:2] / name) as temporary:
            temporary.write_bytes(entry)


class MemoryShelf:
    def __init__(self) -> None:
        self._entries: OrderedDict[str, bytes] = OrderedDict()
        self._size = 0
        self._lock = threading.Lock()

    def read(self, name: str) -> bytes | None:
        with self._lock:
            if name in self._entries:
                self._entries.move_to_end(name)
            return self._entries.get(name)

    def write(self, name: str, entry: bytes) -> None:
        with self._lock:
            self._size += len(entry) - len(self._entries.pop(name, b""))
            self._entries[name] = entry

    def trim(self, size: int) -> None:
        """Forget the entries that have been unused longest, down to this many bytes."""
        with self._lock:
            while self._size > size:
                self._size -= len(self._entries.popitem(last=False)[1])
