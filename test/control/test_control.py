import math

import numpy as np
import pytest

from nao_gait import Parameters
from nao_gait.control.arm_swing import left_arm_swing
from nao_gait.control.landing import Impedance, LandingController
from nao_gait.control.leg_ik import LegIk
from nao_gait.control.posture import PostureController
from nao_gait.control.swing_lead import SwingLead
from nao_gait.kinematics.body import centre_of_mass_in_torso
from nao_gait.model.joints import INDEX, JOINT_NAMES, LEFT, LEGS, MAX_SPEED, RIGHT
from nao_gait.model.links import WEIGHT, subtree
from nao_gait.model.poses import CROUCH, STAND
from nao_gait.signals import BOTH_FEET, Hold, Legs, ServoState, Targets

from support import DT, estimate, parameters, stride

LANDING = stride(planned_loads=(0.0, 1.0), landing_foot=LEFT)
WALK = Hold(STAND, 0.0, (1.0,) * 25)


def test_impedance_reference_values():
    p, foot = parameters(landing={"mass": 1, "damping": 200, "stiffness": 5000}).landing, Impedance()
    offsets = [foot.update(10.0, 0.01, p, 1.0) for _ in range(200)]
    assert [offsets[0], offsets[9], offsets[-1]] == pytest.approx([0.000273885, 0.00187095, 0.002], rel=1e-5)


def heights(controller, plan, loads, cycles):
    strides = [controller.step(estimate(foot_loads=loads), plan) for _ in range(cycles)]
    return np.array([(s.left_sole[2], s.right_sole[2]) for s in strides])


def test_the_landing_foot_yields_and_then_returns_smoothly():
    controller = LandingController(Parameters())
    pressed = heights(controller, LANDING, (80.0, 200.0), 5)
    released = heights(controller, LANDING, (0.0, WEIGHT), 80)[:, LEFT]
    assert pressed[-1, LEFT] > 0.001
    assert not pressed[:, RIGHT].any()
    assert (np.diff(released[2:]) <= 0).all()
    assert np.abs(np.diff(released)).max() < 0.3 * pressed[-1, LEFT]
    assert released[-1] < 1e-5


def test_a_foot_that_has_not_met_the_floor_in_time_feels_for_it():
    late = LANDING._replace(left_sole=(0.0, 0.05, -0.005, 0.0, 0.0, 0.0))
    assert heights(LandingController(Parameters()), late, (0.0, WEIGHT), 10)[-1, LEFT] < -0.006


def test_a_sole_that_lands_on_its_heel_gives_way():
    controller, on_the_heel = LandingController(Parameters()), (-0.03, 0.0, 0.0, 0.0)
    for _ in range(5):
        plan = controller.step(estimate(foot_loads=(20.0, 32.0), centres_of_pressure=on_the_heel), LANDING)
    assert plan.left_sole[4] > 0.005


def test_the_planned_load_causes_no_yield():
    carrying = LANDING._replace(planned_loads=(1.0, 0.0))
    assert not heights(LandingController(Parameters()), carrying, (WEIGHT, 0.0), 50).any()


def test_the_yield_is_bounded_and_can_be_turned_off():
    assert heights(LandingController(Parameters()), LANDING, (900.0, 0.0), 50).max() == Parameters().landing.max_yield
    assert not heights(LandingController(parameters(landing={"enabled": False})), LANDING, (900.0, 0.0), 50).any()


@pytest.mark.parametrize("x", [0.5, math.nan, math.inf])
def test_the_ik_stage_reports_a_bad_target_and_never_jumps(x):
    ik, bad = LegIk(Parameters()), stride(left_sole=(x, 0.05, 0.0, 0.0, 0.0, x))
    results = [ik.step(DT, plan) for plan in [stride()] + [bad] * 30 + [stride()] * 30]
    assert not any(legs.reachable for legs in results[1:31])
    assert (np.abs(np.diff([legs.angles for legs in results], axis=0)) <= np.array(MAX_SPEED[LEGS]) * DT + 1e-12).all()
    assert results[-1] == results[0]


