"""Trouble in mid-walk, in physics."""

import copy
import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from nao_gait import Mode, Velocity
from nao_gait.benchmarks.trials.falls import head_blows
from nao_gait.benchmarks.trials.measures import falls_in_a_halt
from nao_gait.kinematics.leg import soles_to_torso_of
from nao_gait.model.joints import INDEX, LEGS
from nao_gait.parameters import files
from nao_gait.sim.trials import Rig

from rates import only_if, robots, slow_but

WALK = Velocity(0.2)


@cache
def _walking(seed, preset):
    rig = Rig.awake(files.load(preset, overrides={"sim.seed": seed}))
    rig.run(2.0 + 0.07 * seed % 0.45, WALK)
    return rig


def walking(seed, preset="lola"):
    return copy.deepcopy(_walking(seed, preset))


def tampered(rig, seconds, tamper):
    """The modes passed through while `tamper(cycle, frame)` gives the frames that arrive in each cycle."""
    modes, command = [], None
    for cycle in range(round(seconds / 0.012)):
        for frame in tamper(cycle, rig.simulation.read()):
            command = rig.walker.step(frame, WALK)
        rig.simulation.step(command)
        modes.append(rig.walker.status.mode)
    return list(dict.fromkeys(modes))


def now_and_then(**changes):
    return lambda cycle, frame: [replace(frame, **changes) if cycle % 37 == 5 else frame]


def dead_cells(*cells):
    mask = np.isin(np.arange(8), cells, invert=True).reshape(2, 4)
    return lambda _, frame: [replace(frame, foot_forces=frame.foot_forces * mask)]


def blip(cycle, frame):
    frame.foot_forces[frame.foot_forces.sum(axis=1).argmin()] += 12.0 * (cycle % 23 == 0)
    return [frame]


NUISANCES = {
    "nan gyro": now_and_then(gyro=[math.nan] * 3),
    "gyro spike": now_and_then(gyro=[0.0, 8.0, 0.0]),
    "accelerometer spike": now_and_then(acceleration=[19.0, -19.0, -19.0]),
    "truncated joints": now_and_then(joint_positions=[0.0] * 7),
    "all zeros": now_and_then(gyro=[0] * 3, acceleration=[0] * 3, foot_forces=[0] * 8, joint_positions=[0] * 25),
    "old time": now_and_then(time=0.0),
    "far future": now_and_then(time=1e9),
    "every frame twice": lambda _, frame: [frame, frame],
    "missing frames": lambda cycle, frame: [None if cycle % 37 in (5, 6) else frame],
    "clock set back": lambda cycle, frame: [replace(frame, time=frame.time - 100 * (cycle > 20))],
    "swing foot blips": blip,
    "dead toe cells": dead_cells(0, 1),
    "dead inner cells": dead_cells(1, 3),
    "dead heel cells": dead_cells(6, 7),
    "a dead cell a foot": dead_cells(3, 6),
}


@pytest.mark.parametrize("name", slow_but([0, 8, 11], NUISANCES))
@robots(1)
def test_the_walk_goes_on_through(name, seed):
    rig = walking(seed)
    start = rig.simulation.pose[0]
    assert tampered(rig, 5.0, NUISANCES[name]) == [Mode.WALKING]
    assert rig.simulation.pose[0] - start > 0.8


@pytest.mark.parametrize("frozen", slow_but([0], [True, False]), ids=["stale", "not finite"])
@pytest.mark.parametrize(
    "fields", slow_but([3], ["gyro", "acceleration", "foot_forces", "gyro acceleration foot_forces joint_positions"])
)
@robots(1)
def test_a_sensor_that_fails_for_good_ends_in_a_crouch(fields, frozen, seed):
    rig = walking(seed)
    last = rig.simulation.read()
    changes = {name: getattr(last, name) if frozen else [math.nan] for name in fields.split()}
    modes = tampered(rig, 6.0, lambda _, frame: [replace(frame, **changes)])
    assert modes == [Mode.WALKING, Mode.STOPPING, Mode.RESTING, Mode.LIMP]
    assert "no usable data" in rig.walker.status.reason
    assert not rig.walker.wake().accepted
    assert not rig.simulation.fell


@robots(1, 5)
def test_when_the_clock_stops_the_guard_alone_crouches_the_robot(seed):
    rig = walking(seed)
    tampered(rig, 4.0, lambda _, frame: [replace(frame, time=1.0)])
    assert rig.walker.guard.limp
    assert not rig.simulation.fell
    rig.run(1.0, WALK)
    assert rig.walker.status.mode is Mode.LIMP
    assert rig.walker.wake().accepted


