"""The files in config/ that are for Nav2 and a gamepad."""

import pytest
import yaml

from nao_gait import Parameters
from nao_gait.model.urdf import FOOTPRINT_FRAME
from nao_gait.parameters import ParameterError, files

LIMITS = files.load_for("naoqi", None, [], {}).limits  # the cautious ones
TIMEOUT = Parameters().supervisor.command_timeout


def sections(name):
    nodes = yaml.safe_load((files.CONFIG / f"{name}.yaml").read_text())
    return {node.removeprefix("/**/"): tree.get(node, tree)["ros__parameters"] for node, tree in nodes.items()}


def test_nav2_stays_within_the_cautious_limits():
    nav2, p = sections("nav2"), LIMITS
    allowed = {
        "max_velocity": (p.forward, p.sideways, p.turn),
        "min_velocity": (-p.backward, -p.sideways, -p.turn),
        "max_accel": (p.acceleration, p.sideways_acceleration, p.turn_acceleration),
        "max_decel": (-p.braking, -p.sideways_acceleration, -p.turn_acceleration),
    }
    for name, limits in allowed.items():
        assert all(
            0.0 < value / limit <= 1.0 for value, limit in zip(nav2["velocity_smoother"][name], limits, strict=True)
        )
    controller = nav2["controller_server"]
    assert controller["FollowPath"]["desired_linear_vel"] <= p.forward
    assert controller["FollowPath"]["rotate_to_heading_angular_vel"] <= p.turn
    assert 2.0 / controller["controller_frequency"] < TIMEOUT


def test_nav2_steers_the_footprint():
    bases = {value for node in sections("nav2").values() for name, value in node.items() if "base_frame" in name}
    assert bases == {FOOTPRINT_FRAME}


def test_the_gamepad_needs_its_button_held_and_repeats_before_a_request_expires():
    joy, teleop = sections("teleop_joy").values()
    assert teleop["require_enable_button"]
    assert teleop["enable_turbo_button"] < 0
    assert not joy["sticky_buttons"]
    assert 2.0 / joy["autorepeat_rate"] < TIMEOUT
    assert teleop["publish_stamped_twist"] == Parameters().supervisor.stamped_cmd_vel
    assert teleop["scale_linear"] | teleop["scale_angular"] == {
        "x": LIMITS.forward,
        "y": LIMITS.sideways,
        "yaw": LIMITS.turn,
    }


@pytest.mark.parametrize("name", ["nav2", "teleop_joy"])
def test_they_are_no_presets(name):
    with pytest.raises(ParameterError, match="unknown preset"):
        files.load(name)


@pytest.mark.ros
@pytest.mark.parametrize(
    ("name", "node", "parameter", "value"),
    [
        ("nav2", "/local_costmap/local_costmap", "robot_radius", 0.18),
        ("teleop_joy", "/teleop_twist_joy_node", "axis_linear.y", 0),
        ("teleop_joy", "/nao/game_controller_node", "sticky_buttons", False),
    ],
)
def test_ros_reads_them(name, node, parameter, value):
    import rclpy

    namespace, _, node = node.rpartition("/")
    rclpy.init(
        args=["--ros-args", "--params-file", str(files.CONFIG / f"{name}.yaml")], context=(context := rclpy.Context())
    )
    try:
        made = rclpy.create_node(
            node, context=context, namespace=namespace, automatically_declare_parameters_from_overrides=True
        )
        assert made.get_parameter(parameter).value == value
        made.destroy_node()
    finally:
        context.shutdown()
