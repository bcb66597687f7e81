"""All that users see of the supervisor, for whichever node holds it."""

from __future__ import annotations

from collections.abc import Callable

from builtin_interfaces.msg import Time

from nao_gait.nodes.actions import Actions
from nao_gait.nodes.front_desk import FrontDesk
from nao_gait.nodes.generator_change import GeneratorChange
from nao_gait.nodes.markers import Markers
from nao_gait.nodes.saver import Saver
from nao_gait.nodes.tunable import TunableNode
from nao_gait.safety.supervisor import Supervisor


class Cockpit:
    def __init__(self, node: TunableNode, supervisor: Supervisor, receiving: Callable[[], bool]) -> None:
        self._supervisor = supervisor
        self._desk, self._actions = FrontDesk(node, supervisor, receiving), Actions(node, supervisor, receiving)
        self._markers, self._saver, self._change = Markers(node, supervisor), Saver(node), GeneratorChange(node)

    def report(self, stamp: Time) -> None:
        self._change.follow(self._supervisor.gait.name)
        self._desk.report(stamp)
        self._actions.report()
        self._markers.report(stamp)
