"""The parameters of the suite's other nodes, as the supervisor's node sees them."""

from __future__ import annotations

from rcl_interfaces.srv import GetParameters
from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.parameter import parameter_value_to_python

from nao_gait.parameters import Value
from nao_gait.ros.base.graph import NODES, WALKER, owned_values
from nao_gait.ros.base.tunable import TunableNode


class SuiteParameters:
    def __init__(self, node: TunableNode) -> None:
        self.others = [] if node.get_name() == WALKER else [name for name in NODES if name != node.get_name()]
        self._node, group = node, ReentrantCallbackGroup()
        self._clients = {
            n: node.create_client(GetParameters, f"{n}/get_parameters", callback_group=group) for n in self.others
        }

    @property
    def absent(self) -> list[str]:
        return [name for name, client in self._clients.items() if not client.service_is_ready()]

    async def fetch(self, name: str) -> dict[str, Value]:
        """A coroutine, so that the control cycle goes on while that node answers."""
        names = list(owned_values([name], self._node.parameters))
        answer = await self._clients[name].call_async(GetParameters.Request(names=names))
        return dict(zip(names, map(parameter_value_to_python, answer.values)))
