"""What the launch files share."""

from __future__ import annotations

from collections.abc import Mapping

from launch import LaunchContext
from launch.actions import DeclareLaunchArgument
from launch.logging import get_logger
from launch_ros.actions import Node
from launch_ros.parameter_descriptions import ParameterValue

from nao_gait.parameters import Parameters, files
from nao_gait.ros.base.graph import (
    AUTO,
    DIRECT,
    EXTERNAL_HELP,
    LAYOUT_HELP,
    LAYOUTS,
    discovery_environment,
    node_arguments,
    owned_values,
    processes,
)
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
_TIME_TO_SIT = "20"  # s after Ctrl-C before launch ends a node by force


# A launch argument's name, the parameter that it sets, and its description.
Arguments = Mapping[str, tuple[str, str]]
Values = Mapping[str, object]
_NONE: Values = {}


def declare(own: Arguments) -> list[DeclareLaunchArgument]:
    """The arguments that every launch file has, and this one's own. An empty one leaves the file's value."""
    return [
        DeclareLaunchArgument("namespace", default_value="", description="Namespace of all nodes and topics."),
        DeclareLaunchArgument("preset", default_value="", description=f"Base parameters: {files.PRESET_HELP}."),
        DeclareLaunchArgument("params_file", default_value="", description="A parameter file on top of the preset."),
        DeclareLaunchArgument("processes", default_value=AUTO, choices=(AUTO, *LAYOUTS), description=LAYOUT_HELP),
        *(
            DeclareLaunchArgument(name, default_value="", description=text)
            for name, (_, text) in (_COMMON | dict(own)).items()
        ),
    ]


def resolve(
    context: LaunchContext, backend: str, own: Arguments, defaults: Values = _NONE, fixed: Values = _NONE
) -> Parameters:
    """The parameters, read and checked here: on a bad file, no node starts. `fixed` overrule the user's."""
    given = context.launch_configurations
    overrides = {
        name: files.from_text(name, given[key]) for key, (name, _) in (_COMMON | dict(own)).items() if given[key]
    }
    layers = [given["params_file"]] if given["params_file"] else []
    return files.load_for(backend, given["preset"], [defaults, *layers], {**overrides, **fixed})


def typed(values: Mapping[str, object]) -> list[dict[str, ParameterValue]]:
    """With its type stated, a text such as "off" is not read as YAML a second time."""
    return [{name: ParameterValue(value, value_type=type(value)) for name, value in values.items()}]


def suite_nodes(context: LaunchContext, parameters: Parameters) -> list[Node]:
    layout = settled(context.launch_configurations["processes"], parameters, get_logger("nao_gait").info)
    return [
        Node(
            package="nao_gait",
            executable="nodes",
            exec_name=names[0] if len(names) == 1 else "stages" if layout == DIRECT else "nodes",
            namespace=context.launch_configurations["namespace"] or None,
            arguments=node_arguments(names, parameters, layout == DIRECT),
            parameters=typed(owned_values(names, parameters)),
            additional_env=discovery_environment(),
            sigterm_timeout=_TIME_TO_SIT,
            output="screen",
        )
        for names in processes(layout, parameters)
    ]
