"""The node suite on a NAO in Gazebo. It waits for `wake`."""

import signal
import sys
import tempfile
from pathlib import Path

from launch import Action, LaunchContext, LaunchDescription
from launch.actions import EmitEvent, ExecuteProcess, RegisterEventHandler, Shutdown
from launch.event_handlers import OnProcessExit
from launch.events import matches_action
from launch.events.process import SignalProcess

from nao_gait.parameters import files
from nao_gait.runtime.launching import declare, description, resolve, suite_nodes
from nao_gait.virtual.gazebo.installation import find

_ARGUMENTS = {
    "gui": ("sim.view", "false runs Gazebo without its window; true unless given."),
    "world": ("sim.world", "flat (unless given), ramp, tiles, classroom, maze, or a room's file."),
    "gazebo": ("sim.gazebo", "jetty, ionic, harmonic, fortress or classic; the newest that is found unless given."),
    "seed": ("sim.seed", "Draws the simulated robot, its noise and the tiles; 0 unless given."),
    "build": ("sim.build", "Which simulated robot: drawn (unless given), nominal or worn."),
    "twin": ("sim.twin", "A file from nao-gait identify, to simulate that robot."),
    "calibration": ("robot.calibration", "A file from nao-gait calibrate, to go with the twin."),
}
_FOLDERS: list[tempfile.TemporaryDirectory[str]] = []  # removed when launch ends


def _actions(context: LaunchContext) -> list[Action]:
    _FOLDERS.append(folder := tempfile.TemporaryDirectory(prefix="nao_gait_"))
    link = {"lola.socket": f"{folder.name}/lola", "lola.variant": "gazebo"}
    parameters = resolve(context, "lola", _ARGUMENTS, {"sim.view": True}, link)
    find(parameters.sim.gazebo).plugin()  # without either, no node starts
    values = Path(folder.name) / "parameters.yaml"
    values.write_text(files.to_yaml(parameters.values()), encoding="utf-8")
    command = [sys.executable, "-m", "nao_gait", "serve", "gazebo", "--until-sigterm", "--params", str(values)]
    command += ["--namespace", context.launch_configurations["namespace"] or "/"]
    gazebo = ExecuteProcess(cmd=command, name="gazebo", output="screen", sigterm_timeout="20", on_exit=_unless_ending)
    nodes = suite_nodes(context, parameters)

    def end_gazebo(_: object, context: LaunchContext) -> EmitEvent | None:
        event = SignalProcess(signal_number=signal.SIGTERM, process_matcher=matches_action(gazebo))
        return EmitEvent(event=event) if context.is_shutdown else None

    # Gazebo outlasts the robot's node, which first sits the robot down.
    return [gazebo, *nodes, RegisterEventHandler(OnProcessExit(target_action=nodes[0], on_exit=end_gazebo))]


def _unless_ending(_: object, context: LaunchContext) -> Shutdown | None:
    return None if context.is_shutdown else Shutdown(reason="Gazebo has ended")


def generate_launch_description() -> LaunchDescription:
    return description(declare(_ARGUMENTS), _actions)
