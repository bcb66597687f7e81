"""Some of the nodes in one process, from start to a safe end."""

from __future__ import annotations

import math
import os
import signal
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from types import TracebackType
from typing import Any

import rclpy
from rclpy.context import Context
from rclpy.node import Node
from rclpy.signals import SignalHandlerOptions
from std_srvs.srv import Trigger

from nao_gait.errors import UserError
from nao_gait.msg import Status
from nao_gait.nodes.gait_generator import GaitGeneratorNode
from nao_gait.nodes.host import RobotHost
from nao_gait.nodes.landing_controller import LandingControllerNode
from nao_gait.nodes.leg_ik import LegIkNode
from nao_gait.nodes.posture_controller import PostureControllerNode
from nao_gait.nodes.robot import RobotNode
from nao_gait.nodes.state_estimator import StateEstimatorNode
from nao_gait.nodes.walker import WalkerNode
from nao_gait.parameters import Parameters
from nao_gait.robots import Robot
from nao_gait.ros.base.graph import DIRECT, WALKER, processes
from nao_gait.ros.base.middleware import ros_environment
from nao_gait.ros.base.qos import LATCHED
from nao_gait.ros.base.stage import StageNode
from nao_gait.runtime.direct_chain import DirectChain
from nao_gait.runtime.executor import new_executor, spin_once
from nao_gait.runtime.garbage_collection import collecting_by_hand
from nao_gait.runtime.interrupts import ECHO, uninterrupted
from nao_gait.signals import Mode

_STAGE_NODES: dict[str, Callable[..., StageNode[Any]]] = {
    "state_estimator": StateEstimatorNode,
    "gait_generator": GaitGeneratorNode,
    "landing_controller": LandingControllerNode,
    "leg_ik": LegIkNode,
    "posture_controller": PostureControllerNode,
}
_REST_TIMEOUT = 10.0  # s for the supervisor to stop and crouch, before the guard does
_ASK_INTERVAL = 0.5  # s between calls to rest, so that no wake undoes it
_STATUS_PATIENCE = 1.0  # s
_CROUCH_TIMEOUT = 8.0  # s for the guard
_LINGER = 0.3  # s for the last messages to get out
_IDLE = 0.05  # s between looks at the signals


