"""The service that saves the parameters that the user has changed, from all nodes."""

from __future__ import annotations

import time

from rclpy.callback_groups import ReentrantCallbackGroup
from std_srvs.srv import Trigger

from nao_gait.parameters import files
from nao_gait.parameters.changes import users_own
from nao_gait.resources import user_folder, write_new
from nao_gait.ros.api.suite_parameters import SuiteError, SuiteParameters
from nao_gait.ros.base.graph import owned_values
from nao_gait.ros.base.tunable import TunableNode


class Saver:
    """Callers cannot choose the path, as anyone on the graph could then overwrite this user's files."""

    def __init__(self, node: TunableNode, suite: SuiteParameters) -> None:
        self._node, self._suite = node, suite
        node.create_service(Trigger, "save_parameters", self._save, callback_group=ReentrantCallbackGroup())

    async def _save(self, _: Trigger.Request, response: Trigger.Response) -> Trigger.Response:
        if absent := self._suite.absent:
            response.message = f"not saved: no answer from {', '.join(absent)}"
            return response
        values = owned_values([self._node.get_name()], self._node.parameters)
        try:
            for name in self._suite.others:
                values |= await self._suite.fetch(name)
        except SuiteError as error:
            response.message = f"not saved: {error}"
            return response
        preset, changed = users_own(values)
        text = f"# What differs from the preset {preset}.\n{files.to_yaml(changed)}"
        try:
            path = write_new(user_folder() / time.strftime("parameters_%Y-%m-%d_%H%M%S.yaml"), text.encode())
            response.success, response.message = True, str(path)
        except OSError as error:
            response.message = f"not saved: cannot write to {user_folder()}: {error.strerror}"
        return response
