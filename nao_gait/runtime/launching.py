"""What the launch files share."""

from __future__ import annotations

import os
import posixpath
import subprocess
from collections.abc import Callable, Collection, Mapping, Sequence

from ament_index_python import get_packages_with_prefixes
from launch import Action, LaunchContext, LaunchDescription
from launch.actions import DeclareLaunchArgument, IncludeLaunchDescription, OpaqueFunction
from launch.logging import get_logger
from launch_ros.actions import Node
from launch_ros.parameter_descriptions import ParameterValue

from nao_gait.errors import UserError
from nao_gait.model.urdf import urdf
from nao_gait.parameters import SPECS, Parameters, files
from nao_gait.resources import module_command
from nao_gait.ros.base.graph import (
    AUTO,
    DIRECT,
    EXTERNAL_HELP,
    LAYOUT_HELP,
    LAYOUTS,
    node_arguments,
    owned_values,
    processes,
)
from nao_gait.ros.base.middleware import ros_environment
from nao_gait.runtime import find_links
from nao_gait.runtime.file_check import check_files
from nao_gait.runtime.launch_arguments import check_names, parameter_values
from nao_gait.runtime.layout_choice import settled

_COMMON = {
    "record": ("record.file", "Record the run to this MCAP file."),
    "generator": ("gait.generator", f"One of {', '.join(files.GENERATOR_NAMES)}; reactive unless given."),
    "external": ("robot.external", EXTERNAL_HELP),
    "command_timeout": (
        "supervisor.command_timeout",
        "Seconds after which a cmd_vel expires; 0.5 unless given. Raise it for teleop_twist_keyboard.",
    ),
}
TIME_TO_SIT = "20"  # s after Ctrl-C before launch ends a node by force
_LINKS = "robot_state_publisher"
_LINK_RATE = 200.0  # Hz at most, so that every joint state passes; its own 20 Hz misses most of a step
# ROS's own nodes use absolute names for these, and the suite keeps them in its namespace.
INTO_NAMESPACE = [("/tf", "tf"), ("/tf_static", "tf_static"), ("/clock", "clock")]


# A launch argument's name, the parameter that it sets, and its description.
Arguments = Mapping[str, tuple[str, str]]
Values = Mapping[str, object]
_NONE: Values = {}


def description(
    arguments: Sequence[DeclareLaunchArgument],
    actions: Callable[[LaunchContext], Sequence[Action]],
    parameters: Collection[str] = SPECS,
) -> LaunchDescription:
    """It checks the arguments' names before `actions` starts anything. Those of `parameters` are arguments too."""

    def checked(context: LaunchContext) -> Sequence[Action]:
        known, all_ours = [*(argument.name for argument in arguments), *parameters], _is_named_by_user(context)
        typed_names = [argument.partition(":=")[0] for argument in context.argv if ":=" in argument]
        try:
            for warning in check_names(typed_names if all_ours else context.launch_configurations, known, all_ours):
                get_logger("nao_gait").warning(warning)
            return actions(context)
        except UserError as error:
            if all_ours:  # nothing runs yet, and launch would wrap the message in talk of a traceback
                raise SystemExit(f"nao_gait: {error}") from None
            raise

    return LaunchDescription([*arguments, OpaqueFunction(function=checked)])


def _is_named_by_user(context: LaunchContext) -> bool:
    """Whether `ros2 launch` was given this very file. It then starts a description that only includes the file."""
    scope = context.get_locals_as_dict()
    outermost = getattr(scope.get("event"), "launch_description", None)
    if outermost is None or len(outermost.entities) != 1:
        return False
    entity = outermost.entities[0]
    source = entity.launch_description_source if isinstance(entity, IncludeLaunchDescription) else None
    return source is not None and os.path.abspath(source.location) == scope.get("current_launch_file_path")


def declare_publish_links(auto: str) -> DeclareLaunchArgument:
    text = f"Start robot_state_publisher, which puts the robot's links on tf. auto does {auto}."
    return DeclareLaunchArgument("publish_links", default_value=AUTO, choices=(AUTO, "true", "false"), description=text)