@pytest.mark.parametrize("speed", slow_but([0], [1.0, -0.3]))
@robots(1, 1)
def test_a_sprint_whose_stages_fall_silent_coasts_to_a_stand(speed, seed):
    assert not falls_in_a_halt(files.load(overrides={"sim.build": "drawn"}), speed, True, seed)


@pytest.mark.parametrize(("generator", "step_time"), [("reactive", 0.3), ("natural", 0.3)])
def test_slow_steps_coast_on_from_where_they_are(generator, step_time):
    rig = Rig.awake(files.load(overrides={"gait.generator": generator, f"{generator}.step_time": step_time}))
    rig.run(3.0, Velocity(0.3))
    guard, poses = rig.walker.guard, []
    for _ in range(8):
        guard.admit(rig.simulation.read())
        rig.simulation.step(command := guard.command(None))
        poses.append([sole.position for sole in soles_to_torso_of(tuple(command.positions))])
    leaps = np.linalg.norm(np.diff(poses, axis=0), axis=2).max(axis=1)
    assert 0.0 < leaps[2:].min() <= leaps.max() < 0.02


def carry(rig, seconds, height):
    """Hands on the torso, as a spring and damper. Gives each cycle's leg command."""
    data, (x, y, _), commands = rig.simulation.data, rig.simulation.pose, []
    for _ in range(round(seconds / 0.012)):
        force = 400 * ((x, y, height) - data.qpos[:3]) - 60 * data.qvel[:3] + (0, 0, 52)
        torque = -2.0 * (np.array(rig.simulation.attitude) - (0, 0.115, 0)) - 0.3 * data.qvel[3:6]
        data.xfrc_applied[1] = [*force, *torque]
        commands.append(rig.walker.step(rig.simulation.read(), WALK))
        rig.simulation.step(commands[-1])
    data.xfrc_applied[1] = 0
    return np.array([command.positions[LEGS] for command in commands])


@robots(1, 3)
def test_picked_up_the_legs_go_still_and_put_down_it_stands_again(seed):
    rig = walking(seed)
    legs = carry(rig, 2.0, 0.5)
    assert np.ptp(legs[round(0.4 / 0.012) :], axis=0).max() == 0
    assert rig.walker.status.mode is Mode.LIFTED
    for height in np.linspace(0.5, 0.22, 15):
        carry(rig, 0.1, height)
    rig.run(2.5)
    assert rig.walker.status.mode is Mode.STANDING
    assert not rig.simulation.fell


@pytest.mark.parametrize(
    ("push", "head"), slow_but([0], [((60, 0), -1), ((-50, 0), 1), ((0, 70), 0)]), ids=["face", "back", "side"]
)
@robots(1)
def test_a_falling_robot_tucks_and_softens_before_it_hits(push, head, seed):
    rig = walking(seed)
    simulation, data = rig.simulation, rig.simulation.data
    feet = [simulation.model.body(name).id for name in ("l_ankle", "r_ankle", "l_sole", "r_sole", "LTibia", "RTibia")]
    data.xfrc_applied[1, :2] = push
    rig.run(0.1, WALK)
    data.xfrc_applied[1] = 0
    for _ in range(200):
        rig.run(0.012, WALK)
        bodies = np.sort(simulation.model.geom_bodyid[data.contact.geom], axis=1)
        if any(first == 0 and second not in feet for first, second in bodies):
            break
    else:
        only_if(False)  # it has caught the push
    knee, neck = (simulation.torque_limits[INDEX[name]] for name in ("LKneePitch", "HeadPitch"))
    assert rig.walker.status.mode is Mode.FALLING
    assert knee < 1.5  # N·m, at the servo itself and so after the dead time
    assert neck < 0.5
    assert head * simulation.joint_positions[INDEX["HeadPitch"]] >= 0.3 * abs(head)
    rig.run(2.0, WALK)
    assert rig.walker.status.mode is Mode.FALLEN
    assert rig.walker.guard.limp
    assert not rig.walker.wake().accepted


@robots(1, 3)
def test_the_naoqi_preset_walks_through_the_bridges_delay(seed):
    rig = walking(seed, "naoqi")
    assert rig.run(4.0, WALK).x == pytest.approx(0.2, rel=0.15)
    rig.run(2.0, Velocity(yaw=1.0))
    assert rig.run(3.0, Velocity(yaw=1.0)).yaw == pytest.approx(1.0, rel=0.15)
    rig.run(4.0)
    assert np.abs([rig.run(0.02) and rig.estimate.rates for _ in range(50)]).max() < 0.15
    assert not rig.simulation.fell


@robots(slow=1)
def test_the_head_is_spared_in_a_fall_to_any_side(seed):
    assert np.mean(head_blows(files.load(), 100 + seed)) < 150.0