def offsets(p, plan=None, **state):
    posture = PostureController(p)
    for _ in range(100):
        targets = posture.step(estimate(**state), plan or stride(), Legs(STAND[LEGS], 0.0, True), WALK)
    return {name: q - rest for name, q, rest in zip(JOINT_NAMES, targets.positions, STAND, strict=True) if q != rest}


@pytest.mark.parametrize(
    ("strategy", "joints"), [("hip", {"Hip"}), ("ankle", {"Ank"}), ("both", {"Hip", "Kne", "Ank"}), ("off", set())]
)
def test_the_strategy_picks_the_joints_and_they_push_back(strategy, joints):
    changed = offsets(parameters(posture={"strategy": strategy}), tilt=(0.1, 0.1), rates=(0.3, 0.3, 0.0))
    assert {name[1:4] for name in changed} == joints
    assert len(changed) == 4 * len(joints) - 2 * ("Kne" in joints)  # a knee does not roll
    assert all(offset > 0 for offset in changed.values())


def test_the_offset_is_pd_on_the_error_from_the_planned_lean():
    p = parameters(posture={"strategy": "ankle", "ankle_pitch_kp": 0.3, "ankle_pitch_kd": 0.05})
    plan = stride(torso=(0.0, 0.0, 0.31, 0.0, 0.04), planned_loads=(0.0, 1.0), landing_foot=LEFT)
    assert offsets(p, plan, tilt=(0.0, 0.14), rates=(0.0, -0.2, 0.0)) == pytest.approx({"RAnklePitch": 0.02})


def test_the_swing_leg_turns_against_the_tilt_and_so_stays_under_the_body():
    tilted, upright = (offsets(Parameters(), LANDING, tilt=tilt) for tilt in ((0.1, 0.1), (0.0, 0.0)))
    assert tilted["LHipPitch"] < 0.0 < tilted["RHipPitch"]
    assert tilted["LHipRoll"] < 0.0 < tilted["RHipRoll"] - upright["RHipRoll"]


def test_a_stand_gets_only_a_share_of_the_gains():
    p, state = Parameters(), {"tilt": (0.05, 0.05), "rates": (0.1, 0.1, 0.0)}
    walking = offsets(p, stride(landing_foot=LEFT), **state)
    assert offsets(p, **state) == pytest.approx({name: p.posture.standing_share * q for name, q in walking.items()})


def test_a_walk_whose_imu_has_failed_gets_only_that_share_too():
    state, legs = estimate(tilt=(0.05, 0.05)), Legs(STAND[LEGS], 0.0, True)
    standing = PostureController(Parameters()).step(state, stride(), legs, WALK)
    assert (
        PostureController(Parameters()).step(state, stride(landing_foot=LEFT), legs, WALK, imu_failed=True) == standing
    )


def test_only_the_hip_that_carries_the_robot_is_set_against_its_sag():
    sag = Parameters().posture.hip_roll_sag
    assert offsets(Parameters(), LANDING) == pytest.approx({"RHipRoll": -sag})
    assert offsets(Parameters(), stride(planned_loads=(1.0, 0.0))) == pytest.approx({"LHipRoll": sag})


def test_knees_that_do_not_sag_get_less_damping_and_less_against_the_hips_sag():
    def last_offsets(relief):
        posture, state = PostureController(parameters(posture={"stiff_relief": relief})), estimate(rates=(0, 0.1, 0))
        state.carrying(servos=ServoState(softness=0.2))
        targets = Targets(STAND, ())
        for _ in range(2000):
            targets = posture.step(state, LANDING, Legs(STAND[LEGS], 0.0, True), WALK, targets.positions)
        changes = np.subtract(targets.positions, STAND)
        return np.array([changes[JOINT_NAMES.index(name)] for name in ("RKneePitch", "RHipPitch", "RHipRoll")])

    assert last_offsets(0.0).all()
    assert last_offsets(1.7) == pytest.approx(0.3 * last_offsets(0.0))


def test_a_free_leg_is_sent_ahead_by_its_lead_and_a_loaded_one_is_not():
    p, lead = Parameters().swing, SwingLead()
    for cycle in range(80):
        lead.correct(DT, targets := [0.0] * 25, (2.0 * cycle * DT,) * 11, (0.0, 1.0), p)
    assert targets[LEGS] == pytest.approx([2.0 * p.yaw_lead, *[2.0 * p.lead] * 5, *[0.0] * 5], abs=1e-6)


