"""Print the table of docs/performance.md: `run.py [NAME ...]`. It exits with 1 if an aim is missed."""

import os
import sys

os.environ.update(dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "NUMBA_NUM_THREADS"), "1"))

import geometry
import kernels
import pipeline
import release
import slits
import weld_lines

BENCHMARKS = {
    each.__name__: each
    for each in (
        *(release.default_study, release.geometries, release.solids, release.long_history),
        *(release.million, release.ten_million, release.relaxation),
        *(kernels.histories, kernels.initiation, kernels.growth),
        *(geometry.solve, geometry.random_joints, pipeline.start),
        *(slits.slit_accuracy, slits.turning_path, slits.random_slits),
        weld_lines.large_model,
    )
}


def main(names: list[str]) -> int:
    if unknown := set(names) - set(BENCHMARKS):
        sys.exit(f"No benchmark is named {', '.join(unknown)}; choose from {', '.join(BENCHMARKS)}")
    print("| What | Measured | Aim |\n| --- | --- | --- |")
    missed = False
    for name in names or BENCHMARKS:
        for figure in BENCHMARKS[name]():
            print(f"| {figure.what} | {figure.measured} | {figure.aim}{'' if figure.met else ': missed'} |", flush=True)
            missed |= not figure.met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
