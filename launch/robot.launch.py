"""The node suite on a physical NAO, with cautious speed limits. It waits for `wake`."""

import os
import shlex
import signal
import tempfile
from pathlib import Path

from ament_index_python import get_package_share_path, get_packages_with_prefixes
from launch import Action, LaunchContext, LaunchDescription
from launch.actions import DeclareLaunchArgument, EmitEvent, RegisterEventHandler
from launch.event_handlers import OnProcessExit
from launch.events import matches_action
from launch.events.process import SignalProcess
from launch_ros.actions import Node

from nao_gait.errors import UserError
from nao_gait.parameters.robot import PASSWORD_VARIABLE, Naoqi
from nao_gait.resources import module_command
from nao_gait.robots.naoqi import boot_config
from nao_gait.ros.base.middleware import ros_environment
from nao_gait.runtime import driver_keeper
from nao_gait.runtime.launching import TIME_TO_SIT, declare, description, resolve, suite_nodes, typed

_ARGUMENTS = {
    "nao_ip": ("naoqi.ip", "naoqi: the robot's address. A password goes in the environment variable NAO_PASSWORD."),
    "nao_port": ("naoqi.port", "naoqi: its port, if not the usual one."),
    "commands": ("naoqi.commands", "naoqi: the joint targets' way: auto (unless given), driver, motion or dcm."),
    "socket": ("lola.socket", "lola: the socket's path or HOST:PORT; /tmp/robocup unless given."),
    "ssh": ("lola.ssh", "USER@HOST of a V6, to drive it from this computer with your SSH key; it means robot:=lola."),
    "variant": ("lola.variant", "lola: robot (unless given), webots or gazebo."),
    "calibration": ("robot.calibration", "A file from nao-gait calibrate."),
}
# The driver's cmd_vel and goal would start NAOqi's own walk. The others would clash with ours.
_MOVED_ASIDE = ("/cmd_vel", "/move_base_simple/goal", "/tf", "odom", "robot_description")
_FOLDERS: list[tempfile.TemporaryDirectory[str]] = []  # removed when launch ends


def _wants_driver(choice: str, p: Naoqi) -> bool:
    has_password = bool(os.environ.get(PASSWORD_VARIABLE))
    if choice == "true" and has_password:
        raise UserError("naoqi_driver takes a password only as a parameter, which anyone could read; use driver:=false")
    if choice == "true" and boot_config.PACKAGE not in get_packages_with_prefixes():
        raise UserError("naoqi_driver is not installed, or its workspace is not sourced; use driver:=false")
    is_virtual = p.ip == "localhost" or p.ip.startswith("127.")  # nao-gait serve brings its own stand-in
    is_useful = p.commands in ("auto", "driver") or p.sensors == "driver"
    is_possible = "naoqi_driver" in get_packages_with_prefixes() and not has_password and not is_virtual
    return choice == "true" or (choice == "auto" and is_useful and is_possible)


def _quick_configuration(p: Naoqi) -> dict[str, str]:
    """The environment in which the driver finds a copy of its configuration with which it starts, and is quick."""
    _FOLDERS.append(folder := tempfile.TemporaryDirectory(prefix="nao_gait_"))
    installed = get_package_share_path(boot_config.PACKAGE)
    boot_config.write_overlay(Path(folder.name), installed, joint_states=p.sensors == "driver")
    return {"AMENT_PREFIX_PATH": folder.name + os.pathsep + os.environ["AMENT_PREFIX_PATH"]}


def _driver(namespace: str, p: Naoqi) -> Node:
    remappings = [(topic, "naoqi_driver/" + topic.lstrip("/")) for topic in _MOVED_ASIDE]
    joint_states = "joint_states" if p.sensors == "driver" else "naoqi_driver/joint_states"
    return Node(
        package="naoqi_driver",
        executable="naoqi_driver_node",
        exec_name="naoqi_driver",
        namespace=namespace or None,
        # Its listening port is only for audio, and would be open to the whole network.
        parameters=typed({"nao_ip": p.ip, "nao_port": p.port or 9559, "qi_listen_url": ""}),
        remappings=[*remappings, ("/joint_states", joint_states), ("/joint_angles", "joint_angles")],
        additional_env=ros_environment() | _quick_configuration(p),
        prefix=shlex.join(module_command(driver_keeper.__name__)),
        sigterm_timeout=TIME_TO_SIT,
        output="screen",
    )


def _ending_after(robot: Node, driver: Node) -> Action:
    def end_driver(_: object, context: LaunchContext) -> EmitEvent | None:
        event = SignalProcess(signal_number=signal.SIGTERM, process_matcher=matches_action(driver))
        return EmitEvent(event=event) if context.is_shutdown else None

    return RegisterEventHandler(OnProcessExit(target_action=robot, on_exit=end_driver))


def _nodes(context: LaunchContext) -> list[Action]:
    given = context.launch_configurations
    backend = "lola" if given["ssh"] and not given["nao_ip"] else given["robot"]
    parameters = resolve(context, backend, _ARGUMENTS)
    nodes = suite_nodes(context, parameters)
    if backend == "naoqi" and _wants_driver(given["driver"], parameters.naoqi):
        driver = _driver(given["namespace"], parameters.naoqi)
        return [*nodes, driver, _ending_after(nodes[0], driver)]
    return nodes


def generate_launch_description() -> LaunchDescription:
    backend = "naoqi for a V4 or V5, from a PC; lola for a V6, on board or with ssh:=."
    driver = "naoqi: start naoqi_driver. auto does if it is installed, the robot is not virtual and has no password."
    return description(
        [
            DeclareLaunchArgument("robot", default_value="naoqi", choices=("naoqi", "lola"), description=backend),
            DeclareLaunchArgument(
                "driver", default_value="auto", choices=("auto", "true", "false"), description=driver
            ),
            *declare(_ARGUMENTS),
        ],
        _nodes,
    )
