"""Hugel and Jouandeau 2012, against reference values for the corrected equations."""

import cmath
import math
from itertools import pairwise

import numpy as np
import pytest

from nao_gait import Velocity
from nao_gait.analysis.plan import plan_footsteps, plan_goal, plan_velocities
from nao_gait.gait.lip import patterns
from nao_gait.gait.lip.generator import LipGenerator, Phase
from nao_gait.gait.lip.pendulum import Pendulum, State
from nao_gait.gait.stance import Stance
from nao_gait.model.dimensions import sole_margin
from nao_gait.model.joints import LEFT, RIGHT
from nao_gait.papers.pendulum import trace
from nao_gait.parameters import files
from nao_gait.planar import Pose
from nao_gait.signals import STILL

from support import estimate

PAPER = files.load("hugel2012")
WALK, TURN = Pendulum(0.3, 0.24), Pendulum(0.3, 0.18)


def near(value):
    return pytest.approx(value, rel=2e-5, abs=1e-7)


def steps_of(parameters, script, dt=0.012):
    """Each step, its planned ZMP in the support sole, and the phases in between."""
    generator, events, last = LipGenerator(parameters, stance := Stance(parameters.gait)), [], None
    for seconds, request in [*script, (3.0, STILL)]:
        for _ in range(round(seconds / dt)):
            generator.step(estimate(dt=dt), request, parameters)
            running = generator.footsteps[0] if generator.phase is Phase.STEP else generator.phase
            if running != last and generator.phase is Phase.STEP:
                zmp = generator.track.soles[1 - running.side].local(generator.zmp) + stance.balance_point
                events.append((running, zmp))
            elif running != last:
                events.append((running, None))
            last = running
    assert generator.standing
    return events


def only_steps(events):
    return [step for step, zmp in events if zmp is not None]


def test_the_pendulums_constants():
    assert (WALK.tc, WALK.c, WALK.s, TURN.c, TURN.s) == near((0.174874, 2.099178, 1.845684, 1.578194, 1.220941))
    assert WALK.gains(80, 0.8) == near((-0.473348, -0.0454511))


def test_an_error_dies_out_from_step_to_step():
    starts = (State(1 + 0j), State(0j, 1 + 0j))
    ends = [WALK.at(start, WALK.cruise_zmp(start, State(0j), 80, 0.8), 0.24) for start in starts]
    assert sorted(np.linalg.eigvals(np.real(ends))) == near([-0.0405881, 0])


@pytest.mark.parametrize("seed", range(5))
def test_the_cruise_zmp_minimises_the_cost(seed):
    start, target = (State(*pair) for pair in np.random.default_rng(seed).normal(0, 0.1, (2, 2, 2)) @ (1, 1j))

    def cost(zmp):
        end = WALK.at(start, zmp, 0.24)
        return 80 * abs(end.position - target.position) ** 2 + 0.8 * abs(end.velocity - target.velocity) ** 2

    best = WALK.cruise_zmp(start, target, 80, 0.8)
    assert all(cost(best) < cost(best + 1e-5 * 1j**turn) for turn in range(4))


@pytest.mark.parametrize(
    ("forward", "sideways", "count"),
    [
        (0.4, 0, 6),
        (0.1, 0, 2),
        (0.21, 0, 3),
        (0, 0.1, 4),
        (0.2, 0.05, 4),
        (0.1, 0.3, 10),
        (0.0705, 0, 1),
        (0.0005, 0, 0),
    ],
)
def test_the_step_count(forward, sideways, count):
    assert (
        patterns.step_count(forward, sideways, 0.07, 0.07)
        == patterns.step_count(-forward, -sideways, 0.07, 0.07)
        == count
    )


