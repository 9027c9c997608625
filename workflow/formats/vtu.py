"""VTK's unstructured grids."""

from __future__ import annotations

from collections import defaultdict
from pathlib import Path

import numpy as np

from ..errors import StudyError
from .fe_results import FeResults, no_solids

_SOLIDS = ("tetra", "pyramid", "wedge", "hexahedron")
_OF_TENSOR = [0, 4, 8, 1, 5, 2]  # where a full 3 x 3 tensor has xx, yy, zz, xy, yz and xz


def read_vtu(path: Path) -> FeResults:
    import meshio

    # meshio 5.3 reads these two kinds, and then fails to look them up.
    meshio._mesh.topological_dimension.update(wedge15=3, pyramid13=3)
    try:
        mesh = meshio.vtu.read(path)
    except MemoryError:
        raise
    except Exception as error:  # meshio lets through whatever its parsers raise
        reason = str(error.__context__ or error) or type(error).__name__
        raise StudyError(f"{path}: cannot be read as a VTU file; is it cut off or damaged? ({reason})") from error

    runs = defaultdict(list)
    for block in mesh.cells:
        if block.type.startswith(_SOLIDS) and block.data.shape[1] != 12:
            runs[block.type].append(block.data.astype(np.int64))
    if not runs:
        raise no_solids(path, ", ".join(sorted({block.type for block in mesh.cells})))
    blocks, points = [np.concatenate(run) for run in runs.values()], np.asarray(mesh.points, float)
    if points.shape[1] != 3 or not np.isfinite(points).all():
        raise StudyError(f"{path}: its points are not all three numbers")
    if any(block.min() < 0 or block.max() >= len(points) for block in blocks):
        raise StudyError(f"{path}: an element has a node that is not among its {len(points):,} points")

    stresses, remarks = {}, dict.fromkeys(mesh.cell_data, "is given by element; average it to the nodes")
    for name, values in mesh.point_data.items():
        values = values.reshape(len(points), -1)
        if values.shape[1] in (6, 9):
            stresses[name] = values if values.shape[1] == 6 else values[:, _OF_TENSOR]
            remarks.pop(name, None)
        else:
            remarks[name] = f"has {values.shape[1]} of the 6 components of a stress"
    return FeResults(points, blocks, stresses, remarks)
