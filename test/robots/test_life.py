"""Autonomous Life, restarts and lost connections: who has the motors, and who has the reflexes."""

import time
from contextlib import ExitStack, closing, contextmanager

import numpy as np
import pytest

from nao_gait import Mode, Velocity, Walker
from nao_gait.model.joints import KNEE, LEGS
from nao_gait.parameters import files
from nao_gait.robots import connect
from nao_gait.robots.naoqi.custody import LIFE_TOOK, MOTORS_CUT, Custody
from nao_gait.tools.cli import main
from nao_gait.virtual.body import serving
from nao_gait.virtual.lola import LolaServer

from support import Cable, naoqi_server


def held_for(cycles):
    custody = Custody()
    custody.ours = True
    for _ in range(cycles):
        custody.update(asks=True, motors_off=False, life=False)
    return custody


@pytest.mark.parametrize(("motors_off", "life", "loss"), [(False, True, LIFE_TOOK), (True, False, MOTORS_CUT)])
def test_lost_motors_void_the_commands_until_one_is_limp(motors_off, life, loss):
    custody = held_for(100)
    custody.update(True, motors_off, life)
    custody.update(True, False, False)
    assert (custody.ours, custody.loss) == (False, loss)
    custody.update(False, False, False)
    assert (custody.ours, custody.loss) == (False, "")


def test_stiffness_may_take_a_moment_to_show_and_only_held_motors_stay_ours_over_a_reconnection():
    custody = held_for(3)
    custody.update(asks=True, motors_off=True, life=False)
    custody.reconnect()
    assert custody.ours
    custody.update(asks=False, motors_off=False, life=False)
    assert custody.ours  # so that the release is sent
    custody.reconnect()
    assert not custody.ours


class Bench:
    def __init__(self, server, robot, cable):
        self.server, self.robot, self.cable, self.walker = server, robot, cable, Walker(robot.parameters)
        self.body, self.simulation = server.body, server.body.simulation

    def run(self, seconds, speed=0.0, until=bool):
        """Also while no frames come. Whether it came to `until`."""
        deadline = time.monotonic() + seconds
        while time.monotonic() < deadline and not until():
            self.robot.write(self.walker.step(self.robot.read(), Velocity(speed), self.robot.problem))
        return until()

    def reach(self, mode, speed=0.0):
        assert self.run(10.0, speed, until=lambda: self.walker.status.mode is mode), self.walker.status

    def wake(self):
        assert self.run(5.0, until=lambda: self.walker.readings and not self.robot.problem), self.robot.problem
        self.run(0.1)
        assert self.walker.wake().accepted

    def press_twice(self, speed=0.0):
        for reading in (1.0, 0.0, 1.0):
            self.body.chest_button = reading
            self.run(0.12, speed)
        self.body.chest_button = 0.0

    @property
    def reflexes(self):
        motion = self.server.motion
        return {motion.getFallManagerEnabled(), motion.getCollisionProtectionEnabled("LArm")}

    @property
    def life_has_it(self):
        """The arms may have the stiffness of a command that crossed with Life's start."""
        return self.simulation.stands and self.body.stiffnesses[LEGS].min() == 1.0 and self.reflexes == {True}


@contextmanager
def bench(life=False, commands="motion", cut=False):
    """With `cut`, there is a cable to cut."""
    server, parameters = naoqi_server(life, **{"naoqi.commands": "auto" if commands == "driver" else commands})
    with ExitStack() as stack:
        stack.enter_context(serving(server))
        cable = stack.enter_context(closing(Cable(parameters.naoqi.port))) if cut else None
        parameters = parameters.updated({"naoqi.port": cable.port}) if cable else parameters
        robot = connect(parameters, Forwarder(server) if commands == "driver" else None)
        yield Bench(server, stack.enter_context(closing(robot)), cable)


class Forwarder:
    """A driver without delay."""

    listening, conflict, undecided = True, "", False

    def __init__(self, server):
        self.server = server

    def send(self, positions):
        self.server.motion.setAngles("Body", positions, 1.0)