@pytest.mark.parametrize(
    ("landing", "speed", "sway", "duration"),
    [(0.0666667 + 0.05j, -0.170276, 0.00983371, 0.12), (0.1j, -0.0928202, 0.00270807, 0.0589016)],
)
def test_the_pre_step(landing, speed, sway, duration):
    assert WALK.walk_entry_speed(-0.05j, landing) == near(speed)
    assert WALK.pre_step(0.05, speed) == near((sway, duration))
    assert WALK.at(State(1j * sway), 0.05j, duration) == pytest.approx((0, 1j * speed), abs=1e-6)


def test_the_walk_of_40_cm():
    walk = trace(PAPER, patterns.translation(0.4, 0.0, PAPER))
    assert len(walk.zmps) == 7
    assert [*walk.zmps[:3], walk.zmps[6]] == near(
        [-0.0303257 - 0.05j, 0.0666667 + 0.05j, 0.133333 - 0.05j, 0.430326 - 0.05j]
    )
    assert walk.path[-1] == pytest.approx(0.4, abs=1e-6)
    assert np.abs(np.diff(walk.path, 2)).max() < 3.0 * 0.001**2  # position and velocity never jump


@pytest.mark.parametrize(
    ("degrees", "count", "centre", "speed", "zmps"),
    [
        (40, 1, 0.0, -0.139459, [0.0064197 - 0.0491617j, -0.0266828 + 0.0417865j]),
        (40, 1, -0.01, -0.123218, [0.00769525 - 0.0489951j, -0.0279381 + 0.0489067j]),
        (45, 2, -0.01, -0.122356, [0.00872881 - 0.0487309j, -0.0312147 + 0.0477012j, 0.0377012 - 0.0212147j]),
        (30, 3, -0.01, -0.125428, [0.0056498 - 0.0494375j, -0.0211657 + 0.0506391j, 0.0282719 - 0.0349893j]),
    ],
)
def test_turns_on_the_spot(degrees, count, centre, speed, zmps):
    angle = math.radians(degrees)
    p = PAPER.updated({"lip.turn_centre": centre, "lip.max_step_turn": angle})
    assert TURN.turn_entry_speed(-0.05j, centre + cmath.rect(1, angle) * (0.05j - centre)) == near(speed)
    left, right = (trace(p, patterns.rotation(sign * count * angle, p)) for sign in (1, -1))
    assert left.zmps[: len(zmps)] == near(zmps)
    assert right.zmps == near(np.conj(left.zmps))
    for (before, after), ((_, first), (_, second)) in zip(pairwise(left.zmps), pairwise(left.supports)):
        along, middle = (second.point - first.point) / abs(second.point - first.point), (first.point + second.point) / 2
        assert (after - middle) / along == near(-np.conj((before - middle) / along))  # mirrored in the bisector


@pytest.mark.parametrize("centre", [-0.1, -0.01, 0.04, 0.12])
def test_it_turns_about_any_centre_on_the_longitudinal_axis(centre):
    plan = plan_velocities(PAPER.updated({"lip.turn_centre": centre}), [(2.0, Velocity(yaw=0.7))])
    end = Pose(*plan.torso[-1, (0, 1, 5)])
    assert end.yaw > 0.5
    assert end.apply(centre) == pytest.approx(centre, abs=1e-6)
    assert plan.reachable.all()


@pytest.mark.parametrize(
    ("forward", "sideways"), [(0.4, 0), (-0.2, 0), (0, 0.1), (0, -0.21), (0.2, 0.05), (-0.1, -0.2)]
)
def test_a_translation_ends_where_asked_with_the_cruise_zmps_on_the_ankles(forward, sideways):
    steps = patterns.translation(forward, sideways, PAPER)
    walk = trace(PAPER, steps)
    assert walk.path[-1] == pytest.approx(complex(forward, sideways), abs=1e-6)
    assert all(
        abs(zmp - sole.point) < (0.01 if forward * sideways else 0.004)
        for zmp, (_, sole) in list(zip(walk.zmps, walk.supports))[1:-1]
    )


def test_a_goal_is_reached_in_the_papers_equal_steps():
    prints = plan_goal(PAPER, Pose(0.4)).footprints
    assert np.diff([sole.x for _, sole in prints[1:]]) == pytest.approx([0.4 / 6] * 6 + [0], abs=1e-4)


