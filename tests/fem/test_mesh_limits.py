"""The mesher refuses an outline that would take unreasonable memory, before it takes it."""

import sys

from helpers import call

# A scan with a drop of a metre at each end, which the reader would have taken out.
DEEP_OUTLINE = """
import resource
import numpy as np
from weldlife.fem.mesh import mesh_section
from weldlife.fem.scan.profile import Profile

resource.setrlimit(resource.RLIMIT_AS, (3 * 2**30, 3 * 2**30))
x = np.linspace(-16, 16, 641)
z = np.where(np.abs(x) > 15.5, -999.999, np.maximum(2.2 * (1 - (x / 7) ** 2), 0))
for section in Profile(profile=np.column_stack([x, z]), thickness=12, sides=2, smoothing_length=0.3).sections():
    mesh_section(section)
"""


def test_an_outline_of_extreme_proportions_is_refused_under_a_memory_cap():
    last_line = call([sys.executable, "-c", DEEP_OUTLINE]).stderr.splitlines()[-1]
    assert "GeometryError: the outline needs" in last_line and "over the limit" in last_line
