"""RViz for a suite that is already running: the robot, its planned footsteps and its balance."""

from ament_index_python import get_package_share_path
from launch import LaunchContext, LaunchDescription
from launch.actions import DeclareLaunchArgument, OpaqueFunction
from launch_ros.actions import Node

from nao_gait.model.urdf import urdf
from nao_gait.ros.base.graph import discovery_environment
from nao_gait.runtime.launching import typed

# The suite keeps these in its namespace. It also publishes the description itself.
_REMAPPINGS = [("/tf", "tf"), ("/tf_static", "tf_static"), ("/clock", "clock")]


def _nodes(context: LaunchContext) -> list[Node]:
    given = context.launch_configurations
    shared = {"namespace": given["namespace"] or None, "additional_env": discovery_environment(), "output": "screen"}
    own = [*typed({"use_sim_time": given["use_sim_time"] == "true"}), *filter(None, [given["params_file"]])]
    view = str(get_package_share_path("nao_gait") / "views" / "nao_gait.rviz")
    return [
        Node(
            package="robot_state_publisher",
            executable="robot_state_publisher",
            parameters=[*typed({"robot_description": urdf(), "publish_frequency": 100.0}), *own],
            remappings=_REMAPPINGS,
            **shared,
        ),
        Node(
            package="rviz2",
            executable="rviz2",
            arguments=["-d", view],
            parameters=own,
            remappings=_REMAPPINGS,
            **shared,
        ),
    ]


def generate_launch_description() -> LaunchDescription:
    clock = "true with a simulator, false with a physical robot."
    return LaunchDescription(
        [
            DeclareLaunchArgument("namespace", default_value="", description="The suite's namespace."),
            DeclareLaunchArgument("params_file", default_value="", description="A ROS parameter file for both nodes."),
            DeclareLaunchArgument("use_sim_time", default_value="false", choices=("true", "false"), description=clock),
            OpaqueFunction(function=_nodes),
        ]
    )
