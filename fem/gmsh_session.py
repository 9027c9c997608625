"""gmsh is one global state. This is the only way into it."""

from __future__ import annotations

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
def gmsh_model(options: dict[str, float] | None = None) -> Iterator[ModuleType]:
    """An empty model. gmsh's own errors, which are bare Exceptions, leave as GeometryError."""
    gmsh = load_gmsh()
    with _LOCK:
        # A mesh depends slightly on the model before it, so each gets a fresh gmsh unless the caller has one open.
        if fresh := not gmsh.isInitialized():
            gmsh.initialize(readConfigFiles=False, interruptible=False)
        for name, value in (_OPTIONS | (options or {})).items():
            gmsh.option.setNumber(name, value)
        gmsh.model.add("weldlife")
        try:
            yield gmsh
        except Exception as error:
            if type(error) is not Exception:
                raise
            fresh = True  # after an error gmsh stays locked, and would return an empty mesh for every later model
            raise GeometryError(f"the mesher failed: {error}") from error
        finally:
            if fresh:
                gmsh.finalize()
            else:
                gmsh.model.remove()
