"""Each mode and each way between them, on made-up frames."""

import math

import numpy as np
import pytest

from nao_gait import Mode, Velocity, Walker
from nao_gait.behaviour.mode import MODES
from nao_gait.model.joints import LOWER, MAX_SPEED, UPPER
from nao_gait.model.poses import CROUCH, STAND, symmetric_pose
from nao_gait.safety.guard import within_ranges

from support import DT, ROOT, frame

FORWARD = Velocity(0.2)


class Bench:
    """A robot that never shifts its weight: both feet always carry."""

    def __init__(self, **overrides):
        # Its body never moves, so its steps must not give way to it.
        self.walker, self.commands = Walker.from_preset("lola", {"balance.give_way": 0.0, **overrides}), []

    def run(self, seconds, request=None, **changes):
        for _ in range(round(seconds / DT)):
            self.commands.append(self.walker.step(frame(len(self.commands), **changes), request))
        return self.walker.status

    def awake(self, **changes):
        self.walker.wake()
        assert self.run(3.0, **changes).mode is Mode.STANDING
        return self


def test_nothing_moves_before_wake():
    bench = Bench()
    assert bench.run(2.0, FORWARD, joint_positions=CROUCH).mode is Mode.LIMP
    assert all(not c.stiffnesses.any() and tuple(c.positions) == CROUCH for c in bench.commands)


@pytest.mark.parametrize("seed", range(4))
def test_waking_stiffens_at_once_in_any_pose_and_stands_within_three_seconds(seed):
    pose, bench = within_ranges(tuple(np.random.default_rng(seed).uniform(LOWER, UPPER))), Bench()
    bench.awake(joint_positions=pose)
    assert bench.commands[0].positions == pytest.approx(pose)
    assert bench.commands[0].stiffnesses[7:18].min() == 1.0
    assert np.abs(np.diff([c.positions for c in bench.commands], axis=0)).max() < 0.4 * DT * max(MAX_SPEED[:6])


@pytest.mark.parametrize("up", [(9.81, 0, 0), (-9.81, 0, 0), (0, -9.81, 0), (0, 0, -9.81)])
def test_waking_is_refused_when_lying_down_and_does_not_happen_later(up):
    bench = Bench()
    bench.walker.wake()
    assert "lying down" in bench.run(1.0, acceleration=up).reason
    assert not bench.walker.wake().accepted
    assert bench.run(2.0).mode is Mode.LIMP
    assert not any(command.stiffnesses.any() for command in bench.commands)
    assert bench.walker.wake().accepted


def test_a_request_expires_after_half_a_second():
    bench = Bench().awake()
    bench.run(1.0, FORWARD)
    assert bench.run(0.48).mode is Mode.WALKING
    assert bench.run(0.04).mode is Mode.STOPPING
    assert bench.run(2.0).mode is Mode.STANDING


def test_the_status_tells_the_speed_really_applied():
    bench = Bench().awake()
    status = bench.run(3.0, Velocity(5.0))
    assert status.requested == (5.0, 0, 0)
    assert status.applied == pytest.approx((bench.walker.parameters.limits.forward, 0, 0))


@pytest.mark.parametrize("bad", [Velocity(math.nan), Velocity(0.1, math.inf), Velocity("fast"), (0.1, 0.0), 7])
def test_a_bad_request_is_dropped_and_keeps_nothing_alive(bad):
    bench = Bench().awake()
    bench.run(1.0, FORWARD)
    assert bench.run(0.3, bad).requested == FORWARD
    assert bench.run(3.0, bad).mode is Mode.STANDING


def test_stop_holds_against_a_sender_that_goes_on_until_it_sends_zero():
    bench = Bench().awake()
    bench.run(1.0, FORWARD)
    bench.walker.stop()
    assert bench.run(4.0, FORWARD)[:2] == (Mode.STANDING, "asked to stop")
    bench.run(DT, Velocity())
    assert bench.run(0.1, FORWARD).mode is Mode.WALKING


