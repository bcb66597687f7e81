"""Whole walks in physics."""

from dataclasses import replace

import numpy as np
import pytest

from nao_gait import Mode, Velocity
from nao_gait.benchmarks.trials.calibrated import calibrated_square
from nao_gait.benchmarks.trials.measures import awake
from nao_gait.parameters import files
from nao_gait.sim.build import Build
from nao_gait.sim.trials import Rig

from rates import robots, slow_but, sound

LOLA = files.load()


@pytest.mark.parametrize("quarter", range(4))  # so that the cores share the robots
@robots(slow=3, sound=0.95)
def test_a_minute_round_a_square_on_a_randomised_robot_that_has_been_calibrated(quarter, seed):
    trial = calibrated_square(LOLA, 4 * seed + quarter)
    assert not trial.fell
    assert trial.speed_error_percent < 15
    assert trial.tilt_error_deg < 1.5
    assert max(trial.side_error_percent, trial.small_square_position_percent, trial.large_square_position_percent) < 5
    # The aim is 5°, which most robots meet. docs/benchmarks.md tells what the gyro's sampling leaves of the heading.
    assert max(trial.small_square_heading_deg, trial.large_square_heading_deg) < 10


@pytest.mark.parametrize(
    "wanted",
    slow_but([0, 4], [[0.28, 0, 0], [-0.18, 0, 0], [0, 0.14, 0], sound(0.6, [0, 0, -1.4]), [0.15, -0.05, 0.5]]),
)
@pytest.mark.parametrize("build", slow_but([0], ["nominal", "worn"]))
@robots(1)
def test_it_follows_a_request_and_stops(build, wanted, seed):
    rig = awake(LOLA, seed, build=build)
    rig.run(3.0, Velocity(*wanted))
    made = rig.run(4.0, Velocity(*wanted))
    assert (np.abs(np.subtract(made, wanted)) < 0.12 * np.abs(wanted) + (0.01, 0.015, 0.04)).all()
    rig.run(2.5)
    assert rig.walker.status.mode is Mode.STANDING
    assert rig.run(1.0) == pytest.approx((0, 0, 0), abs=0.01)
    assert not rig.simulation.fell


@robots(slow=4)
def test_the_worn_robot_survives_a_wild_joystick(seed):
    rig = Rig.awake(LOLA, Build.worn(seed))
    for request in np.random.default_rng(seed).uniform((-0.3, -0.25, -2), (0.4, 0.25, 2), (20, 3)):
        rig.run(1.3, Velocity(*request))
    assert not rig.simulation.fell


@pytest.mark.parametrize(
    "build", slow_but([0], [Build(), Build.worn(1), Build(servo_gain=80, dead_time=0.036, play=0.008)])
)
@robots(1)
def test_it_stands_without_trembling_and_rests_upright(build, seed):
    rig = Rig.awake(LOLA, replace(build, seed=seed))
    rig.run(2.0, Velocity(0.2))
    rig.run(4.0)
    rates = [rig.run(0.012) and rig.estimate.rates for _ in range(100)]
    assert np.abs(rates).max() < 0.1
    rig.walker.rest()
    rig.run(15.0)
    assert rig.walker.status.mode is Mode.LIMP
    assert abs(rig.simulation.attitude[1]) < 0.15


@robots(1)
def test_without_a_yaw_gyro_the_legs_give_the_heading(seed):
    rig = Rig.awake(LOLA.updated({"odometry.use_yaw_gyro": False}), Build(seed=seed))
    rig.run(4.0, Velocity(yaw=0.6))
    rig.run(2.0)
    assert rig.travel[2] > 1.8
    assert rig.estimate.odometry[3] == pytest.approx(rig.travel[2], rel=0.15)


@robots(1)
def test_arm_swing_steadies_the_heading(seed):
    def wobble(parameters):
        rig = Rig.awake(parameters, Build(seed=seed))
        rig.run(2.0, Velocity(0.25))
        return np.std([rig.run(0.012, Velocity(0.25)).yaw for _ in range(400)])

    assert wobble(LOLA) < 0.9 * wobble(LOLA.updated({"arms.swing": False}))


@pytest.mark.parametrize(
    ("generator", "strategy", "requests"),
    slow_but(
        [0, 2],
        [
            ("lip", "both", [Velocity(0.22), Velocity(yaw=1.0)]),
            ("natural", "hip", [Velocity(0.1), Velocity(0.24)]),
            ("natural", "ankle", [Velocity(0.1), Velocity(0.24)]),
        ],
    ),
)
@robots(1, 9, sound=0.9)
def test_the_published_gaits_start_hold_their_speeds_and_stop(generator, strategy, requests, seed):
    rig = Rig.awake(files.load(overrides={"gait.generator": generator, "posture.strategy": strategy, "sim.seed": seed}))
    for request in requests:
        rig.run(4.0, request)
        made = rig.run(3.0, request)
        assert (made.x if request.x else made.yaw) == pytest.approx(request.x or request.yaw, rel=0.15)
        rig.run(3.0)
        assert rig.walker.status.mode is Mode.STANDING
