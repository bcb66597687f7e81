"""The reflexes that config/agile.yaml turns on, on made-up states and in physics."""

import numpy as np
import pytest

from nao_gait import Velocity
from nao_gait.balance.sole_pitch import SolePitch
from nao_gait.balance.timing import Timing
from nao_gait.model.joints import LEFT
from nao_gait.model.links import WEIGHT
from nao_gait.scoring import measures, reflexes
from nao_gait.signals import STILL
from nao_gait.sim.build import Build
from nao_gait.sim.trials import Rig

from support import AGILE, estimate, readings

P = AGILE.balance
ON_THE_RIGHT = {"foot_loads": (0.0, 50.0), "soles": (0.0, 0.05, -0.26, 0.0, -0.05, -0.26)}


def robot(build="nominal", seed=0, **changes):
    return measures.awake(AGILE.updated(changes), seed, build=build)


def test_on_a_sill_the_measured_force_cuts_the_tilt_and_the_peak_load_by_a_fifth():
    on, off = (
        reflexes.along_a_sill(AGILE.updated({"sim.build": "nominal", "landing.enabled": on}), 0) for on in (True, False)
    )
    assert AGILE.landing.cushion_damping == 0.0
    assert on.tilt_deg < 0.8 * off.tilt_deg
    assert on.peak_load < 0.8 * off.peak_load


@pytest.mark.parametrize("impulse", [2.0, -2.0, 2.0j, -2.0j])
def test_a_worn_robot_survives_a_push_in_a_sprint(impulse):
    rig = robot("worn")
    rig.run(2.5, Velocity(0.45))
    rig.simulation.push(impulse)
    rig.run(2.0, Velocity(0.45))
    assert measures.is_up(rig)


def test_a_robot_with_very_loose_gears_walks_backward():
    rig = Rig(AGILE, Build(servo_gain=40.0, dead_time=0.036, play=0.04, plays=(0.002, *[0.04] * 10))).wake()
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


@pytest.mark.parametrize(("name", "on", "off"), [("balance.hips", True, False), ("balance.ankle_yield", 0.8, 0.0)])
def test_a_standing_strategy_saves_a_push_without_a_step_that_a_stiff_stand_does_not(name, on, off):
    rigs = [robot("worn", **{"balance.stepping": False, name: value}) for value in (on, off)]
    for rig in rigs:
        rig.run(1.0)
    assert [measures.survives(rig, STILL, 2.375) for rig in rigs] == [True, False]


@pytest.mark.parametrize("degrees", [14, -14])
def test_it_crosses_a_steep_ramp_with_both_its_edges(degrees):
    assert measures.crosses_ramp(AGILE.updated({"sim.build": "nominal"}), degrees, 0)
