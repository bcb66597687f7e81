"""What the launch files share."""

from __future__ import annotations

from collections.abc import Mapping

from launch import LaunchContext
from launch.actions import DeclareLaunchArgument
from launch_ros.actions import Node
from launch_ros.parameter_descriptions import ParameterValue

from nao_gait.nodes.graph import LAYOUTS, discovery_environment, owned_values, processes
from nao_gait.parameters import files

_TIME_TO_SIT = "20"  # s after Ctrl-C before launch ends a node by force


def common_arguments(preset: str) -> list[DeclareLaunchArgument]:
    return [
        DeclareLaunchArgument("namespace", default_value="", description="Namespace of all nodes and topics."),
        DeclareLaunchArgument("preset", default_value=preset, choices=files.PRESETS, description="Base parameters."),
        DeclareLaunchArgument("params_file", default_value="", description="A parameter file on top of the preset."),
        DeclareLaunchArgument(
            "processes", default_value="separate", choices=LAYOUTS, description="A process for each node, or one."
        ),
    ]


def given_parameters(context: LaunchContext, arguments: Mapping[str, tuple[str, str]]) -> dict[str, object]:
    """The parameters that these launch arguments stand for. An empty argument leaves the file's value."""
    texts = {parameter: context.launch_configurations[name] for name, (parameter, _) in arguments.items()}
    return {parameter: files.from_text(parameter, text) for parameter, text in texts.items() if text}


def suite_nodes(context: LaunchContext, robot: str, overrides: Mapping[str, object]) -> list[Node]:
    """The nodes, with parameters that are read and checked here: on a bad file, none of them starts."""
    given = context.launch_configurations
    parameters = files.load(given["preset"], [given["params_file"]] if given["params_file"] else [], overrides)
    return [
        Node(
            package="nao_gait",
            executable="nodes",
            exec_name=names[0] if len(names) == 1 else "nodes",
            namespace=given["namespace"] or None,
            arguments=[*names, "--robot", robot],
            # With its type stated, a text such as "off" is not read as YAML a second time.
            parameters=[
                {
                    name: ParameterValue(value, value_type=type(value))
                    for name, value in owned_values(names, parameters).items()
                }
            ],
            additional_env=discovery_environment(),
            sigterm_timeout=_TIME_TO_SIT,
            output="screen",
        )
        for names in processes(given["processes"])
    ]
