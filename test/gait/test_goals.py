"""Every generator behind the one interface: velocities, goals and footsteps."""

import math

import numpy as np
import pytest
from scipy.spatial import ConvexHull

from nao_gait import Footstep, Mode, Outcome, Velocity
from nao_gait.analysis.plan import plan_footsteps, plan_velocities
from nao_gait.estimation.body_in_odom import outline
from nao_gait.gait import GENERATORS
from nao_gait.gait.foot_placement import footprints
from nao_gait.model.joints import LEFT, RIGHT, SIDES
from nao_gait.parameters import files
from nao_gait.planar import Pose
from nao_gait.signals import STILL
from nao_gait.sim.build import Build
from nao_gait.sim.trials import Rig

from rates import robots, slow_but

every_generator = pytest.mark.parametrize("generator", GENERATORS)
the_default_first = pytest.mark.parametrize("generator", slow_but([0], sorted(GENERATORS, key="reactive".__ne__)))
STEPS = [
    ("left", 0.02, 0.1),
    ("right", 0.04, -0.1),
    ("left", 0.03, 0.112, 0.1),
    ("right", 0.01, -0.1),
    ("left", -0.015, 0.1),
]


def load(generator, **overrides):
    return files.load(overrides={"gait.generator": generator, **overrides})


def odometry(rig):
    x, y, _, heading = rig.estimate.odometry
    return Pose(x, y, heading)


def finish(rig, goal):
    while not goal.done and not rig.simulation.fell:
        rig.run(0.1)
    return goal.outcome


@pytest.fixture
def rig():
    return Rig.awake(files.load(), Build())


@every_generator
@pytest.mark.parametrize("seed", slow_but([0], range(3)))
def test_whatever_is_asked_the_soles_stay_apart_nothing_jumps_and_the_feet_end_together(generator, seed):
    rng = np.random.default_rng(seed)
    script = [
        (rng.uniform(0.1, 1.2), Velocity(*rng.uniform(-1, 1, 3) * (0.3, 0.2, 2) * (rng.random(3) < 0.6)))
        for _ in range(30)
    ]
    plan = plan_velocities(p := load(generator), script)
    for pair in plan.soles[::4].tolist():
        left, right = (np.array(outline(s, Pose(pair[s][0], pair[s][1], pair[s][3]))) for s in SIDES)
        apart = (left[:, None] - right).ravel()
        assert ConvexHull(np.column_stack([apart.real, apart.imag])).equations[:, 2].max() > 0.004
    assert np.abs(np.diff(plan.soles[:, :, :3], axis=0)).max() < 0.016
    assert np.abs(np.diff(plan.torso[:, :3], axis=0)).max() < 0.007
    assert plan.reachable.all()
    left, right = (Pose(*sole) for sole in plan.soles[-1][:, (0, 1, 3)])
    assert left.relative_to(right) == pytest.approx((0, p.gait.stance_width, 0), abs=1e-9)


@the_default_first
@pytest.mark.parametrize("wanted", [(0.15, 0, 0), (-0.08, 0, 0), (0, -0.04, 0), (0, 0, 0.4), (0.1, 0.02, -0.2)])
def test_the_plan_makes_the_requested_velocity(generator, wanted):
    torso = plan_velocities(load(generator), [(16.0, Velocity(*wanted))]).torso[300:1300]
    ahead = (np.diff(torso[:, 0] + 1j * torso[:, 1]) * np.exp(-1j * torso[1:, 5])).mean() / 0.012
    assert (ahead.real, ahead.imag, np.diff(np.unwrap(torso[:, 5])).mean() / 0.012) == pytest.approx(
        wanted, rel=0.08, abs=0.015
    )


@every_generator
def test_listed_footsteps_are_planned_exactly(generator):
    plan = plan_footsteps(load(generator), STEPS)
    steps = [Footstep(("left", "right").index(side), *rest) for side, *rest in STEPS]
    planned = [sole for _, sole in plan.footprints]
    for _, sole in footprints(planned[:2], steps):
        assert min(math.dist(sole, other) for other in planned) < 0.001


@the_default_first
@robots(1, 2, sound=0.95)
def test_walk_to_ends_feet_together_within_2_cm_and_3_degrees(generator, seed):
    rig = Rig.awake(load(generator), Build.worn(seed) if seed % 3 == 1 else Build.drawn(seed))
    for relative in (Pose(0.04, -0.03, 0.1), Pose(-0.15, 0.1, -1.0), Pose(0.6, 0.5, 2.5)):
        target = odometry(rig).times(relative)
        goal = rig.walker.walk_to(*relative)
        assert finish(rig, goal) is Outcome.SUCCEEDED, goal.reason
        error = odometry(rig).relative_to(target)
        assert abs(error.point) < 0.02
        assert abs(error.yaw) < math.radians(3)
        assert rig.walker.status.mode is Mode.STANDING


