"""The leg_ik node."""

from __future__ import annotations

from typing import Any

from nao_gait.control.leg_ik import LegIk
from nao_gait.parameters import Parameters
from nao_gait.ros.base.packet import Packet
from nao_gait.ros.base.stage import StageNode
from nao_gait.signals import Readings, Stride


class LegIkNode(StageNode[LegIk]):
    def __init__(self, parameters: Parameters, **options: Any) -> None:
        super().__init__("leg_ik", LegIk, parameters, **options)
        self.link("landing_plan", "leg_solution")

    def process(self, cycle: Packet) -> Packet:
        self._legs = self.stage.step(cycle.read(Readings).dt, cycle.read(Stride))
        cycle.write(self._legs)
        return cycle

    def report(self) -> None:
        if not self._legs.reachable:
            self.get_logger().warning("a sole is out of reach; using the nearest pose", throttle_duration_sec=5.0)
