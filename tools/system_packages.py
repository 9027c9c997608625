"""Install what pip cannot: `gmsh`'s system libraries, or for the tests a `browser` or a `solver`."""

import os
import shutil
import subprocess
import sys

from weldlife.fem.gmsh_session import DEBIAN_PACKAGES

PACKAGES = {
    "apt-get": {"gmsh": DEBIAN_PACKAGES, "browser": "chromium", "solver": "calculix-ccx"},
    "dnf": {
        "gmsh": "mesa-libGLU mesa-libGL libXrender libXcursor libXfixes libXft libXinerama fontconfig libgomp",
        "browser": "chromium",
    },
}
PROGRAMS = {"browser": ("chromium", "chromium-browser", "google-chrome"), "solver": ("ccx",)}


def succeeds(*command: str) -> bool:
    return subprocess.run(command, capture_output=True, check=False).returncode == 0


def is_there(need: str) -> bool:
    if need == "gmsh":
        return succeeds(sys.executable, "-c", "import gmsh")
    return any(map(shutil.which, PROGRAMS[need]))


def main(need: str) -> int:
    if is_there(need):
        return 0
    manager = next(filter(shutil.which, PACKAGES), "apt-get")
    if need not in PACKAGES[manager]:
        print(f"{manager} has no package for the {need}, so its tests are skipped.", file=sys.stderr)
        return 0
    install = [manager, "install", "-y", *PACKAGES[manager][need].split()]
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    if shutil.which(manager) and (is_root or (shutil.which("sudo") and succeeds("sudo", "-n", "true"))):
        prefix = [*([] if is_root else ["sudo", "-n"]), "env", "DEBIAN_FRONTEND=noninteractive"]
        print("Installing:", *install, flush=True)
        if manager == "apt-get":
            subprocess.run([*prefix, manager, "update", "-qq"], check=False)
        subprocess.run([*prefix, *install], stdout=subprocess.DEVNULL, check=False)
    if is_there(need):
        return 0
    print(f"System packages are missing for the {need}. To install them:\n  sudo {' '.join(install)}", file=sys.stderr)
    # The tests that need a program are skipped without it, but CI must have the browser.
    return int(need == "gmsh" or (need == "browser" and bool(os.environ.get("CI"))))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
