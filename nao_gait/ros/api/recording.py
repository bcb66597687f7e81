"""The recorder in a node. It also learns the other nodes' parameters."""

from __future__ import annotations

from builtin_interfaces.msg import Time
from rcl_interfaces.msg import ParameterEvent

from nao_gait.behaviour.supervisor import Supervisor
from nao_gait.recording.recorder import Recorder
from nao_gait.ros.api.leds import listen_to_leds
from nao_gait.ros.api.sensor_warnings import WarningReceiver
from nao_gait.ros.api.suite_parameters import SuiteError, SuiteParameters, usable_values
from nao_gait.ros.base.convert import to_nanoseconds
from nao_gait.ros.base.graph import groups_of
from nao_gait.ros.base.tunable import TunableNode


class NodeRecorder:
    def __init__(self, node: TunableNode, supervisor: Supervisor, suite: SuiteParameters) -> None:
        self._node, self._suite, self._unasked = node, suite, set(suite.others)
        self.recorder = Recorder(supervisor, groups_of(node.get_name()))
        self._guard = WarningReceiver(node)
        listen_to_leds(node, self.recorder.note_leds, warns=False)
        self._full_names = {f"{node.get_namespace().rstrip('/')}/{name}" for name in suite.others}
        if suite.others:
            node.create_subscription(ParameterEvent, "/parameter_events", self._on_event, 100)

    def report(self, stamp: Time, latency: float) -> None:
        self.recorder.note_warnings(self._guard.warnings)
        self.recorder.add(to_nanoseconds(stamp), latency)
        for name in self._unasked and list(filter(self._suite.is_present, self._unasked)):
            self._unasked.remove(name)
            self._node.executor.create_task(self._ask, name)

    async def _ask(self, name: str) -> None:
        try:
            self.recorder.note_parameters(await self._suite.fetch(name))
        except SuiteError:
            self._unasked.add(name)

    def _on_event(self, event: ParameterEvent) -> None:
        if event.node in self._full_names:  # a node that is started again declares them anew
            changed = (*event.new_parameters, *event.changed_parameters)
            self.recorder.note_parameters(usable_values((p.name, p.value) for p in changed))