def landings(controller, step_up, count=20, roll=0.0):
    """On a floor that is so much higher under the left foot. Gives the planned soles' difference at the end."""
    soles, sloped = (0.0, 0.05, step_up - 0.26, 0.0, -0.05, -0.26), {}
    for name, y in (("left_sole", 0.05), ("right_sole", -0.05)):
        sloped[name] = (0.0, y, 0.0, roll, 0.0, 0.0)
    for side in [LEFT, RIGHT] * (count // 2):
        for _ in range(16):
            plan = controller.step(estimate(soles=soles), stride(landing_foot=side, **sloped))
    return plan.left_sole[2] - plan.right_sole[2]


@pytest.mark.parametrize(
    ("step_up", "roll", "taken_up"), [(0.012, 0.0, 0.009), (-0.012, 0.0, -0.009), (0.002, 0.0, 0.0), (0.01, 0.1, 0.0)]
)
def test_a_sill_is_taken_up_by_the_legs_but_a_slope_or_a_crooked_imu_is_not(step_up, roll, taken_up):
    assert landings(LandingController(Parameters()), step_up, roll=roll) == pytest.approx(taken_up, abs=2e-4)


def test_a_robot_that_is_picked_up_forgets_its_sill():
    controller = LandingController(Parameters())
    assert landings(controller, 0.012) > 0.008
    assert heights(controller, stride(), (26.0, 26.0), 50)[-1, LEFT] > 0.004
    assert not heights(controller, stride(), (0.0, 0.0), 50)[-1].any()


def test_corrections_are_bounded():
    assert max(offsets(Parameters(), rates=(19.0, 19.0, 0.0)).values()) <= Parameters().posture.max_offset + 1e-12


def test_a_full_hold_overrides_the_walk():
    hold = Hold(CROUCH, 1.0, (0.5,) * 25)
    targets = PostureController(Parameters()).step(
        estimate(tilt=(0.2, 0.2)), stride(), Legs(STAND[LEGS], 0, True), hold
    )
    assert targets.positions == pytest.approx(CROUCH)
    assert targets.stiffnesses == hold.stiffnesses


def test_arm_swing_cancels_the_legs_moment_about_the_vertical():
    def moment(pose):  # its second derivative is the yaw moment
        limbs = {root: centre_of_mass_in_torso(pose, root) for root in ("LThigh", "RThigh", "LBicep", "RBicep")}
        return sum(sum(link.mass for link in subtree(root)) * x * y for root, (x, y, _) in limbs.items())

    pose = list(STAND)
    pose[INDEX["LHipPitch"]] -= 0.2
    pose[INDEX["RHipPitch"]] += 0.2
    legs_alone, swing = moment(pose), left_arm_swing(pose, 1.0)
    pose[INDEX["LShoulderPitch"]] += swing
    pose[INDEX["RShoulderPitch"]] -= swing
    assert swing > 0
    assert abs(moment(pose)) < 0.12 * abs(legs_alone)


def test_one_bad_estimate_leaves_no_trace_in_the_posture_or_the_landing():
    posture, landing, legs = (
        PostureController(Parameters()),
        LandingController(Parameters()),
        Legs(STAND[LEGS], 0.0, True),
    )
    bad = estimate(rates=(math.nan,) * 3, foot_loads=(math.nan, math.inf))
    posture.step(bad, stride(), legs, WALK)
    landing.step(bad, LANDING)
    fresh = PostureController(Parameters()).step(estimate(), stride(), legs, WALK)
    assert posture.step(estimate(), stride(), legs, WALK) == fresh
    assert landing.step(estimate(), LANDING) == LandingController(Parameters()).step(estimate(), LANDING)


def test_a_landing_foot_that_is_no_single_foot_does_not_yield():
    plan = stride(landing_foot=BOTH_FEET)
    assert LandingController(Parameters()).step(estimate(foot_loads=(90.0, 90.0)), plan) == plan
