"""RViz for a suite that is already running: the robot, its planned footsteps and its balance."""

from ament_index_python import get_package_share_path, get_packages_with_prefixes
from launch import LaunchContext, LaunchDescription
from launch.actions import DeclareLaunchArgument
from launch_ros.actions import Node

from nao_gait.errors import UserError
from nao_gait.ros.base.middleware import ros_environment
from nao_gait.runtime.launching import INTO_NAMESPACE, declare_publish_links, description, links_node, typed


def _nodes(context: LaunchContext) -> list[Node]:
    given = context.launch_configurations
    if "rviz2" not in get_packages_with_prefixes():
        raise UserError("rviz2 is not installed, or its workspace is not sourced")
    own = [*typed({"use_sim_time": given["use_sim_time"] == "true"}), *filter(None, [given["params_file"]])]
    view = str(get_package_share_path("nao_gait") / "views" / "nao_gait.rviz")
    return [
        *links_node(context, own, may_be_running=True),  # `nao-gait up` starts none
        Node(
            package="rviz2",
            executable="rviz2",
            arguments=["-d", view],
            parameters=own,
            remappings=INTO_NAMESPACE,
            namespace=given["namespace"] or None,
            additional_env=ros_environment(),
            output="screen",
        ),
    ]


def generate_launch_description() -> LaunchDescription:
    clock = "true with a simulator, false with a physical robot."
    return description(
        [
            DeclareLaunchArgument("namespace", default_value="", description="The suite's namespace."),
            DeclareLaunchArgument("params_file", default_value="", description="A ROS parameter file for both nodes."),
            DeclareLaunchArgument("use_sim_time", default_value="false", choices=("true", "false"), description=clock),
            declare_publish_links(auto="unless the namespace has one"),
        ],
        _nodes,
        parameters=(),
    )
