"""Where ./run keeps its environment, and the variables that point to it."""

from __future__ import annotations

import hashlib
import os
import re
from collections.abc import Mapping
from pathlib import Path

BOOTSTRAP = Path(__file__).resolve().parent
ROOT = BOOTSTRAP.parent
# Empty unless a ROS installation has been sourced.
ROS_DISTRO = os.environ.get("ROS_DISTRO", "") if os.environ.get("AMENT_PREFIX_PATH") else ""
# The distributions that come as wheels, with the file that pins each. NAO_GAIT_ROS chooses one.
WHEELS = {"kilted": "pinned.txt", "jazzy": "pinned-jazzy.txt"}
_DEFAULT_WHEELS = "kilted"


class SetupError(Exception):
    """The message says what is missing, or which step failed."""


def _is_plain(path: Path) -> bool:
    return re.fullmatch(r"[\w./+-]+", str(path), re.ASCII) is not None


def _base() -> Path:
    """ROS's message generators fail on paths with spaces, so such a checkout gets its environment elsewhere."""
    if os.pathsep in str(ROOT):
        raise SetupError(f"cannot work from {ROOT}: search paths cannot hold a '{os.pathsep}'. Move the checkout.")
    if _is_plain(ROOT):
        return ROOT / ".run"
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "nao_gait"
    if not _is_plain(cache):
        raise SetupError(f"cannot build in {ROOT} or {cache}. Set XDG_CACHE_HOME to a path without spaces.")
    return cache / hashlib.sha256(os.fsencode(ROOT)).hexdigest()[:12]


def _chosen_wheels() -> str:
    """Empty with a sourced ROS, which is used as it is."""
    chosen = os.environ.get("NAO_GAIT_ROS", "").strip().lower()
    if ROS_DISTRO and chosen not in ("", ROS_DISTRO):
        raise SetupError(f"NAO_GAIT_ROS asks for {chosen}, but ROS {ROS_DISTRO} is sourced. Use a shell without it.")
    if not ROS_DISTRO and chosen not in ("", *WHEELS):
        raise SetupError(f"NAO_GAIT_ROS={chosen} has no wheels. Use {' or '.join(WHEELS)}, or source that ROS.")
    return "" if ROS_DISTRO else chosen or _DEFAULT_WHEELS


class Layout:
    def __init__(self) -> None:
        self.wheels = _chosen_wheels()
        self.home = _base() / (ROS_DISTRO or ("wheels" if self.wheels == _DEFAULT_WHEELS else f"wheels-{self.wheels}"))
        self.requirements = BOOTSTRAP / WHEELS.get(self.wheels, "tools.in")
        self.venv, self.workspace = self.home / "venv", self.home / "workspace"
        self.python, self.install = self.venv / "bin" / "python", self.workspace / "install"
        self.log = self.home / "setup.log"

    def variables(self, outer: Mapping[str, str], built: bool = True) -> dict[str, str]:
        """Search paths, put before those in `outer`. The checkout comes first, so that edits need no build."""
        ros = ([self.install] if built else []) + ([] if ROS_DISTRO else [self.venv])
        modules = [ROOT, *self.install.glob("lib/python3*/site-packages")] if built else []
        modules += self.install.glob("local/lib/python3*/dist-packages")  # where Humble puts them
        paths = {
            "PATH": [self.venv / "bin", self.install / "bin"],
            "PYTHONPATH": modules,
            "AMENT_PREFIX_PATH": ros,
            "CMAKE_PREFIX_PATH": ros,
            "LD_LIBRARY_PATH": [
                *(prefix / "lib" for prefix in ros),
                *sorted(self.venv.glob("lib/python3*/site-packages/ros_*.libs")),
            ],
        }
        variables = {}
        for name, own in paths.items():
            # Inside another ./run, that one's ROS must not show through.
            kept = [
                entry for entry in outer.get(name, "").split(os.pathsep) if self.home.parent not in Path(entry).parents
            ]
            entries = dict.fromkeys([*map(str, own), *kept])
            variables[name] = os.pathsep.join(filter(None, entries))
        # The libraries are on the path now, so the wheels need not restart each Python to put them there.
        return {**variables, "VIRTUAL_ENV": str(self.venv), "_ROS_WHEELS_BOOTSTRAP_COMPLETE": "1"}
