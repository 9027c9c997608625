"""The cost and the robustness of the finite elements."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

import numpy as np
import plain
from measure import Figure, agree, seconds, share_of_time, speed_up, timed, warm

from weldlife.fem.crack import solve_crack
from weldlife.fem.joints.butt import DoubleVButt
from weldlife.fem.notch import solve_section, solve_toes
from weldlife.fem.section import GeometryError, Section
from weldlife.joints import JOINTS

BUTTS = [
    {"thickness": 20.0, "toe_radius": radius, "flank_angle": flank, "edge_angle": 90.0}
    for radius in (0.2, 0.4, 0.8, 1.6)
    for flank in (20.0, 30.0, 45.0, 60.0, 70.0)
]


def solve() -> Iterator[Figure]:
    def sections() -> list[Section]:
        return [DoubleVButt(**butt).section() for butt in BUTTS]

    baseline, theirs = warm(lambda: np.array([plain.solve(**butt) for butt in BUTTS]), 3)
    times, solved = warm(lambda: [(each, solve_toes([each], 0.005)[0]) for each in sections()], 3)
    agree("K_t", [notch.kt for _, notch in solved], theirs[:, :2], 0.005)
    what = f"{len(BUTTS)} sections, against a plain script with {theirs[:, 2].mean():,.0f} unknowns"
    yield speed_up(what, times, baseline, 2)
    times, _ = warm(lambda: [solve_crack(each, each.toes[0], toe.mouth, toe.toe_radius) for each, toe in solved], 3)
    yield share_of_time("Their K at every depth, against that script", times, baseline, 5)


def _random_joint(generator: np.random.Generator) -> object:
    name = generator.choice(["double_v_butt", "single_v_butt", "t_fillet", "cruciform"])
    t = np.exp(generator.uniform(np.log(2), np.log(100)))
    sizes = {"edge_angle": generator.uniform(30, 120)}
    if "butt" not in name:
        sizes = {"attachment_thickness": t * generator.uniform(0.3, 2), "leg_length": t * generator.uniform(0.3, 1.5)}
    shape = JOINTS[name].shape
    assert shape
    return shape(
        thickness=t, toe_radius=t * 10 ** generator.uniform(-3, 0), flank_angle=generator.uniform(5, 85), **sizes
    )


def random_joints() -> Iterator[Figure]:
    generator, solved, times, outcomes = np.random.default_rng(1976), [], [], Counter[str]()
    for joint in (_random_joint(generator) for _ in range(2000)):
        try:
            section = joint.section()
        except GeometryError:
            outcomes["rejected as impossible"] += 1
            continue
        try:
            time, notch = timed(lambda section=section: solve_toes([section], 0.005)[0], 1)
        except GeometryError as error:
            outcomes[str(error)] += 1
            continue
        solved.append((section, notch))
        times += time
    measured = f"{len(solved):,} solved, the slowest in {seconds(max(times))}"
    measured += "".join(f"; {count} {outcome}" for outcome, count in outcomes.items())
    yield Figure("2,000 random joints", measured, "solved or rejected", set(outcomes) <= {"rejected as impossible"})

    # Coarser meshes than the default widen the range over which the estimate is put to the test.
    moved, estimated = np.zeros((2, 100, 3))
    for i, (section, notch) in enumerate(solved[:100]):
        fine = solve_section(section, 4).peaks[0].kt
        for j, peak in enumerate(solve_section(section, each).peaks[0] for each in (0.4, 0.65)):
            moved[i, j], estimated[i, j] = np.abs(peak.kt / fine - 1).max(), peak.error
        moved[i, 2], estimated[i, 2] = np.abs(notch.kt / fine - 1).max(), notch.kt_error
    most = moved[:, 2].max()
    yield Figure(
        "K_t of 100 of them on a mesh 4 times as fine", f"moves by at most {100 * most:.2f} %", "0.5 %", most < 0.005
    )
    own, wide = (
        np.corrcoef(np.log(moved[:, j].ravel()), np.log(estimated[:, j].ravel()))[0, 1] for j in (2, slice(None))
    )
    measured = (
        f"correlation of logarithms {own:.2f}, or {wide:.2f} with two coarser meshes; "
        f"it is never more than {100 * (moved - estimated)[:, 2].max():.2f} % of K_t too low"
    )
    yield Figure("`kt_error` against that change", measured, "it tracks", wide > 0.7)