def test_rest_finishes_the_walk_and_crouches_before_it_releases():
    bench = Bench(**{"balance.slopes": False}).awake()  # a torso that never leans as told would pass for a slope
    bench.run(1.0, FORWARD)
    bench.walker.rest()
    modes = [bench.run(DT, FORWARD).mode for _ in range(500)]
    assert list(dict.fromkeys(modes)) == [Mode.STOPPING, Mode.RESTING, Mode.LIMP]
    assert next(c for c in bench.commands if c.stiffnesses[10] < 1.0).positions == pytest.approx(CROUCH)


@pytest.mark.parametrize("pause", [0.1, 0.9, 1.6])
def test_changing_ones_mind_between_wake_and_rest_makes_no_jump(pause):
    bench = Bench().awake()
    for action in ("rest", "wake", "rest", "wake"):
        assert getattr(bench.walker, action)().accepted
        bench.run(pause)
    assert bench.run(3.0).mode is Mode.STANDING
    assert np.abs(np.diff([c.positions for c in bench.commands], axis=0)).max() < 2.0 * DT


def test_a_swing_foot_that_never_lands_ends_in_a_stop():
    bench = Bench().awake()
    status = bench.run(12.0, FORWARD, foot_forces=[[9.0] * 4, [0.0] * 4])
    assert status[:2] == (Mode.STANDING, "the swing foot does not land")


@pytest.mark.parametrize(
    ("name", "slowing", "ending", "fine", "words"),
    [
        ("joint_temperatures", [72.0] * 25, [30.0] * 24 + [80.0], [60.0] * 25, "hot joints"),
        ("battery", 0.14, 0.05, 0.9, "battery"),
    ],
)
def test_heat_or_a_low_battery_slows_the_robot_and_then_sits_it_down(name, slowing, ending, fine, words):
    bench, flat_out = Bench().awake(**{name: fine}), Velocity(1.0)
    full_speed = bench.run(3.0, flat_out, **{name: fine}).applied.x
    bench.run(DT, flat_out, **{name: ending})
    assert bench.run(1.0, flat_out, **{name: fine}).applied.x == full_speed
    status = bench.run(6.0, flat_out, **{name: slowing})
    assert status.applied.x == pytest.approx(0.7 * full_speed)
    assert words in status.reason
    assert bench.run(7.0, flat_out, **{name: ending}).mode is Mode.LIMP
    assert not bench.walker.wake().accepted
    bench.run(3.0, **{name: fine})
    assert bench.walker.wake().accepted


def test_a_back_ends_problem_forbids_waking():
    walker = Walker.from_preset()
    walker.step(frame(0), problem="the cable is out")
    assert walker.wake() == (False, "cannot wake: the cable is out")
    assert tuple(walker.step(frame(1)).positions) == STAND


def test_waking_is_refused_on_the_bottom():
    bench = Bench()
    bench.run(0.5, joint_positions=symmetric_pose(HipPitch=-1.53, KneePitch=0.3), foot_forces=[0.0] * 8)
    assert "put it on its feet" in bench.walker.wake().reason


def test_stop_holds_against_a_sender_slower_than_the_timeout_until_it_falls_silent():
    bench = Bench().awake()
    bench.run(DT, FORWARD)
    bench.run(0.7)
    bench.walker.stop()
    for _ in range(4):
        assert bench.run(DT, FORWARD).mode is not Mode.WALKING
        bench.run(1.0)
    bench.run(2.1)
    assert bench.run(DT, FORWARD).mode is Mode.WALKING


def test_a_gait_that_does_not_come_to_a_stand_is_crouched_three_seconds_after_its_braking(monkeypatch):
    bench = Bench(**{"limits.braking": 0.5}).awake()
    bench.run(2.0, FORWARD)
    monkeypatch.setattr(type(bench.walker.supervisor.gait.generator), "_nearly_closed", lambda _: False)
    bench.walker.stop()
    assert bench.run(3.3).mode is Mode.STOPPING
    assert bench.run(0.2)[:2] == (Mode.RESTING, "the gait did not come to a stand")


def test_each_mode_is_one_file_and_is_in_the_manuals_diagram():
    diagram = (ROOT / "docs/safety.md").read_text(encoding="utf-8").partition("```mermaid")[2].partition("```")[0]
    for mode in Mode:
        assert MODES[mode].__module__ == f"nao_gait.behaviour.modes.{mode.value}"
        assert f"--> {mode.value}" in diagram
