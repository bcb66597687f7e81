"""The reflexes, on made-up states and in physics."""

import copy
from cmath import rect

import numpy as np
import pytest
from nao_gait.balance.stepping import Catch
from nao_gait.balance.timing import Timing

from nao_gait import Mode, Parameters, Velocity
from nao_gait.benchmarks.trials import measures
from nao_gait.model.joints import LEFT
from nao_gait.model.links import WEIGHT
from nao_gait.parameters import files
from nao_gait.retired.ground import Ground
from nao_gait.retired.sole_pitch import SolePitch
from nao_gait.signals import STILL, Strategy
from nao_gait.sim.build import Build
from nao_gait.sim.trials import Rig

from rates import robots, slow_but
from support import DT, ROOT, estimate, readings, stride

LOLA, P = files.load(), Parameters().balance
STROLL = Velocity(0.15)
ON_THE_RIGHT = {"foot_loads": (0.0, 50.0), "soles": (0.0, 0.05, -0.26, 0.0, -0.05, -0.26)}


def robot(build="nominal", seed=0, **changes):
    return measures.awake(LOLA.updated(changes), seed, build=build)


def moment(seed):
    """Of the stride."""
    return 0.13 * seed % 0.4


def strategies(rig, impulse):
    rig, seen = copy.deepcopy(rig), set()
    rig.simulation.push(impulse)
    rig.run(
        4.0, watch=lambda rig: seen.add(rig.walker.balance.sagittal if impulse.real else rig.walker.balance.lateral)
    )
    assert measures.is_up(rig)
    assert rig.walker.status.mode is Mode.STANDING
    return seen


@robots(slow=1)
def test_the_mildest_strategy_that_suffices_is_chosen(seed):
    rig = robot(seed=seed, **{"balance.hips": True})
    rig.run(1.0)
    assert 0.02 < rig.walker.balance.sagittal_margin < 0.08 < rig.walker.balance.lateral_margin
    assert strategies(rig, 1.0) == strategies(rig, -1.0) == strategies(rig, 1.5j) == {Strategy.ANKLE}
    assert {Strategy.ANKLE, Strategy.COMBINED} in (strategies(rig, push) for push in np.arange(1.1, 1.9, 0.05))
    assert Strategy.STEP in strategies(rig, 2.8) & strategies(rig, -2.5)


@pytest.mark.parametrize(
    ("request_", "impulse"),
    slow_but(
        [0, 3, 5],
        [(STILL, 3.0), (STILL, -2.25), (STILL, 3.0j), (STROLL, 2.5), (STROLL, -1.875), (STROLL, 1.5j), (STROLL, -1.5j)],
    ),
)
@pytest.mark.parametrize("build", slow_but([0], ["nominal", "worn"]))
@robots(1, sound=0.95)
def test_it_survives_a_hard_push(build, request_, impulse, seed):
    rig = robot(build, seed)
    rig.run(2.0 + moment(seed), request_)
    assert measures.survives(rig, request_, impulse)


@robots(1)
def test_without_stepping_the_same_push_topples_it(seed):
    assert not measures.survives(robot(seed=seed, **{"balance.stepping": False}), STILL, 3.0)


@pytest.mark.parametrize("generator", slow_but([0], ["lip", "natural"]))
@robots(1)
def test_the_published_gaits_step_out_of_a_stand_and_then_walk(generator, seed):
    rig = measures.awake(files.load(overrides={"gait.generator": generator}), seed, build="nominal")
    assert Strategy.STEP in strategies(rig, 2.4)
    rig.simulation.push(2.4)
    rig.run(4.0)
    rig.run(2.0, STROLL)
    assert rig.run(2.0, STROLL).x == pytest.approx(0.15, abs=0.04)


@pytest.mark.parametrize("walking", [False, True])
@robots(slow=1)
def test_a_worn_robot_with_a_biased_imu_takes_no_needless_step_even_when_braking(walking, seed):
    assert measures.needless_recovery_steps(LOLA.updated({"sim.build": "worn"}), seed, walking, minutes=0.8) == 0


@robots(1)
def test_no_foot_jumps_in_a_recovery(seed):
    rig, soles = robot(seed=seed), []
    rig.run(2.0, STROLL)
    rig.simulation.push(2.5)
    rig.run(2.0, STROLL, lambda rig: soles.append([sole[:3] for sole in rig.walker.supervisor.output[0][1:3]]))
    assert rig.walker.supervisor.gait.recovery_steps
    assert np.linalg.norm(np.diff(soles, axis=0), axis=2).max() < 0.018


def test_a_catch_gets_only_the_foot_speed_that_the_plan_leaves_and_quickens_the_step():
    idle, busy = Catch(LEFT, 0.0, 0.1), Catch(LEFT, 0.0, 0.1)
    for _ in range(2):
        idle.update(estimate(capture_point=(0.2, 0.0), **ON_THE_RIGHT), 0.1, 0.0, P)
        busy.update(estimate(capture_point=(0.2, 0.0), **ON_THE_RIGHT), 0.1, P.foot_speed - 0.1, P)
    assert (idle.ahead, busy.ahead) == pytest.approx((2 * DT * P.foot_speed, 2 * DT * 0.1))
    assert idle.pace > busy.pace > 1.0


def test_a_catch_widens_a_step_but_never_crosses_the_legs():
    outward, inward = Catch(LEFT, 0.0, 0.1), Catch(LEFT, 0.0, 0.1)
    for _ in range(50):
        outward.update(estimate(capture_point=(0.0, 0.3), **ON_THE_RIGHT), 0.1, 0.0, P)
        inward.update(estimate(capture_point=(0.0, -0.3), **ON_THE_RIGHT), 0.1, 0.0, P)
    assert (outward.aside, inward.aside) == pytest.approx((P.widest - 0.1, 0.0))


