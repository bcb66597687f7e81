"""The cautious limits hold on every route to a physical robot."""

from dataclasses import replace

import pytest

from nao_gait import Parameters, Walker
from nao_gait.parameters import files
from nao_gait.parameters.robot import Robot

from support import frame

CAUTIOUS = files.load_for("lola", None, [], {})


def fed_by_a_physical_robot(**values):
    walker = Walker.from_preset("lola", values)
    walker.step(frame(0, physical=True))
    walker.parameters = files.load("lola", overrides=values)  # as a node does when any parameter is set
    return walker.parameters


def set_later(**values):
    walker = Walker.from_preset("lola", values)
    walker.set_parameters({"robot.backend": "lola"})
    return walker.parameters


ROUTES = {
    "from_preset": lambda **values: Walker.from_preset("lola", {"robot.backend": "lola", **values}).parameters,
    "Webots": lambda **values: files.load(overrides={"robot.backend": "lola", "lola.variant": "webots", **values}),
    "updated": lambda **values: Parameters().updated(values).updated({"robot.backend": "naoqi"}),
    "set_parameters": set_later,
    "frames": fed_by_a_physical_robot,
}


@pytest.mark.parametrize("route", ROUTES)
def test_each_route_gives_the_cautious_limits_unless_the_user_has_set_one(route):
    unasked = ROUTES[route]()
    assert (unasked.limits, unasked.supervisor.get_up_pace) == (CAUTIOUS.limits, 0.7)
    for forward in (0.1, 0.3, Parameters().limits.forward):
        assert ROUTES[route](**{"limits.forward": forward}).limits == replace(CAUTIOUS.limits, forward=forward)


def test_so_do_parameters_that_are_put_together_by_hand():
    assert Parameters(robot=Robot(backend="lola")).limits == CAUTIOUS.limits


def test_a_presets_limits_are_not_the_users_and_a_simulator_keeps_them():
    assert files.load("naoqi").updated({"robot.backend": "naoqi"}) == files.load_for("naoqi", None, [], {})
    assert files.load(overrides={"robot.backend": "lola", "lola.variant": "gazebo"}).limits == Parameters().limits


@pytest.mark.ros
@pytest.mark.parametrize("names", [["walker"], ["gait_generator", "robot"]])
def test_so_does_a_back_end_that_only_ros_has_been_told_of(names, namespace, socket_path):
    from nao_gait.runtime.process import NodeProcess

    link = ["-p", "robot.backend:=lola", "-p", f"lola.socket:={socket_path}"]
    with NodeProcess(names, files.load(), ["--ros-args", "-r", f"__ns:=/{namespace}", *link]) as process:
        node = process.stages[0] if process.stages else process.robot
        assert node.parameters.limits == CAUTIOUS.limits
        assert node.get_parameter("limits.forward").value == CAUTIOUS.limits.forward
