"""All that users see of the supervisor, for whichever node holds it."""

from __future__ import annotations

from collections.abc import Callable

from builtin_interfaces.msg import Time

from nao_gait.behaviour.supervisor import Supervisor
from nao_gait.robots.chest_light import light_for
from nao_gait.ros.api.actions import Actions
from nao_gait.ros.api.balance_topic import BalanceTopic
from nao_gait.ros.api.chest_light import LightSender
from nao_gait.ros.api.generator_change import GeneratorChange
from nao_gait.ros.api.markers import Markers
from nao_gait.ros.api.recording import NodeRecorder
from nao_gait.ros.api.saver import Saver
from nao_gait.ros.api.services import SupervisorServices
from nao_gait.ros.api.suite_parameters import SuiteParameters
from nao_gait.ros.api.upper_body import UpperBodyApi
from nao_gait.ros.base.errands import Errands
from nao_gait.ros.base.tunable import TunableNode


class SupervisorApi:
    def __init__(self, node: TunableNode, supervisor: Supervisor, receiving: Callable[[], bool]) -> None:
        self._supervisor, suite = supervisor, SuiteParameters(node)
        self._errands = errands = Errands(node, in_real_time=not node.parameters.simulated)
        self._recording = NodeRecorder(node, supervisor, suite)
        self._services, self._actions = (
            SupervisorServices(node, supervisor, receiving),
            Actions(node, supervisor, receiving, errands),
        )
        self._markers, self._balance = Markers(node, supervisor), BalanceTopic(node, supervisor.gait)
        self._saver, self._change = Saver(node, suite, errands), GeneratorChange(node, suite)
        self._light, self._upper_body = LightSender(node), UpperBodyApi(node, supervisor, errands)

    def report(self, stamp: Time, latency: float) -> None:
        """Once for each frame, after its command has left."""
        self._recording.report(stamp, latency)
        self._supervisor.review()
        self._change.follow(self._supervisor.gait.name)
        self._supervisor.gait.change_pending = self._change.pending
        self._services.report(stamp)
        self._light.send(light_for(self._supervisor.status.mode, bool(self._supervisor.warnings)))
        self._actions.report()
        self._upper_body.report(stamp)
        self._errands.hand_over()
        self._markers.report(stamp)
        self._balance.report(stamp)

    def close(self) -> None:
        self._errands.close()
        self._recording.recorder.close()
