"""Brings ./run's environment up to date, and prints the shell lines that enter it. Standard library only."""

from __future__ import annotations

import fcntl
import hashlib
import os
import shlex
import sys
from collections.abc import Callable, Iterable
from pathlib import Path

import steps
from layout import BOOTSTRAP, ROOT, ROS_DISTRO, Layout, SetupError


def digest(files: Iterable[Path], *facts: object) -> str:
    content = [(str(path), path.read_bytes()) for path in sorted(files) if path.is_file()]
    return hashlib.sha256(repr((content, facts)).encode()).hexdigest()


def ensure(stamp: Path, wanted: str, product: Path, make: Callable[[], None]) -> None:
    """The stamp is written last, so a step that was interrupted is done again."""
    if not (product.exists() and stamp.is_file() and stamp.read_text() == wanted):
        stamp.unlink(missing_ok=True)
        make()
        stamp.write_text(wanted)


def update(layout: Layout) -> None:
    packages = digest([layout.requirements], layout.home, os.environ.get("NAO_GAIT_PYTHON"))
    ensure(layout.home / "packages.stamp", packages, layout.python, lambda: steps.make_venv(layout))
    sources = [ROOT / "package.xml", ROOT / "CMakeLists.txt", *(BOOTSTRAP / "interfaces").rglob("*")]
    sources += [path for folder in ("msg", "srv", "action") for path in (ROOT / folder).glob("*")]
    linked = sorted(path.name for folder in ("launch", "config") for path in (ROOT / folder).glob("*.*"))
    build = digest(sources, packages, linked)
    ensure(layout.home / "build.stamp", build, layout.install, lambda: steps.build_interfaces(layout))


def main() -> int:
    try:
        layout = Layout()
        layout.home.mkdir(parents=True, exist_ok=True)
        with (layout.home / "lock").open("w") as lock:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                print("run: waiting for another ./run to finish setting up", file=sys.stderr)
                fcntl.flock(lock, fcntl.LOCK_EX)
            update(layout)
    except (SetupError, OSError) as error:
        print(f"run: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("\nrun: interrupted; the next ./run takes the set-up from here", file=sys.stderr)
        return 130
    variables = layout.variables(os.environ)
    if ROS_DISTRO != "humble":  # whoever reaches the graph can move the robot
        variables["ROS_AUTOMATIC_DISCOVERY_RANGE"] = os.environ.get("ROS_AUTOMATIC_DISCOVERY_RANGE") or "LOCALHOST"
    else:  # sourcing it sets 0. As in the nodes' discovery_environment, since only what agrees with them finds them.
        may_open = os.environ.get("NAO_GAIT_SUBNET") == "1"
        variables["ROS_LOCALHOST_ONLY"] = (may_open and os.environ.get("ROS_LOCALHOST_ONLY")) or "1"
    for name, value in variables.items():
        print(f"export {name}={shlex.quote(value)}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
