"""The five stage nodes in one process, each calling the next. ROS has its turn after the answer has left."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from nao_gait.nodes.posture_controller import PostureControllerNode
from nao_gait.ros.base.direct_link import StagesEnd
from nao_gait.ros.base.packet import Packet
from nao_gait.ros.base.right_of_way import RIGHT_OF_WAY
from nao_gait.ros.base.stage import QUEUE_DEPTH, StageNode
from nao_gait.signals import Targets

_IDLE = 0.02  # s without a frame, after which ROS has its turn anyway
_LOOK_EVERY = 8  # frames between looks at who listens
_CALLBACKS = 6  # at most, between two frames


class DirectChain:
    def __init__(self, nodes: Sequence[StageNode[Any]]) -> None:
        *self._first, last = self._nodes = nodes
        assert isinstance(last, PostureControllerNode)
        self._last, self._link = last, StagesEnd(last.get_namespace(), QUEUE_DEPTH)
        self._answered: tuple[int, Targets] | None = None
        self._frames = 0
        self._watched: list[StageNode[Any]] = []  # those whose topic has a listener
        for node in nodes:
            node.unlink()

    def cycle(self, spin: Callable[[float], bool]) -> None:
        has_frame = self._link.has_frame(_IDLE)
        with RIGHT_OF_WAY.cycle(self._last.parameters.robot.cycle):
            if has_frame:
                self._answer(Packet(self._link.take_frame()))
            for _ in range(_CALLBACKS):  # always one, so that `rest` gets through on a computer that cannot keep up
                if spin(0.0) or self._link.has_frame():
                    break

    def close(self) -> None:
        self._link.close()

    def _answer(self, cycle: Packet) -> None:
        stamp, passed_on = cycle.stamp, []
        if self._answered and self._answered[0] == stamp:  # a simulator repeats its first frame
            self._link.send_answer(*self._answered)
            return
        for node in self._first:
            node.run(cycle)
            if node in self._watched:
                passed_on.append((node, bytes(cycle.data)))
        self._last.take_parameters()
        self._answered = stamp, self._last.targets(cycle)
        self._link.send_answer(*self._answered)

        for node, message in passed_on:
            node.publisher.publish(message)
        if self._last in self._watched:
            self._last.publisher.publish(self._last.trajectory(*self._answered))
        for node in self._nodes:
            node.hear(cycle)
            node.catch_up()
        self._frames += 1
        if not self._frames % _LOOK_EVERY:
            self._watched = [node for node in self._nodes if node.publisher.get_subscription_count()]
