"""The time from sensor frame to command, beside that of six nodes that do nothing."""

from __future__ import annotations

import os
import time
from statistics import median

from rclpy.node import Node
from sensor_msgs.msg import JointState

from nao_gait.model.joints import JOINT_COUNT, JOINT_NAMES
from nao_gait.nodes.graph import NODES
from nao_gait.nodes.pilot import NodePilot
from nao_gait.nodes.process import NodeProcess
from nao_gait.nodes.stage import QUEUE_DEPTH
from nao_gait.nodes.suite import namespace_arguments
from nao_gait.parameters import Parameters
from nao_gait.robots.simulated import SimulatedRobot
from nao_gait.signals import STILL, JointCommand, SensorFrame, Velocity
from nao_gait.walker import Walker

_WARM_UP = 4.0  # s, to wake and get going
_DURATION = 16.0
_REQUEST = Velocity(0.15, 0.03, 0.3)


class _TimedRobot(SimulatedRobot):
    def read(self) -> SensorFrame:
        self.frame = super().read()
        self._start = time.perf_counter()
        return self.frame

    def write(self, command: JointCommand) -> None:
        self.latency = time.perf_counter() - self._start
        super().write(command)


class _RelayRing:
    """Six nodes that hand a JointState on unread, and so round to the first."""

    def __init__(self, process: NodeProcess) -> None:
        self._spin, count = process.spin, len(NODES)
        self._message = JointState(name=list(JOINT_NAMES), position=[0.0] * JOINT_COUNT)
        nodes = [process.add(Node(f"relay_{i}", context=process.context)) for i in range(count)]
        self.publishers = [node.create_publisher(JointState, f"relay_{i}", QUEUE_DEPTH) for i, node in enumerate(nodes)]
        for i, node in enumerate(nodes):
            callback = self.publishers[i].publish if i else self._on_return
            node.create_subscription(JointState, f"relay_{(i - 1) % count}", lambda m, c=callback: c(m), QUEUE_DEPTH)

    def round_trip(self) -> float:
        self._returned, start = False, time.perf_counter()
        self.publishers[0].publish(self._message)
        while not self._returned:
            self._spin(0.1)
        return time.perf_counter() - start

    def _on_return(self, _: JointState) -> None:
        self._returned = True


def measure(parameters: Parameters) -> dict[str, float]:
    """All three take turns in the same cycles, each after a pause, as on a robot that sends 83 frames a second."""
    robot, walker = _TimedRobot(parameters.updated({"sim.speed": 100.0})), Walker(parameters)
    ros_args = [*namespace_arguments(f"nao_bench_{os.getpid()}"), "--log-level", "warn"]
    pause, samples = parameters.robot.cycle / 3, []
    with NodeProcess(list(NODES), robot.parameters, lambda _: robot, ros_args) as process:
        pilot, ring = NodePilot(process), _RelayRing(process)
        pilot.wait_until(lambda: all(p.get_subscription_count() for p in ring.publishers), "the relay chain")
        pilot.cycle(STILL)
        walker.step(robot.frame)
        pilot.wake()
        walker.wake()
        while robot.simulation.time < _DURATION:
            time.sleep(pause)
            pilot.cycle(_REQUEST)
            for _ in range(3):  # so that the ring is not charged for the graph's leftovers
                process.spin(0.0)
            time.sleep(pause)
            relay = ring.round_trip()
            time.sleep(pause)
            start = time.perf_counter()
            walker.step(robot.frame, _REQUEST)
            if robot.simulation.time > _WARM_UP:
                samples.append((relay, robot.latency, time.perf_counter() - start))
    relay, graph, step = (1e3 * median(column) for column in zip(*samples, strict=True))
    return {
        "relay_chain_ms": relay,
        "graph_ms": graph,
        "walker_step_ms": step,
        "graph_to_relay_ratio": graph / relay,
        "walker_to_relay_ratio": step / relay,
    }
