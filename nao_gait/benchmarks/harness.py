"""The nodes against a virtual robot in real time, for the failure benchmark and the tests."""

from __future__ import annotations

import subprocess
import time
from collections.abc import Callable

from nao_gait.errors import UserError
from nao_gait.parameters import Parameters
from nao_gait.runtime.node_client import NodeClient
from nao_gait.runtime.process import NodeProcess
from nao_gait.runtime.suite import end_children, namespace_arguments, start_child
from nao_gait.signals import STILL, Mode, Velocity

_PATIENCE = 40.0  # s
_PERIOD = 0.05  # s between the client's messages


class NodeHarness:
    """Every node is a child process, which can be killed and started again. This process is the user."""

    def __init__(self, parameters: Parameters, namespace: str, quiet: bool = False) -> None:
        self._parameters = parameters
        self._ros_args = namespace_arguments(namespace) + ["--log-level", "fatal"] * quiet
        self.process = NodeProcess([], parameters, self._ros_args)
        self.client = NodeClient(self.process)
        self.children: dict[str, subprocess.Popen[bytes]] = {}

    def start(self, *names: str, direct: bool = False) -> None:
        self.children[names[0]] = start_child(list(names), self._parameters, self._ros_args, direct)

    def kill(self, name: str) -> None:
        self.children[name].kill()
        self.children.pop(name).wait()

    def drive(self, seconds: float, request: Velocity = STILL, until: Callable[[], object] = lambda: False) -> bool:
        """Keep publishing the request. True if `until` ended it."""
        end, due = time.monotonic() + seconds, 0.0
        while (now := time.monotonic()) < end:
            if until():
                return True
            if now > due:
                self.client.send(request)
                due = now + _PERIOD
            self.process.spin(_PERIOD / 5)
        return False

    def wake(self, get_up: bool = False, accepted: Callable[[], object] = bool) -> None:
        """Ask until the nodes have found each other and the robot, then wait for the stand."""
        deadline = time.monotonic() + _PATIENCE
        while not (answer := self.client.get_up() if get_up else self.client.wake()).accepted:
            if time.monotonic() > deadline:
                raise UserError(answer.reason)
            self.drive(0.3)
        accepted()
        if not self.drive(_PATIENCE, until=lambda: self.client.mode is Mode.STANDING):
            raise UserError(f"the robot did not stand up: {self.client.status.reason}")

    def close(self) -> None:
        end_children(list(self.children.values()))
        self.process.close()
