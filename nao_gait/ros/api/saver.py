"""The service that saves the parameters that the user has changed, from all nodes."""

from __future__ import annotations

import time
from functools import partial

from rclpy.callback_groups import ReentrantCallbackGroup
from std_srvs.srv import Trigger

from nao_gait.errors import UserError
from nao_gait.parameters import Value, files
from nao_gait.parameters.changes import users_own
from nao_gait.resources import user_folder, write_new
from nao_gait.ros.api.suite_parameters import SuiteParameters
from nao_gait.ros.base.errands import Errands
from nao_gait.ros.base.graph import owned_values
from nao_gait.ros.base.tunable import TunableNode


def _written(values: dict[str, Value]) -> str:
    """The new file's path. Raises UserError."""
    preset, changed = users_own(values)
    text = f"# What differs from the preset {preset}.\n{files.to_yaml(changed)}"
    try:
        return str(write_new(user_folder() / time.strftime("parameters_%Y-%m-%d_%H%M%S.yaml"), text.encode()))
    except OSError as error:
        raise UserError(f"cannot write to {user_folder()}: {error.strerror}") from None


class Saver:
    """Callers cannot choose the path, as anyone on the graph could then overwrite this user's files."""

    def __init__(self, node: TunableNode, suite: SuiteParameters, errands: Errands | None = None) -> None:
        self._node, self._suite, self._errands = node, suite, errands or Errands(node, in_real_time=False)
        if not node.parameters.simulated:  # it reads all presets, for which a walk would leave little time
            self._errands.run(partial(users_own, node.parameters.values()), bool)
        node.create_service(Trigger, "save_parameters", self._save, callback_group=ReentrantCallbackGroup())

    async def _save(self, _: Trigger.Request, response: Trigger.Response) -> Trigger.Response:
        if absent := self._suite.absent:
            response.message = f"not saved: no answer from {', '.join(absent)}"
            return response
        values = owned_values([self._node.get_name()], self._node.parameters)
        try:
            for name in self._suite.others:
                values |= await self._suite.fetch(name)
            response.message, response.success = await self._errands.result(partial(_written, values)), True
        except UserError as error:
            response.message = f"not saved: {error}"
        return response
