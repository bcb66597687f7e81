"""The reactive generator on a robot that does exactly as told."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from scipy.spatial import ConvexHull

from nao_gait import Parameters, Velocity
from nao_gait.gait import GENERATORS
from nao_gait.gait.limits import accelerate, effort, limit_speed
from nao_gait.gait.roughness import Roughness
from nao_gait.gait.stance import Stance
from nao_gait.kinematics.spatial import Transform
from nao_gait.model.dimensions import LEFT_SOLE_OUTLINE
from nao_gait.model.joints import OUTWARD, SIDES
from nao_gait.model.links import WEIGHT
from nao_gait.parameters import SPECS
from nao_gait.signals import STILL

from support import DT, estimate, parameters

OPEN_LOOP = parameters(reactive={"trim_rate": 0.0, "time_dither": 0.0}, calm={"share": 0.0})
STEP_TIME = OPEN_LOOP.reactive.step_time


class March:
    """The swing foot takes the load `landing` seconds into each step."""

    def __init__(self, p=OPEN_LOOP, landing=STEP_TIME):
        self.p, self.landing, self.generator = p, landing, GENERATORS["reactive"](p, Stance(p.gait))
        self.strides, self.velocities, self.switches = [], [], []
        self.swing, self.since = None, 0.0

    def run(self, seconds, request):
        for _ in range(round(seconds / DT)):
            loads = [WEIGHT / 2] * 2
            if self.swing is not None:
                loads = [WEIGHT * ((side == self.swing) == (self.since >= self.landing)) for side in SIDES]
            stride = self.generator.step(estimate(foot_loads=tuple(loads)), request, self.p)
            before = self.strides[-1].planned_loads[0] if self.strides else 0.5
            if stride.landing_foot < 0:
                self.swing = None
            elif stride.planned_loads[0] != before and (swing := int(stride.planned_loads[0] > before)) != self.swing:
                self.swing, self.since = swing, 0.0
                self.switches.append(len(self.strides))
            self.since += DT
            self.strides.append(stride)
            self.velocities.append(self.generator.velocity)
        return self

    @property
    def soles(self):
        return np.array([(stride.left_sole, stride.right_sole) for stride in self.strides])

    @property
    def step_times(self):
        return np.diff(self.switches) * DT


def test_every_generator_can_be_chosen_by_its_parameter():
    assert tuple(GENERATORS) == SPECS["gait.generator"].choices


def test_no_request_means_no_motion():
    march = March().run(1.0, STILL)
    assert march.generator.standing
    assert np.ptp(march.soles, axis=0).max() == 0


def test_the_first_step_is_on_the_spot_and_low():
    march = March().run(3.0, Velocity(0.2))
    first = march.soles[: march.switches[1]]
    assert np.ptp(first[:, :, :2], axis=0).max() == 0
    assert 0 < first[:, :, 2].max() < 0.8 * OPEN_LOOP.reactive.lift


@pytest.mark.parametrize("wanted", [(0.2, 0, 0), (-0.15, 0, 0), (0, 0.1, 0), (0, -0.1, 0), (0, 0, 1.0), (0, 0, -1.0)])
def test_the_footprints_add_up_to_the_request(wanted):
    march = March().run(4.0, Velocity(*wanted))
    earlier, later = (march.soles[switch - 1] for switch in march.switches[-2:])
    leads = [(later[0] - later[1]) - (earlier[0] - earlier[1])]  # how far the last swing foot went
    travel = (1 if march.swing == 1 else -1) * leads[0][[0, 1, 5]]
    travel[1] += travel[2] * march.strides[0].torso[0]  # of the torso, which is ahead of the ankles
    assert travel / (2 * STEP_TIME) == pytest.approx(wanted, rel=0.08, abs=0.02)


@pytest.mark.parametrize("landing", [0.19, 0.25, 0.4])
def test_load_ends_the_step(landing):
    assert March(landing=landing).run(4.0, Velocity(0.1)).step_times == pytest.approx(landing, abs=1.5 * DT)


def test_load_at_the_start_of_a_step_is_ignored():
    assert March(landing=0.0).run(3.0, Velocity(0.1)).step_times.min() >= OPEN_LOOP.reactive.switch_phase * STEP_TIME


def test_a_step_without_a_landing_times_out():
    march = March(landing=np.inf).run(4.0, Velocity(0.1))
    assert march.step_times == pytest.approx(OPEN_LOOP.reactive.step_timeout * STEP_TIME, abs=1.5 * DT)
    assert march.generator.missed_landings > 3


def test_a_new_request_waits_for_the_next_step_and_keeps_the_acceleration_limits():
    march, limits = March(), OPEN_LOOP.limits
    for request in (Velocity(0.3), Velocity(-0.2, 0.1, 1.0), Velocity(0.1, -0.1, -1.0), STILL):
        march.run(2.05, request)
    changes = np.abs(np.diff(march.velocities, axis=0))
    assert set(np.flatnonzero(changes.any(axis=1)) + 1) <= set(march.switches)
    rates = (max(limits.acceleration, limits.braking), limits.sideways_acceleration, limits.turn_acceleration)
    assert (changes.max(axis=0) <= np.array(rates) * STEP_TIME + 1e-12).all()


@pytest.mark.parametrize("landing", [0.16, STEP_TIME, np.inf])
def test_it_stops_with_the_feet_together(landing):
    march = March(landing=landing).run(0.1, STILL).run(3.0, Velocity(0.2, 0.05, 0.5)).run(5.0, STILL)
    assert march.generator.standing
    assert march.soles[-1] == pytest.approx(march.soles[0], abs=1e-9)


@pytest.mark.parametrize("seed", range(4))
def test_the_soles_never_touch_or_jump_whatever_is_asked(seed):
    rng = np.random.default_rng(seed)
    march = March(
        OPEN_LOOP.updated({"gait.stance_width": 0.09, "limits.turn_acceleration": 12.0}) if seed % 2 else OPEN_LOOP
    )
    for _ in range(25):
        march.landing = rng.uniform(0.1, 0.4)
        march.run(rng.uniform(0.1, 1.0), Velocity(*rng.uniform(-1, 1, 3) * (0.3, 0.2, 3.0)))
    for pair in march.soles[::3]:
        left, right = (
            np.array(
                [Transform.from_pose(tuple(pair[s])).apply((x, OUTWARD[s] * y, 0))[:2] for x, y in LEFT_SOLE_OUTLINE]
            )
            for s in SIDES
        )
        # Two convex shapes are apart if zero lies outside the set of their points' differences.
        assert ConvexHull((left[:, None] - right).reshape(-1, 2)).equations[:, 2].max() > 0.004
    assert np.abs(np.diff(march.soles[:, :, :3], axis=0)).max() < 0.015


def test_uneven_landings_make_a_rough_floor_but_a_lopsided_rhythm_does_not():
    lopsided, bumpy = Roughness(), Roughness()
    for step in range(12):
        lopsided.end_step(step % 2, (0.7, 1.3)[step % 2])
        bumpy.end_step(step % 2, (0.7, 1.0, 1.3)[step % 3])
    assert (lopsided.value, bumpy.value) == (0.0, 1.0)
    bumpy.fade(10.0)
    assert bumpy.value == 0.0


def test_the_slipping_soles_of_a_fast_turn_are_not_taken_for_a_rough_floor():
    straight, turning = Roughness(), Roughness()
    for step in range(12):
        straight.end_step(step % 2, (0.9, 1.0, 1.1)[step % 3])
        turning.end_step(step % 2, (0.9, 1.0, 1.1)[step % 3], turn_rate=2.0)
    assert straight.value > 0.2
    assert turning.value == 0.0


def test_the_feet_are_wider_apart_in_a_walk_and_lift_higher_on_a_rough_floor():
    even, rough, p = March().run(2.0, Velocity(0.1)), March().run(2.0, Velocity(0.1)), OPEN_LOOP
    left, right = even.soles[even.switches[-1] - 1]
    assert left[1] - right[1] == pytest.approx(p.gait.stance_width + p.reactive.widening, abs=5e-4)
    rough.generator.roughness.value = 1.0
    heights = [march.run(0.5, Velocity(0.1)).soles[:, :, 2].max() for march in (even, rough)]
    assert heights[1] - heights[0] == pytest.approx(p.reactive.rough_lift, rel=0.1)


def test_speed_is_gained_more_gently_backward():
    limits = Parameters().limits
    gains = [accelerate(STILL, Velocity(x), 0.1, limits).x for x in (1.0, -1.0)]
    assert gains == pytest.approx([0.1 * limits.acceleration, -0.1 * limits.backward_acceleration])


@pytest.mark.parametrize("seed", range(5))
def test_a_change_of_direction_keeps_within_the_combined_limits_and_arrives(seed):
    limits, velocity = Parameters().limits, STILL
    for wish in np.random.default_rng(seed).normal(size=(20, 3)) ** 3 * (10.0, 5.0, 50.0):
        request = limit_speed(Velocity(*wish), limits)
        for _ in range(15):
            velocity = accelerate(velocity, request, STEP_TIME, limits)
            assert effort(velocity, limits) <= limits.overlap + 1e-9
        assert velocity == pytest.approx(request)


def test_a_sprint_brakes_before_it_turns_into_side_steps_unless_they_may_overlap():
    limits = Parameters().limits
    sprint, aside = Velocity(limits.forward), Velocity(y=limits.sideways)
    held, free = (accelerate(sprint, aside, 0.3, each) for each in (limits, replace(limits, overlap=3.0)))
    assert held.x == free.x == pytest.approx(limits.forward - 0.3 * limits.braking)
    assert 0.0 < held.y < free.y == pytest.approx(0.3 * limits.sideways_acceleration)


def test_a_changed_stance_is_eased_in():
    march = March().run(1.0, STILL)
    march.p = OPEN_LOOP.updated({"gait.hip_height": 0.2, "gait.lean": 0.2})
    torsos = np.array([stride.torso for stride in march.run(3.0, STILL).strides])
    assert np.abs(np.diff(torsos, axis=0)).max() < 0.002
    assert torsos[-1, 4] == 0.2


def test_limits_scale_a_request_without_bending_it():
    limits = Parameters().limits
    assert limit_speed(Velocity(0.1, 0.02, 0.3), limits) == (0.1, 0.02, 0.3)
    assert limit_speed(Velocity(-5.0), limits) == pytest.approx((-limits.backward, 0, 0))
    for size in (1.0, 1e308):
        limited = limit_speed(Velocity(size, -size / 2, size), limits)
        assert effort(limited, limits) == pytest.approx(1)
        assert np.array(limited) / limited.x == pytest.approx((1, -0.5, 1))


def test_a_reversal_brakes_before_it_gains_speed():
    limits = parameters(limits={"acceleration": 0.1, "braking": 0.4}).limits
    speeds = [Velocity(0.15)]
    for _ in range(3):
        speeds.append(accelerate(speeds[-1], Velocity(-0.2), 0.25, limits))
    assert [b.x - a.x for a, b in pairwise(speeds)] == pytest.approx([-0.1, -0.0625, -0.025])
