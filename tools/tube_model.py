"""Write the example of a tube on a plate, and solve it with CalculiX: `tube_model.py FOLDER`.

A tube of 60 by 6 mm stands on a round flange 10 mm thick, clamped at its rim. Its fillet weld has legs of 6 mm.
"""

import shutil
import subprocess
import sys
import tempfile
from itertools import pairwise
from pathlib import Path

import numpy as np

SECTORS = 16
RIM, TOP = 100, 80
# The section, as corners (radius, height). The elements beside both toes end at the read-out points.
FLANGE = [[(a, 0), (b, 0), (b, 10), (a, 10)] for a, b in pairwise([24, 30, 36, 40, 46, 66, RIM])]
TUBE = [[(24, a), (30, a), (30, b), (24, b)] for a, b in pairwise([10, 16, 18.4, 22, 40, TOP])]
WELD = [(30, 10), (36, 10), (30, 16)]
TOES = {"flange": WELD[1], "tube": WELD[2]}


def deck() -> str:
    nodes: dict[tuple[float, float, float], int] = {}

    def ring(places: list[tuple[float, float]], sector: float) -> list[int]:
        return [nodes.setdefault((radius, height, sector % SECTORS), len(nodes) + 1) for radius, height in places]

    elements = []
    for number, (corners, sector) in enumerate(((c, s) for c in (*FLANGE, *TUBE, WELD) for s in range(SECTORS)), 1):
        middles = [((a[0] + b[0]) / 2, (a[1] + b[1]) / 2) for a, b in pairwise([*corners, corners[0]])]
        rings = ((corners, 1), (corners, 0), (middles, 1), (middles, 0), (corners, 0.5))
        labels = [number, *(node for places, step in rings for node in ring(places, sector + step))]
        if sector == 0:
            elements.append(f"*ELEMENT, TYPE={'C3D15' if corners is WELD else 'C3D20R'}, ELSET=ALL")
        elements.append(",\n".join(", ".join(map(str, labels[i : i + 11])) for i in range(0, len(labels), 11)))

    lines = ["*NODE"]
    for (radius, height, sector), node in nodes.items():
        angle = 2 * np.pi * sector / SECTORS
        lines.append(f"{node}, {radius * np.cos(angle):.5f}, {radius * np.sin(angle):.5f}, {height:g}")
    end = [node for (_, height, _), node in nodes.items() if height == TOP]
    lines += [*elements, "*NSET, NSET=RIM", *(str(node) for (radius, _, _), node in nodes.items() if radius == RIM)]
    lines += ["*NSET, NSET=END", *map(str, end), "*BOUNDARY", "RIM, 1, 3"]
    lines += ["*MATERIAL, NAME=STEEL", "*ELASTIC", "210000, 0.3", "*SOLID SECTION, ELSET=ALL, MATERIAL=STEEL"]
    for title, axis in (("pulls the end of the tube up", 3), ("pushes it along x", 1)):
        lines += [f"** 1 kN {title}", "*STEP", "*STATIC", "*CLOAD, OP=NEW", f"END, {axis}, {1000 / len(end):.8g}"]
        lines += ["*EL FILE", "S, NOE", "*END STEP"]
    return "\n".join(lines) + "\n"


def toe(radius: float, height: float) -> str:
    angles = np.linspace(0, 2 * np.pi, 2 * SECTORS + 1)
    return "x,y,z\n" + "".join(f"{radius * np.cos(a):z.2f},{radius * np.sin(a):z.2f},{height}\n" for a in angles)


def main(folder: Path) -> None:
    for part, place in TOES.items():
        (folder / f"tube_toe_on_{part}.csv").write_text(toe(*place), encoding="ascii")
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "tube.inp").write_text(deck(), encoding="ascii")
        subprocess.run(["ccx", "tube"], cwd=scratch, check=True, capture_output=True)
        for name in ("tube.inp", "tube.frd"):
            shutil.copyfile(Path(scratch, name), folder / name)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
