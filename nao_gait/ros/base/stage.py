"""What the five nodes of the chain have in common."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import Any, Generic, Protocol, TypeVar

from builtin_interfaces.msg import Time

from nao_gait.msg import Cycle
from nao_gait.parameters import Parameters
from nao_gait.ros.base.convert import fill_stamp
from nao_gait.ros.base.frame_check import FrameCheck
from nao_gait.ros.base.packet import Packet
from nao_gait.ros.base.right_of_way import RIGHT_OF_WAY
from nao_gait.ros.base.tunable import TunableNode

QUEUE_DEPTH = 4  # frames; a node that falls further behind drops the oldest
_SILENCE = 2.0  # s without input after which the chain counts as broken


class Stage(Protocol):
    parameters: Parameters


S = TypeVar("S", bound=Stage)


class StageNode(TunableNode, Generic[S]):
    """Runs its stage when its one input arrives, and passes that frame's stamp on."""

    def __init__(self, name: str, stage: Callable[[Parameters], S], parameters: Parameters, **options: Any) -> None:
        super().__init__(name, parameters, **options)
        self.stage = stage(self.parameters)
        self.stamp = Time()  # of the frame that is being reported
        self._latest: int | None = None
        self._heard = -_SILENCE
        self._stiff = self.report_due = False

    def link(self, input_topic: str, output_topic: str, output_type: type = Cycle) -> None:
        self.publisher = self.create_publisher(output_type, output_topic, QUEUE_DEPTH)
        self._input = self.create_subscription(Cycle, input_topic, self._on_input, QUEUE_DEPTH, raw=True)
        self._frame_check = FrameCheck(self, self._input.topic_name)

    def unlink(self) -> None:
        """Stop listening: whoever hosts this node will call `hear` and `run` for it."""
        self.destroy_subscription(self._input)

    @property
    def receiving(self) -> bool:
        return time.monotonic() - self._heard < _SILENCE

    @property
    def needed(self) -> bool:
        return self._stiff and self.receiving

    def retune(self) -> None:
        self.stage.parameters = self.parameters

    def process(self, cycle: Packet) -> Any:
        """Run the stage on this cycle, and return the message to pass on."""
        raise NotImplementedError

    def report(self) -> None:
        """Publish what lies outside the chain."""

    def catch_up(self) -> None:
        """Make the last frame's report. It is put off so that it delays no node that shares the process."""
        if self.report_due:
            self.report_due = False
            fill_stamp(self.stamp, self._latest or 0)
            self.report()

    def hear(self, cycle: Packet) -> bool:
        """Note a frame's arrival. False if it is the last one again, as a simulator repeats its first."""
        self._heard = time.monotonic()
        if (stamp := cycle.stamp) == self._latest:
            return False
        self.catch_up()
        self._latest, self._stiff, self.report_due = stamp, cycle.stiff, True
        return True

    def run(self, cycle: Packet) -> Any:
        self.take_parameters()
        self.output = self.process(cycle)
        return self.output

    def _on_input(self, data: bytes) -> None:
        if not self._frame_check.passes(cycle := Packet(data)):
            return
        with RIGHT_OF_WAY.cycle(self.parameters.robot.cycle):
            if self.hear(cycle):  # else the answer is repeated, not redone
                self.run(cycle)
            self.publisher.publish(bytes(self.output.data) if isinstance(self.output, Packet) else self.output)
