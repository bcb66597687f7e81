"""All that users see of the supervisor, for whichever node holds it."""

from __future__ import annotations

from collections.abc import Callable

from builtin_interfaces.msg import Time

from nao_gait.nodes.actions import Actions
from nao_gait.nodes.balance_topic import BalanceTopic
from nao_gait.nodes.chest_light import LightSender
from nao_gait.nodes.front_desk import FrontDesk
from nao_gait.nodes.generator_change import GeneratorChange
from nao_gait.nodes.markers import Markers
from nao_gait.nodes.recording import NodeRecorder
from nao_gait.nodes.saver import Saver
from nao_gait.nodes.suite_parameters import SuiteParameters
from nao_gait.nodes.tunable import TunableNode
from nao_gait.robots.chest_light import light_for
from nao_gait.safety.supervisor import Supervisor


class Cockpit:
    def __init__(self, node: TunableNode, supervisor: Supervisor, receiving: Callable[[], bool]) -> None:
        self._supervisor, suite = supervisor, SuiteParameters(node)
        self._recording = NodeRecorder(node, supervisor, suite)
        self._desk, self._actions = FrontDesk(node, supervisor, receiving), Actions(node, supervisor, receiving)
        self._markers, self._balance = Markers(node, supervisor), BalanceTopic(node, supervisor.gait)
        self._saver, self._change = Saver(node, suite), GeneratorChange(node, suite)
        self._light = LightSender(node)

    def report(self, stamp: Time, latency: float) -> None:
        """Once for each frame, after its command has left."""
        self._recording.report(stamp, latency)
        self._supervisor.review()
        self._change.follow(self._supervisor.gait.name)
        self._desk.report(stamp)
        self._light.send(light_for(self._supervisor.status.mode, bool(self._supervisor.warnings)))
        self._actions.report()
        self._markers.report(stamp)
        self._balance.report(stamp)

    def close(self) -> None:
        self._recording.recorder.close()