@pytest.mark.realtime
def test_a_robot_that_has_booted_is_left_to_life_until_wake_and_the_cycle_goes_on_while_it_sits_down():
    with bench(life=True) as it:
        it.run(2.5)
        assert it.life_has_it
        assert it.walker.status.mode is Mode.STIFF
        it.wake()
        assert it.run(1.0, until=lambda: it.server.life.getState() == "disabled")
        assert "Autonomous Life" in it.robot.problem
        assert it.reflexes == {True}  # as NAOqi is still at it
        it.reach(Mode.LIMP)
        it.wake()
        assert it.reflexes == {False}
        it.reach(Mode.STANDING)
        assert not it.walker.warnings
    assert not it.simulation.fell


@pytest.mark.realtime
@pytest.mark.parametrize("commands", ["motion", "dcm", "driver"])
def test_a_double_press_hands_the_robot_and_the_reflexes_to_life_and_rest_takes_it_back(commands):
    with bench(commands=commands) as it:
        it.wake()
        it.reach(Mode.STANDING)
        assert it.robot.link_figures["joint targets go to"].lower().endswith(commands)
        it.press_twice()
        it.reach(Mode.STIFF)
        assert it.life_has_it
        assert not it.walker.warnings
        assert it.walker.rest().accepted
        assert it.run(5.0, until=lambda: not it.body.stiffnesses.any() and it.reflexes == {False})
    assert it.reflexes == {True}
    assert not it.simulation.fell


@pytest.mark.realtime
def test_neither_a_reconnection_nor_the_exit_releases_a_robot_that_life_has_stood_up_since_our_rest():
    with bench(cut=True) as it:
        it.wake()
        it.run(0.6)
        it.walker.rest()
        it.reach(Mode.LIMP)
        it.run(0.2)
        it.cable.cut_for(2.5)
        it.press_twice()
        assert it.run(8.0, until=lambda: it.life_has_it)
        it.run(0.5)
    assert it.life_has_it


@pytest.mark.realtime
def test_a_robot_that_restarts_under_us_is_not_stiffened_and_then_left_to_life():
    with bench(life=True) as it:
        it.server.life.setState("disabled")
        it.wake()
        it.run(0.3)  # it is still in its crouch
        it.server.reboot()
        assert it.run(5.0, until=lambda: it.robot.problem == MOTORS_CUT)
        assert it.reflexes == {False}
        assert not it.run(5.0, until=lambda: it.body.stiffnesses.any() and it.server.life.getState() == "disabled")
        assert it.life_has_it
        assert it.walker.status.mode is Mode.STIFF


@pytest.mark.realtime
def test_the_doctor_names_life_and_leaves_it_the_robot_even_when_that_is_hot(capsys):
    server, parameters = naoqi_server(life=True)
    server.body.temperature = 85.0
    with serving(server):
        assert main(["doctor", "--port", str(parameters.naoqi.port)]) == 1
        assert server.life.getState() == "solitary"
        assert server.body.stiffnesses.min() == 1.0
    assert "warn Autonomous Life: its state is solitary" in capsys.readouterr().out


@pytest.mark.realtime
def test_the_doctor_does_not_release_a_hot_v6_either(socket_path):
    server = LolaServer(files.load(overrides={"lola.socket": socket_path, "sim.start": "front"}))
    server.body.temperature, server.body.stiffnesses[:] = 85.0, 0.8
    with serving(server):
        assert main(["doctor", "--robot", "lola", "--socket", socket_path]) == 1
    assert server.body.stiffnesses == pytest.approx([0.8] * 25)


@pytest.mark.realtime
@pytest.mark.parametrize("commands", ["motion", "dcm", "driver"])
def test_a_robot_that_another_program_left_stiff_is_released_softly_but_only_on_rest(commands):
    with bench(commands=commands) as it:
        it.server.motion.setStiffnesses("Body", 0.8)
        it.reach(Mode.STIFF)
        it.run(0.5)
        assert set(it.body.stiffnesses) == {0.8}
        assert it.walker.rest().accepted
        knees = []
        assert it.run(8.0, until=lambda: knees.append(it.body.stiffnesses[KNEE[0]]) or not it.body.stiffnesses.any())
        assert max(-np.diff(knees)) < 0.3