def _keep_to_half_of_the_cores(upper: bool) -> None:
    """Linux puts two processes that wake each other on one core, where each one's reports delay the other."""
    if len(cores := sorted(os.sched_getaffinity(0))) > 1:
        helpers = [thread.native_id or 0 for thread in threading.enumerate()]
        with suppress(OSError):  # such as the recording's writer
            helpers += map(int, Path(f"/proc/self/task/{os.getpid()}/children").read_text().split())
        for task in helpers:
            with suppress(ProcessLookupError):
                os.sched_setaffinity(task, cores[len(cores) // 2 :] if upper else cores[: len(cores) // 2])


class NodeProcess:
    """A context manager that owns a ROS context, an executor and the named nodes."""

    def __init__(
        self,
        names: Sequence[str],
        parameters: Parameters,
        ros_args: Sequence[str] = (),
        robot: Robot | None = None,
        direct: bool = False,
    ) -> None:
        """Without a `robot`, the robot node connects to the one that its parameters name.

        `direct` makes this one of that layout's two processes: the robot's, or that of all five stages.
        """
        if direct and list(names) not in processes(DIRECT, parameters):
            raise UserError("--direct is for robot alone, or for all five stages in their order")
        os.environ.update(ros_environment())
        self.parameters, self.context = parameters, Context()
        self.robot: RobotHost | None = None
        self.stages: list[StageNode[Any]] = []
        self.interrupts, self._signalled = 0, -math.inf
        self._added: list[Node] = []
        self._direct = direct
        self._mode = ""  # the supervisor's, once this process is ending
        self._chain: DirectChain | None = None
        with ExitStack() as on_failure:
            with uninterrupted():
                # The signals are ours: rclpy's handler would cut the chain while the robot still stands.
                rclpy.init(args=["", *ros_args], context=self.context, signal_handler_options=SignalHandlerOptions.NO)
                self.executor = new_executor(self.context, direct or list(names) == [WALKER], not parameters.simulated)
                on_failure.callback(self.close)
                self._make_nodes(names, robot)
            on_failure.pop_all()

    def _make_nodes(self, names: Sequence[str], robot: Robot | None) -> None:
        parameters = self.parameters
        if WALKER in names:
            self.robot = self.add(WalkerNode(parameters, robot, context=self.context))
        elif "robot" in names:
            self.robot = self.add(RobotNode(parameters, robot, self._direct, context=self.context))
        if self.robot and not (driven := self.robot.robot.parameters).simulated:  # as ROS's overrides may have said
            link = {"robot.backend": driven.robot.backend, "lola.variant": driven.lola.variant}
            parameters = parameters.updated(link)
        for name in [name for name in names if name not in (WALKER, "robot")]:
            self.stages.append(self.add(_STAGE_NODES[name](parameters, context=self.context)))
        if self._direct and self.stages:
            self._chain = DirectChain(self.stages)

    def add(self, node: Node) -> Any:
        """Spin this node too, and destroy it at the end."""
        self.executor.add_node(node)
        self._added.append(node)
        return node

    def spin(self, timeout: float) -> bool:
        """Run one callback. True if it is known that none was waiting."""
        return spin_once(self.executor, timeout)

    def catch_up(self) -> None:
        """Handle the few callbacks that a cycle brings, without waiting."""
        for _ in range(3):
            self.spin(0.0)

    def cycle(self) -> None:
        if self.robot:
            self.robot.cycle(self.spin)
        elif self._chain:
            self._chain.cycle(self.spin)
        else:
            self.spin(_IDLE)
        if self.robot or (self.stages and self.stages[-1].report_due):  # the command has left this process
            for stage in self.stages:
                stage.catch_up()

    def run(self, keep_going: Callable[[], bool] = lambda: True) -> None:
        """Until a signal. The robot is then brought to rest; a second signal leaves that to the guard."""
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGTSTP):  # Ctrl-Z would freeze the guard
            signal.signal(number, self._on_signal)
        if self._direct:
            _keep_to_half_of_the_cores(upper=self.robot is not None)
        if robot := self.robot:
            robot.cancel_wait = lambda: self.interrupts > 0 and not robot.needed
        with collecting_by_hand() as collector:
            while not self.interrupts and keep_going():
                self.cycle()
                collector.collect(self._needed())
        if self._needed():
            if not self.robot:
                self._added[0].create_subscription(Status, "status", self._on_status, LATCHED)
                self._cycle_for(_STATUS_PATIENCE, lambda: not self._mode)
            client, asked = self._added[0].create_client(Trigger, "rest"), -math.inf
            deadline = time.monotonic() + _REST_TIMEOUT
            while self._needed() and self.interrupts < 2 and time.monotonic() < deadline:
                if time.monotonic() - asked > _ASK_INTERVAL and client.service_is_ready():
                    asked = time.monotonic()
                    client.call_async(Trigger.Request())
                self.cycle()
        if self.robot:
            self.robot.guard.shut_down("the robot node is shutting down")
            self._cycle_for(_CROUCH_TIMEOUT, self._needed)
        self._cycle_for(_LINGER, lambda: self.interrupts < 2)

    def _cycle_for(self, seconds: float, condition: Callable[[], bool]) -> None:
        deadline = time.monotonic() + seconds
        while condition() and time.monotonic() < deadline:
            self.cycle()

    def _needed(self) -> bool:
        if self.robot:
            return self.robot.needed
        return self._mode != Mode.STIFF and any(node.needed for node in self.stages)  # those motors are not ours

    def _on_status(self, status: Status) -> None:
        self._mode = status.mode

    def _on_signal(self, *_: object) -> None:
        if time.monotonic() - self._signalled > ECHO:
            self.interrupts, self._signalled = self.interrupts + 1, time.monotonic()

    def close(self) -> None:
        if self._chain:
            self._chain.close()
        self.executor.shutdown()
        for node in self._added:
            node.destroy_node()
        self.context.try_shutdown()

    def __enter__(self) -> NodeProcess:
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        self.close()
