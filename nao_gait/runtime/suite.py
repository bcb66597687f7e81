"""The whole graph without `ros2 launch`: the robot's process is this one, and the others are its children."""

from __future__ import annotations

import os
import re
import signal
import subprocess
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from nao_gait.errors import UserError
from nao_gait.parameters import Parameters, files
from nao_gait.resources import module_command
from nao_gait.robots import Robot
from nao_gait.ros.base.graph import DIRECT, node_arguments, owned_values, processes
from nao_gait.runtime.interrupts import uninterrupted
from nao_gait.runtime.layout_choice import settled
from nao_gait.runtime.process import NodeProcess

_EXIT_TIMEOUT = 5.0  # s


def absolute_namespace(namespace: str) -> str:
    """Raises UserError."""
    path = "/" + namespace.strip("/")
    if not re.fullmatch(r"/|(/[A-Za-z_]\w*)+", path, re.ASCII):
        raise UserError(f"{namespace!r} is no ROS namespace; use letters, digits and underscores, such as nao_1")
    return path


def namespace_arguments(namespace: str) -> list[str]:
    return ["--ros-args", "-r", f"__ns:={absolute_namespace(namespace)}"]


def start_child(
    names: list[str], parameters: Parameters, ros_args: list[str], direct: bool = False
) -> subprocess.Popen[bytes]:
    command = [*module_command("nao_gait.runtime.main"), *node_arguments(names, parameters, direct)]
    command += ["--parent", str(os.getpid()), *ros_args]
    for name, value in owned_values(names, parameters).items():
        command += ["-p", f"{name}:={files.to_text(value)}"]
    # In a session of its own, a child is spared the terminal's Ctrl-C until the robot has sat down.
    return subprocess.Popen(command, stdin=subprocess.DEVNULL, start_new_session=True)


def end_children(children: list[subprocess.Popen[bytes]]) -> None:
    for child in children:
        child.send_signal(signal.SIGTERM)
    for child in children:
        try:
            child.wait(_EXIT_TIMEOUT)
        except subprocess.TimeoutExpired:
            child.kill()
            child.wait()


@contextmanager
def running_suite(
    parameters: Parameters, layout: str, namespace: str, robot: Robot | None = None
) -> Iterator[tuple[NodeProcess, dict[str, subprocess.Popen[bytes]]]]:
    """This process's nodes, and the child process of each of the others."""
    layout = settled(layout, parameters, lambda line: print(line, flush=True))
    (own, *others), direct = processes(layout, parameters), layout == DIRECT
    ros_args = namespace_arguments(namespace)
    started: list[subprocess.Popen[bytes]] = []
    with ExitStack() as stack:
        process = stack.enter_context(NodeProcess(own, parameters, ros_args, robot, direct))
        stack.callback(end_children, started)
        with uninterrupted():  # or a child could be started, and not be on the list
            started.extend(start_child(names, parameters, ros_args, direct) for names in others)
        yield process, {name: child for names, child in zip(others, started, strict=True) for name in names}
