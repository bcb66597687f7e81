"""The node suite on a NAO in MuJoCo. It waits for `wake`."""

from launch import LaunchContext, LaunchDescription
from launch_ros.actions import Node

from nao_gait.runtime.launching import declare, description, resolve, suite_nodes

_ARGUMENTS = {
    "seed": ("sim.seed", "Draws the simulated robot and its noise; 0 unless given."),
    "build": ("sim.build", "Which simulated robot: drawn (unless given), nominal or worn."),
    "twin": ("sim.twin", "A file from nao-gait identify, to simulate that robot."),
    "calibration": ("robot.calibration", "A file from nao-gait calibrate, to go with the twin."),
    "world": ("sim.world", "flat (unless given), ramp, tiles, classroom, maze, or a room's file."),
    "view": ("sim.view", "true opens the MuJoCo viewer."),
}


def _nodes(context: LaunchContext) -> list[Node]:
    return suite_nodes(context, resolve(context, "sim", _ARGUMENTS))


def generate_launch_description() -> LaunchDescription:
    return description(declare(_ARGUMENTS), _nodes)
