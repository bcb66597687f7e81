"""The buttons that stop the robot, and the chest LED."""

import math
from contextlib import closing

import pytest

from nao_gait import Mode, Velocity, Walker
from nao_gait.parameters import files
from nao_gait.robots import connect
from nao_gait.robots.buttons import CHEST_PRESSED, HEAD_HELD, StopButtons
from nao_gait.robots.chest_light import Light, light_for
from nao_gait.robots.control_loop import cycles
from nao_gait.ros.base.graph import DIRECT, processes
from nao_gait.virtual.body import serving
from nao_gait.virtual.lola import LolaServer

from support import naoqi_server


@pytest.mark.parametrize(
    ("chest", "head", "seconds", "reason"),
    [
        (1, [0, 0, 0], 0.012, CHEST_PRESSED),
        (0, [1, 1, 1], 1.05, HEAD_HELD),
        (0, [1, 1, 1], 0.95, ""),
        (0, [1, 0, 1], 3.0, ""),
        (math.nan, [math.nan] * 3, 3.0, ""),
    ],
)
def test_what_counts_as_a_press_and_that_it_outlasts_a_dropped_frame(chest, head, seconds, reason):
    buttons = StopButtons()
    for cycle in range(round(seconds / 0.012)):
        buttons.update(cycle * 0.012, chest, head)
    buttons.update(seconds + 0.1, 0, [0, 0, 0])
    assert buttons.pressed == reason
    buttons.update(seconds + 0.6, 0, [0, 0, 0])
    assert buttons.pressed == ""


def test_each_state_has_a_light_of_its_own():
    states = [
        (Mode.LIMP, False),
        (Mode.STANDING, False),
        (Mode.WALKING, False),
        (Mode.WALKING, True),
        (Mode.FALLEN, True),
    ]
    assert [light_for(*state) for state in states] == list(Light)


@pytest.mark.ros
@pytest.mark.realtime
def test_over_lola_the_led_follows_and_the_chest_button_sits_the_robot_down(namespace, socket_path):
    from nao_gait.benchmarks.harness import NodeHarness

    parameters = files.load_for("lola", None, [], {"lola.socket": socket_path})
    body = (server := LolaServer(parameters)).body
    with serving(server), closing(NodeHarness(parameters, namespace)) as user:

        def shows(light, request=(0.0, 0.0, 0.0), patience=10.0):
            return user.drive(patience, Velocity(*request), until=lambda: body.chest_led == pytest.approx(light.value))

        for names in processes(DIRECT, parameters):
            user.start(*names, direct=True)
        assert shows(Light.LIMP)
        user.wake()
        assert shows(Light.READY)
        assert shows(Light.WALKING, (0.1, 0, 0))
        body.battery = 0.15
        assert shows(Light.WARNING, (0.1, 0, 0))
        body.battery, body.chest_button = 0.9, 1.0
        user.drive(0.1, Velocity(0.1))
        body.chest_button = 0.0
        assert shows(Light.LIMP, (0.1, 0, 0))
        assert (user.client.mode, user.client.status.reason) == (Mode.LIMP, CHEST_PRESSED)
        user.wake()
        user.kill("state_estimator")
        assert shows(Light.FAULT)
        assert user.drive(6.0, until=lambda: not body.stiffnesses.any())
    assert not body.simulation.fell


@pytest.mark.realtime
def test_through_naoqi_the_head_sensors_sit_the_robot_down_and_the_led_is_given_back():
    server, parameters = naoqi_server()
    with serving(server):
        with closing(connect(parameters)) as robot:
            list(cycles(robot, walker := Walker(parameters), 0.6))
            robot.show(Light.WARNING)
            assert walker.wake().accepted
            list(cycles(robot, walker, 3.0, Velocity(0.1)))
            assert server.body.chest_led == pytest.approx(Light.WARNING.value)
            server.body.head_sensors = [1.0, 1.0, 1.0]
            list(cycles(robot, walker, 1.2, Velocity(0.1)))
            server.body.head_sensors = [0.0, 0.0, 0.0]
            list(cycles(robot, walker, 4.5, Velocity(0.1)))
            assert walker.status[:2] == (Mode.LIMP, HEAD_HELD)
        assert server.body.chest_led == [0, 0, 0]
    assert not server.body.simulation.fell
