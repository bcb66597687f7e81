"""Brings a new generator's defaults to the nodes, as `Walker` does for its stages."""

from __future__ import annotations

from functools import partial
from typing import Any

from rcl_interfaces.srv import GetParameters, SetParameters
from rclpy.parameter import Parameter, parameter_value_to_python

from nao_gait.nodes.graph import NODES, WALKER, owned_values
from nao_gait.nodes.tunable import TunableNode
from nao_gait.parameters import files


def _as_parameters(values: dict[str, object]) -> list[Parameter]:
    return [Parameter(name, value=value) for name, value in values.items()]


class GeneratorChange:
    def __init__(self, node: TunableNode) -> None:
        self._node, self._generator = node, node.parameters.gait.generator
        brought = {name.partition(".")[0] for g in files.GENERATOR_NAMES for name in files.generator_defaults(g)}
        others = (
            [] if node.get_name() == WALKER else [n for n in NODES if n != node.get_name() and brought & {*NODES[n]}]
        )
        self._clients = {
            name: (
                node.create_client(GetParameters, f"{name}/get_parameters"),
                node.create_client(SetParameters, f"{name}/set_parameters"),
            )
            for name in others
        }

    def follow(self, generator: str) -> None:
        """Call in each cycle, with the generator that is running."""
        if generator == self._generator:
            return
        node, old, self._generator = self._node, self._generator, generator
        own = owned_values([node.get_name()], node.parameters)
        node.set_parameters_atomically(_as_parameters(files.changes_for_generator(own, old, generator)))
        for name, (getter, setter) in self._clients.items():
            names = list(owned_values([name], node.parameters))
            answer = getter.call_async(GetParameters.Request(names=names))
            answer.add_done_callback(partial(self._pass_on, setter, names, old, generator))

    @staticmethod
    def _pass_on(setter: Any, names: list[str], old: str, new: str, answer: Any) -> None:
        values = dict(zip(names, map(parameter_value_to_python, answer.result().values)))
        changes = _as_parameters(files.changes_for_generator(values, old, new))
        setter.call_async(SetParameters.Request(parameters=[change.to_parameter_msg() for change in changes]))
