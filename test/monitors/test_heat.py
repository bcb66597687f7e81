"""The motors' heat: its model, its forecast, and what the robot does about it."""

import math

import numpy as np
import pytest

from nao_gait import Mode, Velocity
from nao_gait.benchmarks.trials.measures import awake
from nao_gait.benchmarks.trials.standing import LESSON, minutes_of_a_lesson, minutes_until_slowed
from nao_gait.model.joints import JOINT_NAMES, KNEE, LEGS
from nao_gait.monitors.stamina import Forecast, Stamina
from nao_gait.parameters import files
from nao_gait.sim.power import IDLE_TEMPERATURE, Power
from nao_gait.tools.stamina_lines import stamina_lines

from rates import robots

NOMINAL, WORN = (files.load(overrides={"sim.build": build}) for build in ("nominal", "worn"))


def test_a_motor_heats_with_the_square_of_its_current_and_cools_again():
    power, currents = Power(), np.zeros(25)
    currents[list(KNEE)] = 0.25, 0.5
    for _ in range(600):
        power.update(1.0, currents, 5.0)
    left, right = power.temperatures[list(KNEE)] - IDLE_TEMPERATURE
    assert right == pytest.approx(4.0 * left)
    assert right == pytest.approx(212.0 * 0.5**2 * (1.0 - math.exp(-600.0 / 1600.0)), rel=0.01)  # as a real knee
    assert power.charge == pytest.approx(0.9 - 30.0 / 6.0 / 48.6)
    for _ in range(1600):
        power.update(1.0, 0.0 * currents, 0.0)
    assert power.temperatures[KNEE[1]] - IDLE_TEMPERATURE == pytest.approx(right / np.e, rel=0.01)


def walked(forecast, power, seconds, amperes, watts=0.0):
    """As a robot reports it: in whole degrees and per cent."""
    for _ in range(seconds):
        power.update(1.0, np.eye(25)[KNEE[0]] * amperes, watts)
        forecast.update(1.0, round(power.temperatures.max()), round(power.charge, 2), amperes > 0.0)


@pytest.mark.parametrize("amperes", [0.55, 0.7, 1.0])
def test_the_forecast_comes_true_within_a_quarter_and_outlasts_a_stand(amperes):
    forecast, power = Forecast(), Power()
    walked(forecast, power, 20, amperes)
    assert math.isnan(forecast.walking_left(68.0, 0.2))
    walked(forecast, power, 80, amperes)
    walked(forecast, power, 200, 0.0)
    foreseen, seconds = forecast.walking_left(68.0, 0.2), 0
    while power.temperatures.max() < 68.0:
        walked(forecast, power, 1, amperes)
        seconds += 1
    assert foreseen == pytest.approx(seconds, rel=0.25)
    assert forecast.walking_left(68.0, 0.2) == 0.0


def test_the_battery_ends_a_walk_that_heat_never_would():
    forecast, power = Forecast(), Power()
    walked(forecast, power, 100, 0.1, watts=45.0)
    assert forecast.walking_left(68.0, 0.2) == pytest.approx((power.charge - 0.2) * 48.6 * 3600.0 / 70.0, rel=0.25)


@robots(1)
def test_the_hottest_joint_is_named_with_its_time_to_cool(seed):
    rig = awake(NOMINAL, seed)
    rig.simulation.supply.temperatures[JOINT_NAMES.index("RAnklePitch")] = 75.0
    rig.run(4.0)
    assert stamina_lines(rig.walker.stamina) == {
        "hottest joint": "RAnklePitch at 75 °C, cool after about 24 min of rest",
        "charge": "90 %",
        "walking left": "none at full speed",
    }


def test_a_robot_that_reports_nothing_gets_no_figures():
    stamina = awake(NOMINAL, 0, heat=False).walker.stamina
    assert (stamina.hottest_joint, np.isnan(stamina[1:]).all()) == ("", True)
    assert list(stamina_lines(stamina).values()) == ["the robot does not report it"] * 2 + ["not known"]


@pytest.mark.parametrize(
    ("left", "words"),
    [(math.nan, "not known until it has walked"), (math.inf, "no limit"), (30.0, "under a minute"), (610.0, "10 min")],
)
def test_the_time_left_is_told_in_words(left, words):
    assert words in stamina_lines(Stamina("LKneePitch", 40.0, left, 0.0, 0.5))["walking left"]


@robots(slow=1)
def test_a_walk_that_heats_the_motors_slows_down_and_then_rests(seed):
    rig = awake(WORN, seed)
    rig.simulation.supply.temperatures[LEGS], rig.simulation.supply.pace = 66.0, 4.0
    speeds = []
    while rig.walker.status.mode is not Mode.LIMP and rig.simulation.time < 120.0:
        speeds.append(rig.run(2.0, Velocity(0.4)).x)
    assert "has to cool" in rig.walker.status.reason
    assert not rig.simulation.fell
    assert max(speeds) > 0.33
    assert speeds[-5] < 0.3
    assert not rig.walker.wake().accepted


@robots(slow=1)
def test_a_sound_robot_walks_for_twenty_minutes_and_lasts_a_lesson(seed):
    assert minutes_until_slowed(NOMINAL, Velocity(0.2), seed) > 20.0
    assert minutes_of_a_lesson(NOMINAL, seed, time_lapse=40.0) == LESSON
