"""Brings a new generator's defaults to the nodes, as `Walker` does for its stages."""

from __future__ import annotations

from rcl_interfaces.srv import SetParameters
from rclpy.parameter import Parameter

from nao_gait.parameters import files
from nao_gait.ros.api.suite_parameters import SuiteParameters
from nao_gait.ros.base.graph import NODES, owned_values
from nao_gait.ros.base.tunable import TunableNode


def _as_parameters(values: dict[str, object]) -> list[Parameter]:
    return [Parameter(name, value=value) for name, value in values.items()]


class GeneratorChange:
    def __init__(self, node: TunableNode, suite: SuiteParameters) -> None:
        self._node, self._suite, self._generator = node, suite, node.parameters.gait.generator
        groups = {
            name.partition(".")[0]
            for generator in files.GENERATOR_NAMES
            for name in files.generator_defaults(generator)
        }
        affected = [name for name in suite.others if groups.intersection(NODES[name])]
        self._clients = {name: node.create_client(SetParameters, f"{name}/set_parameters") for name in affected}

    def follow(self, generator: str) -> None:
        """Call in each cycle, with the generator that is running."""
        if generator != self._generator:
            node, old, self._generator = self._node, self._generator, generator
            own = owned_values([node.get_name()], node.parameters)
            changes = files.changes_for_generator(own, old, generator, physical=not node.parameters.simulated)
            node.set_parameters_atomically(_as_parameters(changes))
            node.executor.create_task(self._pass_on, old, generator)

    async def _pass_on(self, old: str, new: str) -> None:
        for name, client in self._clients.items():
            changes = _as_parameters(files.changes_for_generator(await self._suite.fetch(name), old, new))
            client.call_async(SetParameters.Request(parameters=[change.to_parameter_msg() for change in changes]))
