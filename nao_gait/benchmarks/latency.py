"""The time from sensor frame to command, beside that of six nodes that do nothing."""

from __future__ import annotations

import os
import time
from collections import defaultdict
from itertools import product
from statistics import median

from rclpy.node import Node
from sensor_msgs.msg import JointState

from nao_gait.benchmarks.stage_times import REQUEST, WARM_UP, record_frames
from nao_gait.errors import UserError
from nao_gait.model.joints import JOINT_COUNT, JOINT_NAMES
from nao_gait.parameters import Parameters
from nao_gait.ros.base.graph import NODES
from nao_gait.ros.base.stage import QUEUE_DEPTH
from nao_gait.runtime.node_client import NodeClient
from nao_gait.runtime.process import NodeProcess
from nao_gait.runtime.suite import namespace_arguments
from nao_gait.signals import JointCommand, Mode, SensorFrame
from nao_gait.walker import Walker

_ROUNDS, _BLOCK = 8, 60  # each of the three gets a block of so many cycles in each round


class _Playback:
    """A robot that repeats a walk's frames, so that no physics competes for the processor."""

    true_pose = ()
    lock_step = True
    problem = ""
    name = "playback"

    def __init__(self, parameters: Parameters, frames: list[SensorFrame]) -> None:
        self.parameters, self._frames = parameters, iter(frames)
        self.latency = self._start = 0.0

    def read(self) -> SensorFrame:
        self._start = time.perf_counter()
        return next(self._frames)

    def write(self, command: JointCommand) -> None:
        self.latency = time.perf_counter() - self._start

    def close(self) -> None:
        pass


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
    """The three take turns, at the robot's cycle and in a loop: after a pause the caches are cold, and code is slow."""
    warm_up = round(WARM_UP / parameters.robot.cycle)
    frames = record_frames(parameters, warm_up + 2 * _ROUNDS * _BLOCK)
    robot, walker, walker_frames = _Playback(parameters, frames), Walker(parameters), iter(frames)
    ros_args = [*namespace_arguments(f"nao_bench_{os.getpid()}"), "--log-level", "error"]
    with NodeProcess(list(NODES), parameters, ros_args, robot) as process:
        client, ring = NodeClient(process), _RelayRing(process)
        client.wait_until(lambda: all(p.get_subscription_count() for p in ring.publishers), "the relay chain")

        def through_graph() -> float:
            client.cycle(REQUEST)
            return robot.latency

        def through_walker() -> float:
            start = time.perf_counter()
            walker.step(next(walker_frames), REQUEST)
            return time.perf_counter() - start

        for cycle in range(warm_up):
            through_graph()
            through_walker()
            if cycle == 1:
                client.wake()
                walker.wake()
        timed = {"relay": ring.round_trip, "graph": through_graph, "walker": through_walker}
        samples: dict[tuple[str, bool], list[float]] = defaultdict(list)
        for _, paced, name, _ in product(range(_ROUNDS), (True, False), timed, range(_BLOCK)):
            samples[name, paced].append(seconds := timed[name]())
            process.spin(0.0)  # so that nobody is charged for leftovers
            if paced:
                time.sleep(max(parameters.robot.cycle - seconds, 0.0))
        if not client.mode is walker.status.mode is Mode.WALKING:
            raise UserError(f"the walk that was to be timed is {client.mode.value}: {client.status.reason}")
    figures: dict[str, float] = {}
    for paced, suffix in ((True, ""), (False, "_in_a_loop")):
        relay, graph, step = (1e3 * median(samples[name, paced]) for name in timed)
        figures |= {
            f"relay_chain{suffix}_ms": relay,
            f"graph{suffix}_ms": graph,
            f"walker_step{suffix}_ms": step,
            f"graph_to_relay{suffix}_ratio": graph / relay,
            f"walker_to_relay{suffix}_ratio": step / relay,
        }
    return figures
