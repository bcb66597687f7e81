"""The files in config/ that are for Nav2 and a gamepad."""

import pytest
import yaml

from nao_gait import Parameters
from nao_gait.model.urdf import FOOTPRINT_FRAME
from nao_gait.parameters import ParameterError, files, nav2_humble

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


@pytest.mark.parametrize("name", ["docking_server", "following_server"])
def test_nav2s_servers_that_pass_by_the_smoother_keep_within_those_limits_too(name):
    controller = sections("nav2")[name]["controller"]
    assert controller["v_linear_max"] <= LIMITS.backward
    assert max(controller["v_angular_max"], controller["rotate_to_heading_angular_vel"]) <= LIMITS.turn


def test_nav2_clears_its_map_by_the_sonars():
    costmap = yaml.safe_load((files.CONFIG / "nav2.yaml").read_text())["local_costmap"]["local_costmap"][
        "ros__parameters"
    ]
    assert "sonars" in costmap["plugins"]
    assert (costmap["sonars"]["topics"], costmap["sonars"]["clear_on_max_reading"]) == (
        ["/sonar/left", "/sonar/right"],
        True,
    )


def test_nav2_sends_the_kind_of_cmd_vel_that_the_walk_takes():
    nav2 = sections("nav2")
    senders = ["collision_monitor", "velocity_smoother"]
    senders += [f"{name}_server" for name in ("controller", "behavior", "docking", "following")]
    assert {nav2[name]["enable_stamped_cmd_vel"] for name in senders} == {Parameters().supervisor.stamped_cmd_vel}


def test_nav2s_file_has_nothing_that_stops_one_of_its_releases():
    nav2 = sections("nav2")
    assert "error_code_names" not in nav2["bt_navigator"], "Kilted and Lyrical throw"
    assert "plugin" not in nav2["planner_server"]["GridBased"], "Humble spells it otherwise"
    # The behaviour trees name this one from Kilted on. Before, they name none, which works only if there is just one.
    assert nav2["controller_server"]["goal_checker_plugins"] == ["general_goal_checker"]
    assert not any({"use_sim_time", "yaml_filename"} & set(node) for node in nav2.values()), "the launch arguments lose"
    for node in nav2.values():
        for name in [name for key, names in node.items() if key.endswith("plugins") for name in names]:
            assert "::" in node[name]["plugin"]


def test_humbles_file_is_up_to_date_and_has_the_values_that_its_launch_files_rewrite():
    assert (files.CONFIG / "nav2_humble.yaml").read_text() == nav2_humble.text()
    humble = sections("nav2_humble")
    assert all(node["use_sim_time"] is False for node in humble.values())
    assert humble["map_server"]["yaml_filename"] == ""
    assert humble["controller_server"]["FollowPath"] == sections("nav2")["controller_server"]["FollowPath"]
    assert humble["behavior_server"]["max_rotational_vel"] <= LIMITS.turn, "there it passes by the smoother"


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


@pytest.mark.parametrize("name", ["nav2", "nav2_humble", "teleop_joy"])
def test_they_are_no_presets(name):
    with pytest.raises(ParameterError, match="unknown preset"):
        files.load(name)


@pytest.mark.ros
@pytest.mark.parametrize(
    ("name", "node", "parameter", "value"),
    [
        ("nav2", "/local_costmap/local_costmap", "robot_radius", 0.18),
        ("nav2", "/collision_monitor", "enable_stamped_cmd_vel", False),
        ("nav2_humble", "/map_server", "yaml_filename", ""),
        ("nav2_humble", "/global_costmap/global_costmap", "obstacles.scan.topic", "/scan"),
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
