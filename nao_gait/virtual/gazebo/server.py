"""Runs Gazebo with the robot in it."""

from __future__ import annotations

import os
import signal
import socket
import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from nao_gait.errors import UserError
from nao_gait.parameters import Parameters
from nao_gait.robots.lola.wire import address_of
from nao_gait.virtual.gazebo.installation import Installation, find
from nao_gait.virtual.gazebo.sdf import sdf

_START_UP = 120.0  # s
_EXIT_TIMEOUT = 5.0
_CLASSIC_PORT = 11345


def _free_port() -> int:
    """Classic's own if it can be had, as its tools look there."""
    try:
        probe = socket.create_server(("127.0.0.1", _CLASSIC_PORT))
    except OSError:
        probe = socket.create_server(("127.0.0.1", 0))
    with probe:
        return int(probe.getsockname()[1])


def _variables(installation: Installation, partition: str) -> dict[str, str]:
    """What keeps Gazebo on this computer and apart from other Gazebos, unless the user has chosen."""
    variables = {"GZ_IP": "127.0.0.1", "IGN_IP": "127.0.0.1"}
    if partition:
        variables |= {"GZ_PARTITION": partition, "IGN_PARTITION": partition}
    if installation.release == "classic":
        port = _CLASSIC_PORT if installation.root or not partition else _free_port()
        variables |= {"GAZEBO_MASTER_URI": f"http://127.0.0.1:{port}", "GAZEBO_MODEL_DATABASE_URI": ""}
        variables |= {"GAZEBO_IP": "127.0.0.1", "GAZEBO_IP_WHITE_LIST": "127.0.0.1", "ALSOFT_DRIVERS": "null"}
    if installation.root:
        return variables | {"GAZEBO_RESOURCE_PATH": "/usr/share/gazebo-11"}
    return {name: os.environ.get(name, value) for name, value in variables.items()}


def _is_served(path: Path) -> bool:
    with socket.socket(socket.AF_UNIX) as probe:
        probe.setblocking(False)
        return path.is_socket() and probe.connect_ex(str(path)) == 0


@contextmanager
def running_gazebo(
    parameters: Parameters, partition: str = "", wrapper: Sequence[str] = ()
) -> Iterator[subprocess.Popen[bytes]]:
    """From when the robot's socket is there. A `wrapper` gets Gazebo's command as arguments, and a pipe as input."""
    if address_of(parameters.lola.socket)[0] != socket.AF_UNIX:
        raise UserError(f"Gazebo serves LoLA on a path, and {parameters.lola.socket} is none")
    path = Path(parameters.lola.socket).absolute()
    if not path.parent.is_dir() or (path.exists() and not path.is_socket()) or _is_served(path):
        raise UserError(f"cannot serve LoLA at {path}: " + ("it is in use" if path.exists() else "no such folder"))
    installation = find(parameters.sim.gazebo)
    plugin = installation.plugin()
    with tempfile.TemporaryDirectory(prefix="nao_gait_") as scratch:
        world = Path(scratch) / "nao_gait.sdf"
        placed = parameters.updated({"lola.socket": str(path)})
        world.write_text(sdf(placed, str(plugin), installation.release), encoding="utf-8")
        variables = [f"{name}={value}" for name, value in _variables(installation, partition).items()]
        command = ["env", *variables, *wrapper, *installation.command(world, parameters.sim.view)]
        path.unlink(missing_ok=True)
        # In a session of its own, so that all of Gazebo's processes can be ended together.
        process = subprocess.Popen(
            installation.enter(command, [path.parent, world.parent, plugin.parent]),
            stdin=subprocess.PIPE if wrapper else subprocess.DEVNULL,
            start_new_session=True,
        )
        try:
            deadline = time.monotonic() + _START_UP
            while not path.is_socket():
                if process.poll() is not None or time.monotonic() > deadline:
                    raise UserError(f"Gazebo {installation.release} did not bring the robot up; its output says why")
                time.sleep(0.05)
            yield process
        finally:
            _end(process)
            path.unlink(missing_ok=True)


def _groups_in(session: int) -> set[int]:
    """The process groups in which something still runs."""
    groups = set()
    for path in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError, ValueError):  # it has just ended
            state, _, group, own_session = path.read_bytes().rpartition(b")")[2].split()[:4]
            if int(own_session) == session and state != b"Z":
                groups.add(int(group))
    return groups


def _end(process: subprocess.Popen[bytes]) -> None:
    """gz-sim puts its server and its window in process groups of their own, and a slow window outlasts their parent."""
    if process.stdin:
        with suppress(OSError):
            process.stdin.close()
    for number in (signal.SIGINT, signal.SIGKILL):
        for group in {process.pid, *_groups_in(process.pid)}:
            with suppress(ProcessLookupError):
                os.killpg(group, number)
        deadline = time.monotonic() + _EXIT_TIMEOUT
        while (process.poll() is None or _groups_in(process.pid)) and time.monotonic() < deadline:
            time.sleep(0.05)