@every_generator
@robots(1)
def test_listed_footsteps_are_walked_also_when_they_arrive_in_mid_walk(generator, seed):
    rig = Rig.awake(load(generator), Build(seed=seed))
    rig.run(2.0, Velocity(0.1))
    goal = rig.walker.walk_footsteps(STEPS)
    while not rig.walker.supervisor.gait.generator.standing:
        rig.run(0.012)
    assert goal.steps_begun == 0
    start = Pose(*rig.simulation.pose)
    assert finish(rig, goal) is Outcome.SUCCEEDED
    assert goal.steps_begun == len(STEPS)
    assert Pose(*rig.simulation.pose).relative_to(start) == pytest.approx((0.085, 0.012, 0.1), abs=0.06)


@pytest.mark.parametrize(
    ("left", "right", "axis", "way"),
    slow_but(
        [1, 4],
        [
            ((0.02, 0.1), (0.02, -0.1), 0, 0.16),
            ((0.04, 0.1), (0.04, -0.1), 0, 0.32),
            ((-0.03, 0.1), (-0.03, -0.1), 0, -0.24),
            ((0.0, 0.15), (0.0, -0.1), 1, 0.2),
            ((0.0, 0.115, 0.3), (0.0, -0.1), 2, 1.2),
        ],
    ),
)
@robots(1)
def test_listed_footsteps_take_the_robot_as_far_as_they_say(left, right, axis, way, seed):
    rig = Rig.awake(load("reactive"), Build(seed=seed))
    start = rig.simulation.pose[axis]
    assert finish(rig, rig.walker.walk_footsteps([("left", *left), ("right", *right)] * 4)) is Outcome.SUCCEEDED
    assert rig.simulation.pose[axis] - start == pytest.approx(way, rel=0.15)


@the_default_first
@robots(1)
def test_a_goal_can_be_replaced_and_cancelled_in_mid_walk(generator, seed):
    rig = Rig.awake(load(generator), Build(seed=seed))
    first = rig.walker.walk_to(2.0, 0.0)
    rig.run(3.0)
    assert 0.2 < rig.travel[0] < 1.5
    assert first.remaining.x == pytest.approx(2.0 - rig.travel[0], abs=0.08)
    target, second = odometry(rig).times(Pose(0.1, 0.1, 0.5)), rig.walker.walk_to(0.1, 0.1, 0.5)
    assert (first.outcome, first.reason) == (Outcome.ABORTED, "replaced by another goal")
    assert finish(rig, second) is Outcome.SUCCEEDED
    assert abs(odometry(rig).relative_to(target).point) < 0.02
    for goal in (lambda: rig.walker.walk_to(2.0, 0.0), lambda: rig.walker.walk_footsteps(STEPS[:2] * 20)):
        third = goal()
        rig.run(2.0)
        third.cancel()
        rig.run(3.0)
        assert (third.outcome, rig.walker.status.mode) == (Outcome.CANCELLED, Mode.STANDING)


def test_a_velocity_beats_a_goal_unless_it_is_zero(rig):
    goal = rig.walker.walk_to(1.0, 0.0)
    rig.run(1.5, STILL)
    assert not goal.done
    assert rig.run(3.0, Velocity(yaw=0.5)).yaw > 0.3
    assert (goal.outcome, goal.reason) == (Outcome.ABORTED, "a velocity request took over")
    rig.run(3.0)
    assert rig.walker.status.mode is Mode.STANDING


@pytest.mark.parametrize("service", ["stop", "rest"])
def test_stop_and_rest_end_a_goal(rig, service):
    goal = rig.walker.walk_to(1.0, 0.0)
    rig.run(1.5)
    getattr(rig.walker, service)()
    rig.run(6.0)
    assert (goal.outcome, goal.reason) == (Outcome.ABORTED, f"asked to {service}")
    assert rig.walker.status.mode is (Mode.STANDING if service == "stop" else Mode.LIMP)


def test_a_goal_does_not_wait_for_a_wake():
    rig = Rig(files.load(), Build())
    goal = rig.walker.walk_to(1.0, 0.0)
    assert (goal.outcome, goal.reason) == (Outcome.REFUSED, "cannot walk while limp: not woken yet")
    assert rig.wake().walker.status.mode is Mode.STANDING


@pytest.mark.parametrize(
    "bad", slow_but([0, 4], [[math.nan, 0, 0], [0, math.inf, 0], [0, 0, 90], [500, 0, 0], ["far", 0, 0], [None, 0, 0]])
)
def test_a_bad_goal_is_refused_and_leaves_the_running_one_alone(rig, bad):
    good = rig.walker.walk_to(0.1, 0.0)
    assert rig.walker.walk_to(*bad).outcome is Outcome.REFUSED
    assert finish(rig, good) is Outcome.SUCCEEDED


