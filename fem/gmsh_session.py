"""gmsh is one global state. This is the only way into it, and it leaves the process as it found it."""

from __future__ import annotations

import ctypes
import locale
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from types import ModuleType

from .section import GeometryError

DEBIAN_PACKAGES = "libglu1-mesa libgl1 libxrender1 libxcursor1 libxfixes3 libxft2 libxinerama1 libfontconfig1 libgomp1"

# Every option that our meshes depend on, so that nothing is inherited from other users of gmsh in the process.
_OPTIONS = {
    "General.Terminal": 0,
    "General.NumThreads": 1,
    "General.AbortOnError": 2,
    "Mesh.Algorithm": 6,
    "Mesh.Algorithm3D": 1,
    "Mesh.ElementOrder": 1,
    "Mesh.HighOrderOptimize": 0,
    "Mesh.MeshSizeExtendFromBoundary": 1,
    "Mesh.MeshSizeFactor": 1,
    "Mesh.MeshSizeFromCurvature": 0,
    "Mesh.MeshSizeFromPoints": 0,
    "Mesh.MeshSizeMax": 1e22,
    "Mesh.MeshSizeMin": 0,
    "Mesh.LcIntegrationPrecision": 1e-4,
    "Mesh.Optimize": 1,
    "Mesh.RandomFactor": 1e-9,
    "Mesh.RandomSeed": 1,
    "Mesh.RecombineAll": 0,
    "Mesh.Smoothing": 1,
    "Mesh.SubdivisionAlgorithm": 0,
}
# An exception leaves gmsh locked until it is finalised, which we may not do to a caller's. There it only logs errors.
_WITHOUT_EXCEPTIONS = {"General.AbortOnError": 1}
_SIGACTION_BYTES = 512  # room for the C library's `struct sigaction`, which we only hand back
_LOCK = threading.RLock()


def load_gmsh() -> ModuleType:
    try:
        import gmsh
    except OSError as error:
        raise RuntimeError(
            f"gmsh cannot load a system library ({error}). On Debian or Ubuntu: sudo apt-get install {DEBIAN_PACKAGES}"
        ) from error
    return gmsh


@contextmanager
def _signals_kept() -> Iterator[None]:
    """Through the C library, since Python sets handlers from its main thread only, and knows only its own."""
    if sys.platform == "win32":
        yield
        return
    sigaction = ctypes.CDLL(None).sigaction
    actions = {int(number): ctypes.create_string_buffer(_SIGACTION_BYTES) for number in signal.Signals}
    for number, action in actions.items():
        sigaction(number, None, action)
    try:
        yield
    finally:
        for number, action in actions.items():
            sigaction(number, action, None)


@contextmanager
def _fresh_session(gmsh: ModuleType, options: dict[str, float]) -> Iterator[None]:
    """Starting gmsh resets signal handlers and the locale of numbers, and lengthens two search paths."""
    numbers = locale.setlocale(locale.LC_NUMERIC)
    with _signals_kept():
        gmsh.initialize(readConfigFiles=False, interruptible=False)
    for name in ("PATH", "PYTHONPATH"):
        if name in os.environ:
            os.putenv(name, os.environ[name])
        else:
            os.unsetenv(name)
    try:
        _set_options(gmsh, options)
        gmsh.model.add("weldlife")
        yield
    finally:
        gmsh.finalize()
        locale.setlocale(locale.LC_NUMERIC, numbers)


@contextmanager
def _callers_session(gmsh: ModuleType, options: dict[str, float]) -> Iterator[None]:
    options = options | _WITHOUT_EXCEPTIONS
    their_options, their_model = {name: gmsh.option.getNumber(name) for name in options}, gmsh.model.getCurrent()
    their_error = gmsh.logger.getLastError()
    _set_options(gmsh, options)
    gmsh.model.add("weldlife")
    try:
        yield
        if (error := gmsh.logger.getLastError()) not in ("", their_error):
            raise GeometryError(f"the mesher failed: {error}")
    finally:
        gmsh.model.remove()
        gmsh.model.setCurrent(their_model)
        _set_options(gmsh, their_options)


def _set_options(gmsh: ModuleType, options: dict[str, float]) -> None:
    for name, value in options.items():
        gmsh.option.setNumber(name, value)


@contextmanager
def gmsh_model(options: dict[str, float] | None = None) -> Iterator[ModuleType]:
    """An empty model. gmsh's own errors, which are bare Exceptions, leave as GeometryError."""
    gmsh = load_gmsh()
    with _LOCK:
        # A mesh depends slightly on the model before it, so each gets a fresh gmsh unless the caller has one open.
        session = _callers_session if gmsh.isInitialized() else _fresh_session
        with session(gmsh, _OPTIONS | (options or {})):
            try:
                yield gmsh
            except Exception as error:
                if type(error) is not Exception:
                    raise
                raise GeometryError(f"the mesher failed: {error}") from error
