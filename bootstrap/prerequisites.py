"""What the computer must have before the set-up can start."""

from __future__ import annotations

import os
import platform
import shutil
import subprocess

from layout import ROS_DISTRO, SetupError

_TOOLS = {"cmake": "cmake", "make": "make", "cc": "gcc", "c++": "g++"}
_PROBES = {
    "Python's venv module": ("python3-venv", "import ensurepip, venv"),
    "Python's headers": ("python3-dev", "import sysconfig; open(sysconfig.get_path('include') + '/Python.h')"),
}


def _passes(python: str, code: str) -> bool:
    return subprocess.run([python, "-c", code], capture_output=True, check=False).returncode == 0


def _find_python() -> str:
    chosen = os.environ.get("NAO_GAIT_PYTHON")
    names = [chosen] if chosen else ["python3", "/usr/bin/python3", *(f"python3.{n}" for n in (12, 11, 13, 10))]
    test = "import rclpy.node" if ROS_DISTRO else "import sys; assert (3, 10) <= sys.version_info < (3, 14)"
    for name in names:
        path = shutil.which(name)
        if path and _passes(path, test):
            code = "import sys; print(sys._base_executable)"  # not a venv's, which may be the one to be replaced
            return subprocess.check_output([path, "-c", code], text=True).strip()
    wanted = f"that can import the sourced ROS {ROS_DISTRO}'s rclpy" if ROS_DISTRO else "from 3.10 to 3.13"
    raise SetupError(f"found no Python {wanted} (tried {', '.join(names)}). NAO_GAIT_PYTHON can name one.")


def check() -> str:
    """The Python to build on. Raises SetupError with all that is missing."""
    if not ROS_DISTRO and (platform.system(), platform.machine()) != ("Linux", "x86_64"):
        raise SetupError("the ROS wheels are for x86-64 Linux only. Install ROS 2, source it, and try again.")
    python = _find_python()
    missing = {tool: package for tool, package in _TOOLS.items() if not shutil.which(tool)}
    missing.update({what: package for what, (package, code) in _PROBES.items() if not _passes(python, code)})
    if missing:
        raise SetupError(
            f"missing: {', '.join(missing)}. On Debian or Ubuntu: apt install {' '.join(missing.values())}"
        )
    return python