def declare(own: Arguments) -> list[DeclareLaunchArgument]:
    """The arguments that every launch file has, and this one's own. An empty one leaves the file's value."""
    return [
        DeclareLaunchArgument("namespace", default_value="", description="Namespace of all nodes and topics."),
        DeclareLaunchArgument("preset", default_value="", description=f"Base parameters: {files.PRESET_HELP}."),
        DeclareLaunchArgument("params_file", default_value="", description="A parameter file on top of the preset."),
        DeclareLaunchArgument("processes", default_value=AUTO, choices=(AUTO, *LAYOUTS), description=LAYOUT_HELP),
        declare_publish_links(auto="if it is installed"),
        *(
            DeclareLaunchArgument(name, default_value="", description=text)
            for name, (_, text) in (_COMMON | dict(own)).items()
        ),
    ]


def resolve(
    context: LaunchContext, backend: str, own: Arguments, defaults: Values = _NONE, fixed: Values = _NONE
) -> Parameters:
    """The parameters, read and checked here: on a bad file, no node starts. `fixed` overrule the files."""
    given = context.launch_configurations
    parameter_of = {key: name for key, (name, _) in (_COMMON | dict(own)).items()} | {name: name for name in SPECS}
    overrides = parameter_values(given, parameter_of, {**fixed, "robot.backend": backend})
    layers = [given["params_file"]] if given["params_file"] else []
    parameters = files.load_for(backend, given["preset"], [defaults, *layers], overrides)
    check_files(parameters)
    return parameters


def typed(values: Mapping[str, object]) -> list[dict[str, ParameterValue]]:
    """With its type stated, a text such as "off" is not read as YAML a second time."""
    return [{name: ParameterValue(value, value_type=type(value)) for name, value in values.items()}]


def suite_nodes(context: LaunchContext, parameters: Parameters) -> list[Node]:
    """The robot's node comes first."""
    layout = settled(context.launch_configurations["processes"], parameters, get_logger("nao_gait").info)
    has_clock = parameters.simulated or (parameters.robot.backend, parameters.lola.variant) == ("lola", "webots")
    nodes = [
        Node(
            package="nao_gait",
            executable="nodes",
            exec_name=names[0] if len(names) == 1 else "stages" if layout == DIRECT else "nodes",
            namespace=context.launch_configurations["namespace"] or None,
            arguments=node_arguments(names, parameters, layout == DIRECT),
            parameters=typed(owned_values(names, parameters)),
            additional_env=ros_environment(),
            sigterm_timeout=TIME_TO_SIT,
            output="screen",
        )
        for names in processes(layout, parameters)
    ]
    return [*nodes, *links_node(context, typed({"use_sim_time": has_clock}))]


def links_node(context: LaunchContext, parameters: Sequence[object], may_be_running: bool = False) -> list[Node]:
    """robot_state_publisher, unless it is unwanted or absent, or the namespace has one."""
    given = context.launch_configurations
    choice, namespace = given.get("publish_links", AUTO), given["namespace"]
    full_namespace = posixpath.join("/", given.get("ros_namespace", ""), namespace).rstrip("/")
    started = f"nao_gait_links{full_namespace}"  # a note that outlasts the scope of an included file
    if choice == "false" or started in context.get_locals_as_dict():
        return []
    if _LINKS not in get_packages_with_prefixes():
        if choice == "true":
            raise UserError(f"{_LINKS} is not installed, or its workspace is not sourced; use publish_links:=false")
        get_logger("nao_gait").warning(
            f"{_LINKS} is not installed, so tf has only odom, base_link and base_footprint. Install it for the frames"
            " of the limbs and sensors, or silence this with publish_links:=false"
        )
        return []
    if choice == AUTO and may_be_running and _links_are_published(full_namespace):
        return []
    context.extend_globals({started: True})
    return [
        Node(
            package=_LINKS,
            executable=_LINKS,
            namespace=namespace or None,
            parameters=[*typed({"robot_description": urdf(), "publish_frequency": _LINK_RATE}), *parameters],
            remappings=INTO_NAMESPACE,
            additional_env=ros_environment(),
            output="screen",
        )
    ]


def _links_are_published(namespace: str) -> bool:
    """Asked in another process, which has the nodes' discovery settings and is out of Ctrl-C's reach."""
    command, environment = [*module_command(find_links.__name__), namespace], os.environ | ros_environment()
    return subprocess.run(command, env=environment, start_new_session=True, check=False).returncode == find_links.FOUND
