"""Calls at awkward moments, and stages that raise."""

import contextlib
import math
from collections import Counter

import numpy as np
import pytest

from nao_gait import Footstep, Mode, Velocity, Walker
from nao_gait.behaviour.upper_body.trajectory import NAMES, Point
from nao_gait.errors import UserError
from nao_gait.kinematics.leg import soles_to_torso_of
from nao_gait.model.joints import INDEX, LEGS, LOWER, SHOULDER_PITCH, SHOULDER_ROLL, UPPER
from nao_gait.model.poses import CROUCH
from nao_gait.parameters import files
from nao_gait.sim.build import Build
from nao_gait.sim.trials import Rig

from rates import robots, slow_but
from support import DT, frame

SHOULDERS = [*SHOULDER_PITCH, *SHOULDER_ROLL]
PASSING = {Mode.WAKING: 6.0, Mode.STOPPING: 5.0, Mode.RESTING: 6.0, Mode.FALLING: 1.5, Mode.GETTING_UP: 45.0}  # s
CALM = (Mode.WAKING, Mode.STANDING, Mode.RESTING)


class Puppet:
    """Its joints are where they were told, its torso is upright, and its lower foot carries. It cannot fall."""

    upset = False

    def __init__(self):
        unmoved = {"balance.give_way": 0.0, "balance.slopes": False, "balance.stepping": False}
        self.walker = Walker.from_preset("lola", unmoved)
        self.pose, self.cycles = CROUCH, 0

    def step(self, request):
        left, right = (sole.position[2] for sole in soles_to_torso_of(self.pose))
        share = float(np.clip(0.5 + (right - left) / 0.004, 0.0, 1.0))
        forces = [[9.0 * share] * 4, [9.0 * (1.0 - share)] * 4]
        command = self.walker.step(frame(self.cycles, joint_positions=self.pose, foot_forces=forces), request)
        self.pose, self.cycles = tuple(command.positions.tolist()), self.cycles + 1
        return command

    def run(self, seconds, request=None):
        return np.array([self.step(request).positions for _ in range(round(seconds / DT))])


class Pushed:
    """A simulated robot that is knocked about."""

    def __init__(self, seed):
        self.rig, self.rng = (
            Rig(files.load(overrides={"sim.seed": seed, "sim.heat": False})),
            np.random.default_rng(seed),
        )
        self.walker, self.pushes, self.pushed_at = self.rig.walker, True, -math.inf

    @property
    def upset(self):
        """Then its reflexes may be as quick as its motors."""
        return self.rig.simulation.down or self.rig.simulation.time < self.pushed_at + 2.5

    def step(self, request):
        if self.pushes and self.rng.random() < DT / 8.0:
            self.rig.simulation.push(complex(*self.rng.normal(0.0, 3.0, 2)))
            self.pushed_at = self.rig.simulation.time
        self.rig.simulation.step(command := self.walker.step(self.rig.simulation.read(), request))
        return command


def call_at_random(walker, rng, handles):
    names = rng.choice(NAMES, rng.integers(1, 5), replace=False).tolist()
    angles = [rng.uniform(LOWER[INDEX[name]], UPPER[INDEX[name]]) for name in names]
    steps = [Footstep(0, 0.02, 0.102), Footstep(1, 0.0, -0.102)]
    changes = [{"gait.generator": name} for name in files.GENERATOR_NAMES] + [{"gait.lean": rng.uniform(0.1, 0.16)}]

    def follow():
        with contextlib.suppress(UserError):
            handles.append(walker.supervisor.upper_body.follow(names, [Point(0.0, tuple(angles))], rng.uniform(0, 1)))

    calls = [
        *[walker.wake] * 3,
        walker.get_up,
        walker.rest,
        walker.stop,
        walker.supervisor.cancel,
        follow,
        lambda: handles.append(walker.walk_to(*rng.uniform(-0.2, 0.2, 3))),
        lambda: handles.append(walker.walk_footsteps(steps)),
        *[lambda: walker.move_joints(dict(zip(names, angles)), float(rng.choice([0.0, 0.3, 1.5])))] * 2,
        lambda: walker.set_stiffness(dict.fromkeys(names, float(rng.choice([0.0, 0.3, 1.0])))),
        lambda: walker.release_joints(names if rng.random() < 0.5 else None),
        lambda: walker.set_parameters(changes[rng.integers(len(changes))]),
    ]
    calls[rng.integers(len(calls))]()


