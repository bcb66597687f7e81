"""Liu 2015, chapter 3, against reference values for the corrected equations."""

import math

import numpy as np
import pytest

from nao_gait import Velocity
from nao_gait.analysis.plan import plan_velocities
from nao_gait.gait.curves import cycloid
from nao_gait.gait.natural.waist import Advance, Timing, height, point_mass_zmp, sway
from nao_gait.model.joints import KNEE
from nao_gait.parameters import files

THESIS = files.load("liu2015")
TIMING = Timing(0.25, 0.01)
RHYTHM = Advance(TIMING, TIMING.rhythmic_length(0.18, 0.01), 0.18, 0.18, 0.01)


def waist(time):
    return np.array([RHYTHM.distance(time), sway(TIMING, 0.001, time), height(TIMING, 0.325, 0.325, 0.002, abs(time))])


def zmp(time, h=1e-5):
    (x, y, z), (ax, ay, az) = waist(time), (waist(time + h) - 2 * waist(time) + waist(time - h)) / h**2
    return point_mass_zmp(complex(x, y), complex(ax, ay), z, az)


def derivative(function, time, order, h=1e-4):
    return np.diff([function(time + (i - order / 2) * h) for i in range(order + 1)], order)[0] / h**order


def test_the_reference_step():
    assert (RHYTHM.length, RHYTHM.length / math.pi) == pytest.approx((0.0462625, 0.0147258), rel=1e-5)
    assert waist(0.05) == pytest.approx((0.00906193, 0.000809017, 0.324297), rel=1e-5)
    assert zmp(0.05) == pytest.approx(0.00497532 + 0.00511633j, rel=1e-4)
    assert zmp(0.0).imag == pytest.approx(0.00659946, rel=1e-4)
    way, lift = cycloid(0.5 + 0.05 / (2 * TIMING.single))
    assert (RHYTHM.length * (2 * way - 1), 0.026 * lift) == pytest.approx((0.0327536, 0.0168600), rel=1e-5)


def test_the_rhythm_is_slowest_over_the_foot_and_steady_in_double_support():
    timing = Timing(0.4, 0.2)
    rhythm = Advance(timing, timing.rhythmic_length(0.1, 0.02), 0.1, 0.1, 0.02)
    speeds = [derivative(rhythm.distance, time, 1) for time in (1e-4, 0.17, 0.2, 0.23, 0.4 - 1e-4)]
    assert speeds == pytest.approx([0.1, 0.12, 0.12, 0.12, 0.1], abs=1e-6)
    assert rhythm.distance(0.4) == pytest.approx(rhythm.length)


def test_the_development_quartic_meets_its_five_conditions():
    first = Advance(TIMING, TIMING.development_length(0.0, 0.05, 0.01), 0.0, 0.05)
    assert [derivative(first.distance, t, order) for t in (0, 0.25) for order in (1, 2)] == pytest.approx(
        [0, 0, 0.05, 0], abs=1e-6
    )
    assert derivative(first.distance, 0.25, 3) == pytest.approx(
        math.pi * 0.01 / (2 * TIMING.single) * math.pi / TIMING.single, rel=1e-3
    )


def test_the_waist_is_over_both_feet_in_the_middle_of_each_swing():
    plan = plan_velocities(THESIS.updated({"robot.cycle": 0.01}), [(4.0, Velocity(0.19))])
    z = plan.soles[:, :, 2].max(axis=1)
    tops = np.flatnonzero((z[1:-1] > z[:-2]) & (z[1:-1] >= z[2:]))[8:14] + 1
    assert z[tops] == pytest.approx(0.026, abs=2e-4)
    assert plan.soles[tops, :, 0] == pytest.approx(plan.torso[tops, :1].repeat(2, 1), abs=0.004)
    assert np.diff(plan.torso[tops, 0]) == pytest.approx(0.19 * 0.25, abs=2e-4)
    assert np.ptp(plan.torso[tops[0] : tops[-1], 1:3], axis=0) == pytest.approx((0.002, 0.002), abs=1e-4)


def test_development_and_decay_leave_no_jump_in_the_waists_velocity():
    plan = plan_velocities(THESIS, [(3.0, Velocity(0.24)), (2.0, Velocity(-0.1, 0.04, 0.4))])
    assert np.abs(np.diff(plan.torso[:, :3], 2, axis=0)).max() / 0.012**2 < 2.5
    assert np.diff(plan.torso[:, 0]).max() / 0.012 == pytest.approx(0.245, abs=0.01)


def test_double_support_takes_its_share():
    plan = plan_velocities(
        THESIS.updated({"natural.double_support": 0.3, "robot.cycle": 0.011}), [(8.0, Velocity(0.1))]
    )
    assert (plan.soles[100:700, :, 2].max(axis=1) == 0).mean() == pytest.approx(0.3, abs=0.02)


@pytest.mark.parametrize(("waist_height", "speed"), [(0.329, 0.09), (0.332, 0.1), (0.332, 0.26)])
def test_the_knees_are_almost_stretched_but_never_straight(waist_height, speed):
    p = THESIS.updated({"gait.hip_height": waist_height - 0.085, "natural.crouch_per_speed": 0.0})
    plan = plan_velocities(p, [(4.0, Velocity(speed))])
    assert plan.reachable.all()
    assert p.natural.min_knee_bend - 1e-3 < plan.joints[:, KNEE].min() < 0.41
