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


class Layout:
    def __init__(self) -> None:
        self.home = _base() / (ROS_DISTRO or "wheels")
        self.requirements = BOOTSTRAP / ("tools.in" if ROS_DISTRO else "pinned.txt")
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
            entries = dict.fromkeys([*map(str, own), *outer.get(name, "").split(os.pathsep)])
            variables[name] = os.pathsep.join(filter(None, entries))
        # The libraries are on the path now, so the wheels need not restart each Python to put them there.
        return {**variables, "VIRTUAL_ENV": str(self.venv), "_ROS_WHEELS_BOOTSTRAP_COMPLETE": "1"}
