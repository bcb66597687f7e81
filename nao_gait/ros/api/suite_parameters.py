"""The parameters of the suite's other nodes, as the supervisor's node reads and sets them.

An external node takes part as far as it can: if it has its stage's name, and declares some of that stage's parameters.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

from rcl_interfaces.msg import ParameterValue
from rcl_interfaces.srv import GetParameters, ListParameters, SetParametersAtomically
from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.parameter import Parameter, parameter_value_to_python

from nao_gait.errors import UserError
from nao_gait.parameters import SPECS, ParameterError, Value
from nao_gait.ros.base.graph import NODES, WALKER, external_stages, owned_values
from nao_gait.ros.base.tunable import TunableNode
from nao_gait.ros.base.waiting import pause

_PATIENCE = 5.0  # s
_SERVICES = {
    GetParameters: "get_parameters",
    ListParameters: "list_parameters",
    SetParametersAtomically: "set_parameters_atomically",
}


class SuiteError(UserError):
    """Another node did not answer, or refused."""


def as_parameters(values: Mapping[str, object]) -> list[Parameter]:
    return [Parameter(name, value=value) for name, value in values.items()]


def usable_values(messages: Iterable[tuple[str, ParameterValue]]) -> dict[str, Value]:
    """An external node may have other parameters, or mean something else by one of our names. Those are left out."""
    values = {}
    for name, message in messages:
        with suppress(KeyError, ParameterError):
            values[name] = SPECS[name].check(name, parameter_value_to_python(message))
    return values


class SuiteParameters:
    def __init__(self, node: TunableNode) -> None:
        self.others = [] if node.get_name() == WALKER else [name for name in NODES if name != node.get_name()]
        self._node, self._external, group = node, external_stages(node.parameters), ReentrantCallbackGroup()
        self._silent: set[str] = set()  # ROS goes on listing a node that hangs, and for a while one that has crashed
        self._clients = {
            (name, kind): node.create_client(kind, f"{name}/{service}", callback_group=group)
            for name in self.others
            for kind, service in _SERVICES.items()
            if kind is not ListParameters or name in self._external
        }

    def is_present(self, name: str) -> bool:
        return bool(self._clients[name, GetParameters].service_is_ready())

    @property
    def absent(self) -> list[str]:
        """Of the suite's own nodes. An external one need not have parameters."""
        own = (name for name in self.others if name not in self._external)
        return [name for name in own if name in self._silent or not self.is_present(name)]

    async def fetch(self, name: str) -> dict[str, Value]:
        """A coroutine, so that the control cycle goes on while that node answers. Raises SuiteError."""
        names = list(owned_values([name], self._node.parameters))
        if name in self._external:
            declared = (await self._call(name, ListParameters)).result.names if self.is_present(name) else []
            names = [own for own in names if own in declared]
        return usable_values(zip(names, (await self._call(name, GetParameters, names=names)).values)) if names else {}

    async def apply(self, name: str, values: Mapping[str, object]) -> None:
        """That node takes all of them or none. Raises SuiteError."""
        if values:
            parameters = [parameter.to_parameter_msg() for parameter in as_parameters(values)]
            if not (
                result := (await self._call(name, SetParametersAtomically, parameters=parameters)).result
            ).successful:
                raise SuiteError(f"{name} refused: {result.reason}")

    async def _call(self, name: str, kind: Any, **request: object) -> Any:
        client = self._clients[name, kind]
        future = client.call_async(kind.Request(**request))
        await pause(self._node, _PATIENCE, until=future)
        if not future.done():
            client.remove_pending_request(future)
            if name not in self._silent and name not in self._external:
                self._silent.add(name)
                self._node.executor.create_task(self._ask_until_answered, name)
            raise SuiteError(f"no answer from {name}")
        self._silent.discard(name)
        return future.result()

    async def _ask_until_answered(self, name: str) -> None:
        while name in self._silent:
            with suppress(SuiteError):
                await self._call(name, GetParameters)