@pytest.mark.parametrize(
    ("third", "cause"),
    [
        (("left", 0.02, 0.05), "collides"),
        (("left", 0.02, -0.1), "collides"),
        (("left", 0.02, 0.1, -0.6), "collides"),
        (("left", 0.3, 0.1), "out of the legs' reach"),
        (("left", 0.02, 0.225), "speed limits"),
        (("left", 20, 100), "the units are m and rad"),
        (("left", -0.04, 0.1), "from the step before"),
        (("right", 0.02, -0.1), "take turns"),
        (("left", math.nan, 0.1), "not finite"),
        (("up", 0.02, 0.1), "left or right"),
        (None, "left or right"),
    ],
)
def test_a_bad_footstep_is_refused_by_its_index_before_anything_moves(rig, third, cause):
    goal = rig.walker.walk_footsteps([*STEPS[:2], third, *STEPS[3:]])
    assert (goal.outcome, goal.refused_index) == (Outcome.REFUSED, 2)
    assert goal.reason.startswith("step 2 ")
    assert cause in goal.reason
    rig.run(0.1)
    assert rig.walker.status.mode is Mode.STANDING


def test_lists_that_are_empty_endless_or_end_at_speed_are_refused(rig):
    march = [Footstep(LEFT, 0.0, 0.1), Footstep(RIGHT, 0.0, -0.1)]
    lists = ([], march * 5000, [("left", 0.03, 0.1), ("right", 0.06, -0.1)])
    assert [rig.walker.walk_footsteps(steps).refused_index for steps in lists] == [-1, 200, 1]
    assert not rig.walker.supervisor.footsteps


@pytest.mark.parametrize("generator", slow_but([0], ["lip", "natural"]))
def test_a_change_of_generator_waits_for_a_stand_and_brings_its_defaults(rig, generator):
    rig.walker.set_parameters({"posture.hip_roll_kp": 0.11})
    rig.run(2.0, Velocity(0.15))
    rig.walker.set_parameters({"gait.generator": generator})
    rig.run(1.0, Velocity(0.15))
    assert rig.walker.parameters.gait.lean == files.load().gait.lean
    rig.run(2.0)
    rig.run(3.0, Velocity(0.15))
    assert rig.walker.parameters == load(generator, **{"posture.hip_roll_kp": 0.11})
    assert rig.run(3.0, Velocity(0.15)).x == pytest.approx(0.15, abs=0.03)


def test_a_generator_never_lifts_the_cautious_limits():
    for generator in GENERATORS:
        assert (
            files.load_for("lola", None, [], {"gait.generator": generator}).limits
            == files.load_for("lola", None, [], {}).limits
        )


@robots(1)
def test_natural_refuses_footsteps_that_grow_too_fast_for_it_and_walks_the_steepest_that_it_takes(seed):
    def steps(*lengths):
        return [(index % 2, x, 0.098 * (-1) ** index) for index, x in enumerate(lengths)]

    rig = Rig.awake(load("natural"), Build.drawn(seed))
    refused = rig.walker.walk_footsteps(steps(0.023, 0.046, 0.023, 0.0))
    assert (refused.outcome, refused.refused_index) == (Outcome.REFUSED, 0)
    natural = rig.walker.parameters.natural
    longest = min(natural.max_forward * natural.step_time, 0.06)  # what its speed and the growth allow
    goal = rig.walker.walk_footsteps(steps(0.02, 0.04, *[longest] * 4, 0.04, 0.02, 0.0, -0.02))
    assert finish(rig, goal) is Outcome.SUCCEEDED


@pytest.mark.parametrize(("forward", "goal_speed"), [(0.5, 0.25), (0.25, 0.5)])
def test_walk_to_keeps_to_the_lower_of_its_own_limit_and_the_walks(forward, goal_speed):
    parameters = load("reactive").updated({"limits.forward": forward, "limits.goal_speed": goal_speed})
    rig, speeds = Rig.awake(parameters, Build()), []
    rig.walker.walk_to(3.0, 0.0)
    rig.run(3.0, watch=lambda rig: speeds.append(rig.walker.status.applied.x))
    assert max(speeds) == pytest.approx(0.25, rel=0.05)


def test_walk_to_slows_down_with_the_walk_when_the_body_pitches():
    rig, speeds = Rig.awake(load("reactive").updated({"limits.goal_speed": 0.6}), Build()), []
    rig.walker.walk_to(3.0, 0.0)

    def pitch(rig):
        rig.walker.supervisor.gait.budget._governor.share = 0.7
        speeds.append(rig.walker.status.applied.x)

    rig.run(3.0, watch=pitch)
    assert max(speeds) == pytest.approx(0.7 * rig.walker.parameters.limits.forward, rel=0.05)
