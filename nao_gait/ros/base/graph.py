"""The one list of nodes, for the launch files and the command line. It imports no ROS."""

from __future__ import annotations

import os
from importlib.util import find_spec

from nao_gait.errors import UserError
from nao_gait.parameters import GROUPS, Parameters, Value

# In the order of the chain, each with the parameter groups that it owns.
NODES = {
    "robot": ("robot", "guard", "naoqi", "lola", "sim"),
    "state_estimator": ("estimator", "odometry"),
    "gait_generator": (
        "supervisor", "gait", "limits", "reactive", "lip", "natural", "balance", "record", "upper_body", "stand",
        "calm", "obstacles",
    ),
    "landing_controller": ("landing",),
    "leg_ik": ("ik",),
    "posture_controller": ("posture", "swing", "arms"),
}  # fmt: skip
WALKER = "walker"  # the one node that stands for all of them
DIRECT = "direct"  # the layout in which the control cycle goes past ROS
AUTO = "auto"  # stands for the layout that `layout_choice` picks
LAYOUTS = ("separate", "one", WALKER, DIRECT)
LAYOUT_HELP = (
    "auto: direct for a physical robot, unless this computer has ample room; else separate."
    " separate: a process for each node."
    " direct: the stages share a process and call each other. one: they share a process and use the topics."
    " walker: a single node does it all, and no guard outlives it."
)
EXTERNAL_HELP = "Stages to leave out, with commas between them, because you run your own nodes in their place."


def groups_of(node: str) -> tuple[str, ...]:
    """The parameter groups that a node owns. Those that generators have added belong to gait_generator."""
    if node == WALKER:
        return tuple(GROUPS)
    added = [group for group in GROUPS if not any(group in own for own in NODES.values())]
    return (*NODES[node], *(added if node == "gait_generator" else ()))


def external_stages(parameters: Parameters) -> list[str]:
    """The stages that the user runs. Raises UserError."""
    names, (robot, *stages) = parameters.robot.external.replace(",", " ").split(), NODES
    for name in names:
        if name not in stages:
            cause = "it holds the guard" if name == robot else "there is no such stage"
            raise UserError(f"{name!r} cannot be external, as {cause}; use {', '.join(stages)}")
    return [stage for stage in stages if stage in names]


def processes(layout: str, parameters: Parameters) -> list[list[str]]:
    """The nodes of each process, without the external ones. The first holds the robot's. Raises UserError."""
    external = external_stages(parameters)
    robot, *stages = (name for name in NODES if name not in external)
    if external and layout in (WALKER, DIRECT):
        raise UserError(
            f"{external[0]} cannot be external in the layout {layout}, where no topic lies between the stages;"
            " use separate or one"
        )
    if layout == WALKER:
        return [[WALKER]]
    if layout == "separate" or not stages:
        return [[name] for name in (robot, *stages)]
    # On a physical robot the guard has to outlive a crash of the stages' process.
    return [[robot, *stages]] if parameters.robot.backend == "sim" and layout != DIRECT else [[robot], stages]


def node_arguments(names: list[str], parameters: Parameters, direct: bool) -> list[str]:
    """For the executable `nodes`."""
    gazebo = parameters.simulated and parameters.robot.backend == "lola"
    external = ",".join(external_stages(parameters))
    options = [*["--direct"] * direct, *[f"--external={external}"] * bool(external)]
    return [*names, "--robot", "gazebo" if gazebo else parameters.robot.backend, *options]


def owned_values(nodes: list[str], parameters: Parameters) -> dict[str, Value]:
    groups = {group for node in nodes for group in groups_of(node)}
    return {name: value for name, value in parameters.values().items() if name.partition(".")[0] in groups}


def discovery_environment() -> dict[str, str]:
    """What keeps ROS on this computer, unless the user has chosen. Whoever reaches the graph moves the robot."""
    # Sourcing ROS opens it to the network by itself, so that alone is no choice of the user's.
    distro, may_open = os.environ.get("ROS_DISTRO"), os.environ.get("NAO_GAIT_SUBNET") == "1"
    if distro == "humble":  # bootstrap/prepare.py has this rule too
        return {"ROS_LOCALHOST_ONLY": (may_open and os.environ.get("ROS_LOCALHOST_ONLY")) or "1"}
    reach = os.environ.get("ROS_AUTOMATIC_DISCOVERY_RANGE")
    by_default = distro and reach == "SUBNET" and not may_open
    return {"ROS_AUTOMATIC_DISCOVERY_RANGE": "LOCALHOST" if by_default or not reach else reach}


def discovery_advice() -> str:
    """On Humble, programs that differ in ROS_LOCALHOST_ONLY do not find each other, and nothing else says why."""
    if discovery_environment().get("ROS_LOCALHOST_ONLY") != "1":
        return ""
    return (
        "ROS stays on this computer: export ROS_LOCALHOST_ONLY=1 for your ros2 commands, or they will not find the"
        " nodes. To steer from another computer, start the nodes with ROS_LOCALHOST_ONLY=0 and NAO_GAIT_SUBNET=1"
    )


def is_open_to_network() -> bool:
    return not {"1", "LOCALHOST", "OFF"}.issuperset(discovery_environment().values())


def why_no_ros() -> str:
    """Empty if the nodes can run here."""
    if find_spec("rclpy") is None:
        return "rclpy is not installed"
    if find_spec("nao_gait.msg") is None:
        return "nao_gait's messages are not built"
    return ""