def endure_calls(robot, seed, seconds):
    """No stage raises, which conftest.py sees to; no target jumps; and no mode, goal or motion is stuck."""
    rng, walker, handles, request = np.random.default_rng([seed, 1]), robot.walker, [], None
    walker.set_parameters({"arms.swing": False})  # which is quicker than a jump
    lasted, before, was = Counter(), None, Mode.LIMP
    for _ in range(round(seconds / DT)):
        while rng.random() < (DT / 0.4 if before else 0.5):  # before the first frame too, and several in one cycle
            call_at_random(walker, rng, handles)
            lasted.clear()
        if rng.random() < DT / 1.5:
            request = [None, Velocity(), Velocity(*rng.uniform(-0.1, 0.1, 3))][rng.integers(3)]
        command, mode = robot.step(request), walker.status.mode
        lasted = Counter({mode: lasted[mode] + DT})
        assert lasted[mode] < PASSING.get(mode, np.inf), walker.status
        is_up = {was, mode} <= {*CALM, Mode.WALKING, Mode.STOPPING} and command.stiffnesses[LEGS].min() > 0.5
        if before and is_up and not robot.upset:
            speeds = np.abs(command.positions - before.positions) / DT * (before.stiffnesses > 0.2)
            assert speeds[SHOULDERS].max() < 4.5, (was, walker.status)
            soles = zip(*(soles_to_torso_of(tuple(each.positions)) for each in (before, command)))
            leap = max(math.dist(old.position, new.position) for old, new in soles)
            assert leap < 0.3 * DT or not {was, mode} <= set(CALM), (was, walker.status)
        before, was = command, mode
    robot.pushes = False
    walker.rest()
    for _ in range(round(8.0 / DT)):
        if not (command := robot.step(None)).stiffnesses.any() and walker.status.mode in (Mode.LIMP, Mode.FALLEN):
            break
    assert not command.stiffnesses.any(), walker.status
    assert all(handle.done for handle in handles)


@pytest.mark.parametrize("seed", slow_but([0], range(4)))
def test_any_calls_at_any_moments_bring_no_exception_no_jump_and_no_stuck_mode(seed):
    endure_calls(Puppet(), seed, 40.0)


@robots(slow=6, sound=0.95)
def test_nor_do_they_on_a_robot_that_is_knocked_about(seed):
    endure_calls(Pushed(seed), seed, 40.0)


def test_a_target_without_time_waits_for_the_stand():
    puppet = Puppet()
    puppet.walker.wake()
    puppet.run(0.1)
    assert puppet.walker.move_joints({"HeadYaw": 0.5}, seconds=0.0) == (True, "moving once awake")
    assert puppet.run(3.5)[-1, INDEX["HeadYaw"]] == 0.5


@pytest.mark.parametrize("after", [0.3, 1.0, 1.7])
def test_raised_arms_come_down_smoothly_when_wake_interrupts_rest(after):
    puppet = Puppet()
    puppet.walker.wake()
    puppet.walker.move_joints({"LShoulderPitch": -1.5, "RShoulderPitch": -1.5})
    puppet.run(4.5)
    puppet.walker.rest()
    resting = puppet.run(after)
    puppet.walker.wake()
    assert np.abs(np.diff([*resting, *puppet.run(3.0)], axis=0)[:, SHOULDERS]).max() < 2.5 * DT


@pytest.mark.failing_stage
@pytest.mark.parametrize("stage", slow_but([1], ["state_estimator", "gait_generator", "posture_controller"]))
@robots(quick=1, sound=0.9)
def test_a_stage_that_raises_ends_in_the_guards_crouch_and_is_reported(stage, monkeypatch, caplog, seed):
    caplog.clear()
    rig = Rig.awake(files.load(), Build(heats=False, seed=seed))
    goal = rig.walker.walk_to(3.0, 0.0)
    rig.run(1.5)
    with monkeypatch.context() as broken:
        broken.setattr(rig.walker.stages[stage], "step", lambda *_: {}["tail"])
        rig.run(0.5)
        reason = "the guard took over: a stage has failed with KeyError('tail')"
        assert rig.walker.status[:2] == (Mode.RESTING, reason)
        rig.run(4.0)
        assert (rig.walker.status.mode, rig.walker.guard.limp, rig.simulation.fell) == (Mode.LIMP, True, False)
        assert goal.done
        assert "KeyError('tail')" in rig.walker.wake().reason
    assert [record.exc_info[0] for record in caplog.records] == [KeyError]
    rig.run(0.1)
    assert not rig.walker.warnings
    assert rig.wake().walker.status.mode is Mode.STANDING


def test_stood_up_by_hand_after_a_fall_it_waits_for_a_fresh_request():
    rig, onward = Rig(files.load(), Build(heats=False)), Velocity(0.1)
    data, crouched = rig.simulation.data, rig.simulation.data.qpos.copy()
    rig.wake().run(1.0, onward)
    rig.simulation.push(8.0)
    rig.run(2.5, onward)
    assert rig.walker.status.mode is Mode.FALLEN
    data.qpos[:], data.qvel[:] = crouched, 0.0
    rig.run(1.5, onward)
    assert rig.walker.wake().accepted
    rig.run(4.0, onward)
    assert rig.walker.status.mode is Mode.STANDING
    rig.run(DT)
    rig.run(0.1, onward)
    assert rig.walker.status.mode is Mode.WALKING
