"""Getting up: the motions as data, and whole get-ups in physics."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from nao_gait import Mode, Velocity, Walker
from nao_gait.behaviour.get_up import motions
from nao_gait.behaviour.get_up.choice import motion_for
from nao_gait.benchmarks.trials import get_up as trials
from nao_gait.estimation.attitude import AttitudeFilter
from nao_gait.model.joints import LEGS, MAX_SPEED
from nao_gait.model.poses import CROUCH, SLUMP, SLUMP_PITCH, STAND, TUCK_FORWARD, mirrored, symmetric_pose
from nao_gait.parameters import files
from nao_gait.safety.guard import within_ranges
from nao_gait.safety.lying import Lie, is_down, lie_of
from nao_gait.signals import STILL
from nao_gait.sim import simulation as simulation_module
from nao_gait.sim.build import Build
from nao_gait.sim.starts import STARTS
from nao_gait.sim.terrain import Block
from nao_gait.sim.trials import Rig

from rates import robots, slow_but, sound
from support import DT, UP, frame

LOLA = files.load("lola")
STROLL = Velocity(0.15)
HARMLESS = 150.0  # N on the head
ALL_MOTIONS = {name: value for name, value in vars(motions).items() if name.startswith(("FROM_", "ONTO_", "OFF_"))}


def under_way(start, phase, seed=0):
    """A robot in good order that has just begun this phase."""
    rig = trials.lying(LOLA, start, Build(heats=False, seed=seed))
    assert rig.walker.get_up().accepted
    run_until(rig, lambda: (player := rig.walker.supervisor._mode._player) and player.keyframe.name == phase)
    rig.simulation.head_blow = 0.0
    return rig


def run_until(rig, done, seconds=15.0, request=STILL):
    deadline = rig.simulation.time + seconds
    while not done():
        assert rig.simulation.time < deadline, rig.walker.status
        rig.run(0.0, request)


@pytest.mark.parametrize("name", ALL_MOTIONS)
def test_each_keyframe_is_within_the_joints_ranges(name):
    for keyframe in ALL_MOTIONS[name]:
        assert within_ranges(keyframe.pose) == pytest.approx(keyframe.pose, abs=0.02), keyframe.name
        assert not keyframe.bow or keyframe.bow[0] < keyframe.bow[1]
    assert ALL_MOTIONS[name][-1].on_feet == name.startswith("FROM_")


@pytest.mark.parametrize(
    ("pose", "tilt", "lie"),
    [
        (CROUCH, (0.0, 0.0), Lie.FEET),
        (SLUMP, (0.0, SLUMP_PITCH), Lie.FEET),
        (SLUMP, (0.0, 1.5), Lie.ALL_FOURS),
        (STARTS["sitting"].pose, (0.0, 0.2), Lie.SITTING),
        (STAND, (-1.6, 0.2), Lie.LEFT),
        (STAND, (1.6, -0.2), Lie.RIGHT),
        (STARTS["sitting"].pose, (0.1, 1.6), Lie.SITTING),
        (symmetric_pose(HipYawPitch=0.4, HipPitch=-1.5, KneePitch=0.4), (0.1, 1.9), Lie.FRONT),  # piked, legs closed
        *((STAND, (roll, 1.5), Lie.FRONT) for roll in (0.0, 1.6, 3.0)),  # roll means nothing here
        *((STAND, (roll, -1.5), Lie.BACK) for roll in (0.0, -1.6, 3.0)),
    ],
)
def test_it_tells_how_it_lies(pose, tilt, lie):
    assert lie_of(pose, tilt) is lie


def test_a_mirrored_robot_gets_the_mirrored_motion():
    for start, lies in (("left", (Lie.LEFT, Lie.RIGHT)), ("front_on_an_arm", (Lie.FRONT,) * 2)):
        roll, pitch, pose = STARTS[start]
        own, other = motion_for(lies[0], pose, (roll, pitch)), motion_for(lies[1], mirrored(pose), (-roll, pitch))
        assert own[0].pose != other[0].pose
        assert [mirrored(keyframe.pose) for keyframe in own] == [keyframe.pose for keyframe in other]


@pytest.mark.parametrize("seed", range(3))
def test_the_heading_survives_a_tumble_past_the_horizontal(seed):
    rng, attitude, torso, heading = np.random.default_rng(seed), AttitudeFilter(), Rotation.identity(), 0.0
    down = np.array([rng.uniform(-0.3, 0.3), rng.choice([-1.9, 1.9]), 0.0])
    for rates in [np.zeros(3)] * 5 + [down] * 84 + [rng.uniform(-0.5, 0.5, 3)] * 40 + [None] * 150:
        if rates is None:  # back upright, by the shortest way
            rates = 3.0 * np.cross((0.0, 0.0, 1.0), torso.inv().apply((0.0, 0.0, 1.0)))
        torso *= Rotation.from_rotvec(rates * DT)
        gyro, up = rates + rng.normal(0.0, 1e-4, 3), torso.inv().apply((0.0, 0.0, 9.81))
        heading += attitude.update(DT, tuple(gyro), tuple(up), LOLA.estimator)
    assert abs(math.remainder(heading - torso.as_euler("ZYX")[0], math.tau)) < math.radians(3.0)


@pytest.mark.parametrize(("place", "start"), slow_but([0, 1, 2], list(enumerate(trials.ALL_STARTS))))
@robots(1, sound=0.95)
def test_it_gets_up_from_each_start_and_walks(place, start, seed):
    outcome = trials.from_start(LOLA, start, seed + place)
    assert outcome.seconds < {"front": 4.5, "back": 5.5}.get(start, 25.0)
    assert outcome.head_blow < HARMLESS or "wall" in start  # its head may rest against that


@robots(slow=1)
def test_a_physical_robot_goes_at_a_cautious_pace_which_works_with_naoqis_delay(seed):
    pace = files.load_for("naoqi", None, [], {}).supervisor.get_up_pace
    assert pace == files.load_for("lola", None, [], {}).supervisor.get_up_pace < LOLA.supervisor.get_up_pace
    outcome = trials.from_start(files.load("naoqi", overrides={"supervisor.get_up_pace": pace}), "back", seed)
    assert 5.5 < outcome.seconds < 8.0


@robots(1, sound=0.95)
def test_after_a_fall_it_can_get_up_by_itself_and_then_waits_for_a_fresh_request(seed):
    rig = Rig.awake(LOLA.updated({"supervisor.auto_get_up": True}), Build(heats=False, seed=seed))
    rig.run(1.0, STROLL)
    offset = rig.estimate.odometry[3] - rig.seen_attitude[2]
    rig.simulation.push(5.0 - 5.0j)
    run_until(rig, lambda: rig.walker.status.mode is Mode.GETTING_UP, 3.0, STROLL)
    run_until(rig, lambda: rig.walker.status.mode is Mode.STANDING, 10.0, STROLL)
    assert abs(rig.run(1.0, STROLL).x) < 0.02
    assert rig.walker.status.mode is Mode.STANDING
    assert abs(math.remainder(rig.estimate.odometry[3] - rig.seen_attitude[2] - offset, math.tau)) < math.radians(15)
    rig.run(0.0)
    assert rig.run(2.0, STROLL).x > 0.08
    assert not rig.walker.warnings


@pytest.mark.parametrize(("automatic", "call"), [(False, None), (True, "stop"), (True, "rest"), (True, "button")])
def test_a_fallen_robot_stays_down_by_default_and_after_stop_rest_or_a_button(automatic, call):
    rig = Rig.awake(LOLA.updated({"supervisor.auto_get_up": automatic}), Build(heats=False))
    if call == "rest":  # before the fall
        rig.walker.rest()
    rig.simulation.push(8.0)
    run_until(rig, lambda: rig.walker.status.mode is Mode.FALLING)
    if call == "stop":
        rig.walker.stop()
    rig.run(0.1)
    rig.simulation.step(rig.walker.step(rig.simulation.read(), problem="a button was pressed" * (call == "button")))
    rig.run(2.0)
    assert rig.walker.status.mode is Mode.FALLEN
    assert rig.walker.guard.limp
    assert "get_up" in rig.walker.wake().reason


def test_on_a_robot_that_is_on_its_feet_it_is_wake():
    walker = Walker(LOLA)
    assert walker.get_up().accepted
    walker.step(frame(0, joint_positions=CROUCH))
    assert walker.status.mode is Mode.WAKING
    assert walker.get_up() == walker.wake()


def test_a_hot_robot_is_refused():
    walker = Walker(LOLA)
    walker.step(frame(0, acceleration=(9.81, 0.0, 0.0), joint_temperatures=[80.0] * 25))
    assert walker.get_up() == (False, "cannot get up: a joint is at 80 °C and has to cool")


@pytest.mark.parametrize(
    ("start", "phase", "cause", "named"),
    slow_but(
        [0, 4],
        [
            ("front", "rose on its hands", "stop", "asked to stop"),
            ("back", "rose on its elbows", "rest", "asked to rest"),
            ("sitting", "put its soles down", "button", "button"),
            ("front", "folded its legs", "heat", "has to cool"),
            ("sitting", "leant forward", "lost node", "the guard took over"),
            ("slumped", "closed its legs", "lost node", "the guard took over"),
            ("slumped", "straightened up", "stop", "asked to stop"),
        ],
    ),
)
@robots(1)
def test_each_interruption_lowers_it_softly(start, phase, cause, named, seed):
    rig = under_way(start, phase, seed)
    walker, simulation = rig.walker, rig.simulation
    if cause in ("stop", "rest"):
        assert getattr(walker, cause)().accepted
    for cycle in range(round(4.2 / DT)):
        sensed = replace(simulation.read(), joint_temperatures=[90.0 if cause == "heat" else 30.0] * 25)
        if cause == "lost node" and cycle < 50:
            walker.guard.admit(sensed)
            command = walker.guard.command(None)
        else:
            command = walker.step(sensed, problem="the button was pressed" * (cause == "button"))
        simulation.step(command)
    assert not command.stiffnesses.any()
    assert walker.status.mode in (Mode.LIMP, Mode.FALLEN)
    assert named in walker.status.reason
    assert simulation.head_blow < HARMLESS


@pytest.mark.parametrize("upright", [False, True])
def test_picked_up_it_goes_soft_and_does_not_try_again(upright):
    rig = under_way("front", "folded its legs")
    data, rng = rig.simulation.data, np.random.default_rng(0)
    place, attitude = data.qpos[:3].copy(), Rotation.from_quat(data.qpos[3:7], scalar_first=True)
    rates = attitude.inv().as_rotvec() / 0.6 * upright
    for cycle in range(round(4.0 / DT)):  # the hands move the torso, and so decide what the IMU reads
        moved, turning = min(cycle * DT, 0.6), rates * (cycle * DT < 0.6)
        torso = attitude * Rotation.from_rotvec(rates * moved)
        data.qpos[:7] = *place[:2], place[2] + 0.6 * moved, *torso.as_quat(scalar_first=True)
        data.qvel[:6] = 0.0, 0.0, 0.0, *turning
        gyro, up = turning + rng.normal(0.0, 0.002, 3), torso.inv().apply(UP) + rng.normal(0.0, 0.02, 3)
        rig.simulation.step(rig.walker.step(replace(rig.simulation.read(), gyro=gyro, acceleration=up)))
    assert rig.walker.status.mode in (Mode.LIMP, Mode.FALLEN)
    assert "picked the robot up" in rig.walker.status.reason


def test_under_a_low_shelf_it_gives_up_and_says_why_while_the_guard_keeps_its_limits():
    parameters = LOLA.updated({"supervisor.get_up_tries": 2})
    rig = Rig(parameters, Build(heats=False, lying="back"), [Block((0.0, 0.0, 0.23), (1.5, 1.5, 0.04))])
    rig.run(0.3)
    rig.walker.get_up()
    commands = []
    while rig.walker.status.mode is not Mode.FALLEN and rig.simulation.time < 12.0:
        rig.simulation.step(command := rig.walker.step(rig.simulation.read()))
        commands.append(command)
    assert rig.walker.status.reason.startswith("gave up: try 2 of 2 failed, as ")
    assert not commands[-1].stiffnesses.any()
    stiff = np.array([command.stiffnesses[LEGS].any() for command in commands])
    speeds = np.abs(np.diff([command.positions for command in commands], axis=0))[stiff[1:] & stiff[:-1]] / DT
    assert (speeds <= np.array(MAX_SPEED) + 1e-6).all()
    assert not rig.walker.warnings


def cautious_and_worn(start, seed):
    parameters = LOLA.updated({"supervisor.get_up_pace": 0.7})
    return trials.lying(parameters, start, trials.spread_robot(parameters, 2 * seed + 1))


@pytest.mark.parametrize("seconds", [sound(0.75, 1.6), 2.3, 2.75, 2.9])
@robots(slow=1, sound=0.95)
def test_stopped_late_it_spares_its_head_also_once_it_is_limp_and_in_a_second_get_up(seconds, seed):
    rig = cautious_and_worn("front", seed)
    rig.walker.get_up()
    rig.run(seconds)
    rig.walker.stop()
    rig.simulation.head_blow = 0.0
    rig.run(3.5)
    assert rig.walker.guard.limp
    assert rig.simulation.head_blow < HARMLESS
    rig.walker.get_up()
    run_until(rig, lambda: rig.walker.status.mode is Mode.STANDING, 5.0)
    assert rig.simulation.head_blow < HARMLESS


@robots(1, 2)
def test_a_worn_robot_that_has_sagged_onto_its_stops_stands_up_on_wake(seed, monkeypatch):
    # Its weight is just behind its toes, and its hands hang free, unlike in the deep slump.
    sagged = symmetric_pose(ShoulderPitch=1.3, ShoulderRoll=0.4, HipPitch=-1.46, KneePitch=2.11, AnklePitch=-1.185)
    monkeypatch.setattr(simulation_module, "SLUMP", sagged)
    monkeypatch.setattr(simulation_module, "SLUMP_PITCH", 0.535)
    rig, modes = Rig(LOLA, replace(trials.spread_robot(LOLA, 2 * seed + 1), slumped=True)), set()
    assert rig.walker.wake().accepted
    rig.run(5.0, watch=lambda rig: modes.add(rig.walker.status.mode))
    assert modes == {Mode.WAKING, Mode.STANDING}
    assert rig.simulation.stands


@pytest.mark.parametrize(("pitch", "motion"), [(0.15, motions.FROM_LEANING), (0.7, motions.FROM_LEANING_LOW)])
def test_with_its_chest_against_a_wall_it_is_down_and_kneels_first(pitch, motion):
    tilt = (0.0, pitch)
    assert is_down(TUCK_FORWARD, tilt)
    assert motion_for(lie_of(TUCK_FORWARD, tilt), TUCK_FORWARD, tilt) == motion


@pytest.mark.slow
@pytest.mark.xfail(reason="some run out of tries with a trapped arm, and some take a harder blow")
def test_knocked_against_a_wall_nearly_all_get_up_unharmed():
    outcomes = [trials.knocked_against_a_wall(LOLA, seed) for seed in range(12)]
    assert sum(outcome.seconds < 25.0 and outcome.head_blow < 250.0 for outcome in outcomes) >= 10, outcomes


def test_a_robot_node_that_shuts_down_lets_no_get_up_begin():
    rig = trials.lying(LOLA, "front", Build(heats=False))
    rig.walker.get_up()
    rig.walker.guard.shut_down("the robot node is shutting down")
    rig.run(0.5, watch=lambda rig: pytest.fail("a motor came on") if not rig.walker.guard.limp else None)
    assert rig.simulation.down
