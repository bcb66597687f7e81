"""The service that saves the whole suite's current parameters."""

from __future__ import annotations

import os
import time
from pathlib import Path

from rcl_interfaces.srv import GetParameters
from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.parameter import parameter_value_to_python
from std_srvs.srv import Trigger

from nao_gait.nodes.graph import NODES, WALKER, owned_values
from nao_gait.nodes.tunable import TunableNode
from nao_gait.parameters import files


class Saver:
    """Callers cannot choose the path, as anyone on the graph could then overwrite this user's files."""

    def __init__(self, node: TunableNode) -> None:
        self._node, group = node, ReentrantCallbackGroup()
        others = [] if node.get_name() == WALKER else [name for name in NODES if name != node.get_name()]
        self._clients = {
            n: node.create_client(GetParameters, f"{n}/get_parameters", callback_group=group) for n in others
        }
        node.create_service(Trigger, "save_parameters", self._save, callback_group=group)

    async def _save(self, _: Trigger.Request, response: Trigger.Response) -> Trigger.Response:
        """A coroutine, so that the control cycle goes on while the other nodes answer."""
        if absent := [name for name, client in self._clients.items() if not client.service_is_ready()]:
            response.message = f"not saved: no answer from {', '.join(absent)}"
            return response
        values = self._node.parameters.values()
        for name, client in self._clients.items():
            names = list(owned_values([name], self._node.parameters))
            answer = await client.call_async(GetParameters.Request(names=names))
            values.update(zip(names, map(parameter_value_to_python, answer.values)))
        folder = Path(os.environ.get("ROS_HOME") or Path.home() / ".ros") / "nao_gait"
        try:
            folder.mkdir(parents=True, exist_ok=True)
            path = _write_new(folder, time.strftime("parameters_%Y-%m-%d_%H%M%S"), files.to_yaml(values))
            response.success, response.message = True, str(path)
        except OSError as error:
            response.message = f"not saved: cannot write to {folder}: {error.strerror}"
        return response


def _write_new(folder: Path, stem: str, text: str) -> Path:
    path = folder / f"{stem}.yaml"
    try:
        with path.open("x", encoding="utf-8") as file:
            file.write(text)
    except FileExistsError:
        return _write_new(folder, f"{stem}+", text)
    return path