@pytest.mark.parametrize(("lift", "share"), [(0.012, 1.0), (0.002, 0.25), (0.0, 0.0)])
def test_the_swing_sole_is_levelled_and_none_of_that_is_left_at_touchdown(lift, share):
    fitted = Ground().fitted(estimate(tilt=(0.0, 0.1)), stride(left_sole=(0.0, 0.05, lift, 0.0, 0.0, 0.0)), P)
    assert (fitted.left_sole[4], fitted.right_sole[4]) == pytest.approx((-0.1 * share * P.level_pitch, 0.0))


def test_a_slope_is_learned_and_stays_put_in_the_world_when_the_robot_turns():
    ground = Ground()
    for _ in range(1000):
        tilt = -0.15j - ground.slope
        ground.observe(estimate(tilt=(tilt.real, tilt.imag)), stride(), P)
    uphill = ground.slope
    assert uphill == pytest.approx(-1j * (0.15 - P.slope_threshold), abs=1e-3)
    for _ in range(3):
        ground.observe(estimate(odometry=(0.0, 0.0, 0.3, 1.0)), stride(), P)
    assert ground.slope == pytest.approx(uphill * rect(1.0, -1.0), abs=0.005)


@robots(slow=1)
def test_the_landing_impedance_lowers_the_peak_load(seed):
    """With its cushion, of the first release's gait, which lands hard and which its users' files still hold."""
    released = files.load(layers=[ROOT / "test/data/parameters_saved_whole.yaml"], overrides={"sim.build": "nominal"})
    soft, hard = (measures.peak_load(released.updated({"landing.enabled": on}), seed) for on in (True, False))
    assert soft < min(0.85 * hard, 100.0)


@pytest.mark.parametrize("impulse", [2.0, -2.0, 2.0j, -2.0j])
@robots(slow=2, sound=0.9)
def test_a_worn_robot_survives_a_push_in_a_sprint(impulse, seed):
    rig = robot("worn", seed)
    rig.run(2.5 + moment(seed), Velocity(0.45))
    rig.simulation.push(impulse)
    rig.run(2.0, Velocity(0.45))
    assert measures.is_up(rig)


@robots(slow=1)
def test_a_robot_with_very_loose_gears_walks_backward(seed):
    rig = Rig.awake(LOLA, Build(servo_gain=40.0, dead_time=0.036, play=0.04, plays=(0.002, *[0.04] * 10), seed=seed))
    rig.run(3.0, Velocity(-0.2))
    assert rig.run(4.0, Velocity(-0.2)).x == pytest.approx(-0.2, abs=0.04)
    assert measures.is_up(rig)


def timing_after(speed, tilt=(0.0, 0.0), p=P):
    timing, state = Timing(), estimate(com_velocity=(speed, 0.0), tilt=tilt, **ON_THE_RIGHT)
    for _ in range(200):
        timing.observe(state, Velocity(0.4))
        timing.update(state, LEFT, p)
    return timing


def test_the_steps_wait_and_give_way_only_for_a_body_that_lags():
    kept_up, ahead, held = map(timing_after, (0.4, 0.6, 0.0))
    for timing in (kept_up, ahead):
        assert (timing.pace, timing.headway, timing.giving_way(Velocity(0.4), P).x) == pytest.approx((1.0, 1.0, 0.4))
    assert (held.pace, held.headway) == pytest.approx((1.0 - 0.4 * P.wait_per_lag, 0.0))
    assert 0.0 < held.giving_way(Velocity(0.4), P).x < 0.35
    assert held.giving_way(Velocity(0.01), P).x == 0.0


def test_a_step_waits_for_a_body_that_tips_outward_and_its_foot_follows_the_floor():
    outward, inward = (timing_after(0.4, (roll, 0.0)) for roll in (0.3, -0.3))
    assert (outward.pace, inward.pace) == pytest.approx((0.5, 1.0))
    assert (outward.reach, inward.reach) == pytest.approx((0.3 * P.reach_per_roll, -0.3 * P.reach_per_roll))


@pytest.mark.parametrize(
    ("centre", "true_pitch", "believed"), [(0.02, -0.2, True), (-0.031, -0.2, False), (0.02, 0.0, False)],
    ids=["ramp", "tipping over the heel", "drifting gyro"],
)  # fmt: skip
def test_a_raised_toe_is_a_ramp_only_if_it_carries_load_and_gravity_agrees(centre, true_pitch, believed):
    soles = SolePitch()
    for pitch, true in [(0.0, 0.0)] * 300 + [(-0.2, true_pitch)] * 30:
        state = estimate(tilt=(0.0, pitch), foot_loads=(WEIGHT, 0.0), centres_of_pressure=(centre, 0.0, 0.0, 0.0))
        error = soles.error(readings(acceleration=(-9.81 * np.sin(true), 0.0, 9.81 * np.cos(true))), state, 0.0)
    assert error == pytest.approx(-0.2 * believed, abs=0.005)


@pytest.mark.parametrize("degrees", [10, -8])
@robots(slow=1)
def test_on_a_slope_it_changes_its_generator_or_rests_without_falling(degrees, seed):
    rig = robot(seed=seed)
    for rate in (np.radians(degrees) / 3, 0.0):
        rig.simulation.tip_floor(rate)
        rig.run(3.0, Velocity(0.1))
    rig.run(2.0)
    other = copy.deepcopy(rig)
    other.walker.set_parameters({"gait.generator": "lip"})
    other.run(3.0)
    rig.walker.rest()
    rig.run(8.0)
    assert (rig.walker.status.mode, rig.simulation.fell) == (Mode.LIMP, False)
    assert measures.is_up(other)
