"""Meshing leaves the process as it found it."""

import sys

import pytest

from helpers import call
from weldlife.fem.gmsh_session import gmsh_model, load_gmsh
from weldlife.fem.joints.butt import DoubleVButt
from weldlife.fem.mesh import mesh_section
from weldlife.fem.section import GeometryError

MESHING_IN_A_THREAD = """
import locale, os, signal, subprocess, threading
from weldlife.fem.gmsh_session import gmsh_model
def mesh():
    with gmsh_model():
        pass
def surroundings():
    return subprocess.run("env", capture_output=True).stdout, locale.setlocale(locale.LC_NUMERIC)
locale.setlocale(locale.LC_NUMERIC, "C.UTF-8")
signal.signal(signal.SIGTERM, lambda *_: print("handled"))
before = surroundings()
(thread := threading.Thread(target=mesh)).start()
thread.join()
assert surroundings() == before
signal.raise_signal(signal.SIGTERM)
reader, writer = os.pipe()
os.close(reader)
try:
    os.write(writer, b"x")
except BrokenPipeError:
    print("raised")
"""


def test_signal_handlers_the_locale_and_the_environment_are_kept():
    done = call([sys.executable, "-c", MESHING_IN_A_THREAD])
    assert done.stdout.split() == ["handled", "raised"], done.stderr


def test_a_callers_own_gmsh_keeps_its_options_and_model_even_after_an_error():
    gmsh, section = load_gmsh(), DoubleVButt(thickness=20, toe_radius=1, flank_angle=45, edge_angle=90).section()
    elements = mesh_section(section).mesh.nelements
    with gmsh_model({"Mesh.MeshSizeMax": 0.25, "Mesh.Algorithm": 5}):
        gmsh.model.add("theirs")
        gmsh.model.occ.addRectangle(0, 0, 0, 1, 1)
        gmsh.model.occ.synchronize()
        gmsh.model.add("their last")
        gmsh.model.setCurrent("theirs")
        models = gmsh.model.list()

        assert mesh_section(section).mesh.nelements == pytest.approx(elements, rel=0.02)
        with pytest.raises(GeometryError, match="the mesher failed"), gmsh_model():
            gmsh.model.occ.addRectangle(0, 0, 0, 1, 1)
            gmsh.model.occ.synchronize()
            gmsh.model.mesh.setSizeCallback(lambda *_: -1.0)
            gmsh.model.mesh.generate(2)

        assert (gmsh.model.getCurrent(), gmsh.model.list()) == ("theirs", models)
        assert [gmsh.option.getNumber(name) for name in ("Mesh.MeshSizeMax", "Mesh.Algorithm")] == [0.25, 5]
        gmsh.model.mesh.generate(2)
        assert len(gmsh.model.mesh.getElementsByType(2)[0]) >= 32