def test_a_new_request_counts_from_the_next_step():
    lengths = [step.x for step in only_steps(steps_of(PAPER, [(1.0, Velocity(0.1)), (0.5, Velocity(0.25))]))]
    assert lengths == near([0.024] * 3 + [0.06] * 2 + [0])


def test_a_reversal_takes_one_step_on_the_spot():
    lengths = [step.x for step in only_steps(steps_of(PAPER, [(1.0, Velocity(0.1)), (0.7, Velocity(-0.2))]))]
    assert lengths == near([0.024] * 3 + [-0.024, -0.048, -0.048, 0])


@pytest.mark.parametrize("switch", [0.6, 0.78])
def test_a_new_rotation_waits_for_parallel_feet_and_for_its_leading_foot(switch):
    events = steps_of(PAPER, [(switch, Velocity(yaw=1.0)), (1.0, Velocity(yaw=-1.0))])
    steps = only_steps(events)
    assert {(step.side, np.sign(round(step.yaw, 9))) for step in steps if abs(step.yaw) > 1e-9} == {
        (LEFT, 1),
        (RIGHT, -1),
    }
    assert all(abs(first.yaw * second.yaw) < 1e-9 for first, second in pairwise(steps))
    assert [phase for phase, _ in events].count(Phase.HALT) == 1


@pytest.mark.parametrize(("halt_between", "halts"), [(True, 3), (False, 1)])
def test_between_walk_and_turn_it_halts_only_as_the_paper_does(halt_between, halts):
    script = [(1.5, Velocity(0.15)), (2.5, Velocity(yaw=1.0)), (2.5, Velocity(0.15))]
    events = steps_of(PAPER.updated({"lip.halt_between": halt_between}), script)
    assert [phase for phase, _ in events].count(Phase.HALT) == halts
    assert max(step.yaw for step in only_steps(events)) == near(0.36)
    assert only_steps(events)[-2].x == near(0.036)


@pytest.mark.parametrize("extension", [False, True])
def test_it_turns_while_walking_only_with_the_extension_and_only_on_the_leading_foot(extension):
    steps = only_steps(steps_of(PAPER.updated({"lip.turn_while_walking": extension}), [(3.0, Velocity(0.2, 0, -0.3))]))
    assert {step.side for step in steps if step.yaw} == ({RIGHT} if extension else set())


def test_steps_ramp_up_and_down_within_the_limits():
    p = files.load(overrides={"gait.generator": "lip", "lip.trim_rate": 0.0})
    changes = np.diff([0] + [step.x for step in only_steps(steps_of(p, [(3.0, Velocity(0.22))]))])
    scale = p.lip.agility * p.lip.step_time**2
    assert (changes.min(), changes.max()) == near((-p.limits.braking * scale, p.limits.acceleration * scale))


def test_the_check_shortens_a_step_whose_zmp_would_leave_the_sole():
    wild = PAPER.updated({"lip.max_step_forward": 0.1, "lip.step_time": 0.18, "gait.hip_forward": -0.01})
    margins, firsts = [], []
    for check in (False, True):
        events = [
            event for event in steps_of(wild.updated({"lip.check_zmp": check}), [(2.0, Velocity(0.27))]) if event[1]
        ]
        margins.append(min(sole_margin(1 - step.side, zmp.real, zmp.imag) for step, zmp in events))
        firsts.append(events[0][0].x)
    assert margins[0] < wild.lip.zmp_margin <= margins[1]
    assert firsts[1] < firsts[0]


def test_with_a_lean_the_coupled_hip_keeps_the_soles_exact():
    plan = plan_footsteps(leaning := PAPER.updated({"gait.lean": 0.25}), patterns.translation(0, 0.1, leaning))
    assert plan.reachable.all()
    assert 0.01 < np.ptp(plan.torso[:, 5]) < 0.1
