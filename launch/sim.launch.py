"""The node suite on a NAO in MuJoCo. It waits for `wake`."""

from launch import LaunchContext, LaunchDescription
from launch.actions import DeclareLaunchArgument, OpaqueFunction
from launch_ros.actions import Node

from nao_gait.nodes.launching import common_arguments, given_parameters, suite_nodes

_PARAMETERS = {
    "seed": ("sim.seed", "Draws the simulated robot and its noise; 0 unless given."),
    "build": ("sim.build", "Which simulated robot: drawn (unless given), nominal or worn."),
    "view": ("sim.view", "true opens the MuJoCo viewer."),
}


def _nodes(context: LaunchContext) -> list[Node]:
    return suite_nodes(context, "sim", given_parameters(context, _PARAMETERS))


def generate_launch_description() -> LaunchDescription:
    own = [DeclareLaunchArgument(name, default_value="", description=text) for name, (_, text) in _PARAMETERS.items()]
    return LaunchDescription([*common_arguments("lola"), *own, OpaqueFunction(function=_nodes)])
