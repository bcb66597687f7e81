"""Brings a new generator's defaults to all nodes or to none, as `Walker` does for its stages."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress

from rcl_interfaces.msg import SetParametersResult
from rclpy.parameter import Parameter

from nao_gait.parameters import files
from nao_gait.ros.api.suite_parameters import SuiteError, SuiteParameters, as_parameters
from nao_gait.ros.base.graph import groups_of, owned_values
from nao_gait.ros.base.tunable import TunableNode


class GeneratorChange:
    def __init__(self, node: TunableNode, suite: SuiteParameters) -> None:
        self.pending = False  # while it is, the robot has to stay in its stand
        self._node, self._suite = node, suite
        self._generator = node.parameters.gait.generator  # whose defaults are in force
        groups = {name.partition(".")[0] for g in files.GENERATOR_NAMES for name in files.generator_defaults(g)}
        self._affected = [name for name in suite.others if groups.intersection(groups_of(name))]
        node.add_on_set_parameters_callback(self._check)

    def follow(self, generator: str) -> None:
        """Call in each cycle, with the generator that is running."""
        node = self._node
        if self._generator != generator == node.parameters.gait.generator and not self.pending:
            old, self._generator = self._generator, generator
            own = owned_values([node.get_name()], node.parameters)
            changes = files.changes_for_generator(own, old, generator, not node.parameters.simulated, node.parameters)
            node.set_parameters_atomically(as_parameters(changes))
            if self._affected:
                self.pending = True
                node.executor.create_task(self._pass_on, old, generator, {name: own[name] for name in changes})

    def _check(self, parameters: list[Parameter]) -> SetParametersResult:
        """What is bound to fail is refused at once, so that the caller learns of it."""
        is_change = any(p.name == "gait.generator" and p.value != self._generator for p in parameters)
        if is_change and (absent := [name for name in self._suite.absent if name in self._affected]):
            return SetParametersResult(successful=False, reason=f"no answer from {', '.join(absent)}")
        return SetParametersResult(successful=True)

    async def _pass_on(self, old: str, new: str, own_before: Mapping[str, object]) -> None:
        before: dict[str, Mapping[str, object]] = {}
        try:
            for name in self._affected:
                values = await self._suite.fetch(name)
                changes = files.changes_for_generator(values, old, new, walk=self._node.parameters)
                before[name] = {key: values[key] for key in changes}  # one that answers late is set back too
                await self._suite.apply(name, changes)
        except SuiteError as error:
            self._node.get_logger().error(f"the generator stays {old}: {error}")
            self._generator = old
            self._node.set_parameters_atomically(as_parameters({**own_before, "gait.generator": old}))
            for name, earlier in before.items():
                with suppress(SuiteError):
                    await self._suite.apply(name, earlier)
        self.pending = False
