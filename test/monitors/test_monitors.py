"""Each monitor, on short made-up traces."""

import math

import pytest

from nao_gait import Velocity
from nao_gait.findings import Fault, Finding, Findings, report_of
from nao_gait.model.joints import INDEX, LEFT
from nao_gait.model.links import COM_HEIGHT, WEIGHT
from nao_gait.monitors.blocked import BlockedWay
from nao_gait.monitors.drag import Drag
from nao_gait.monitors.feet import FeetMonitor
from nao_gait.monitors.imu import AccelerometerMonitor, GyroMonitor
from nao_gait.monitors.motors import DeadMotors, WeakLegs
from nao_gait.safety.hazards import Hazards
from nao_gait.signals import STILL, Activity, Diagnosis, ServoState

from support import DT, estimate

WALKING, STANDING, LIMP = Activity((1.0,) * 25, True, True), Activity((1.0,) * 25, True), Activity()


def times(seconds):
    return [cycle * DT for cycle in range(round(seconds / DT))]


def swaying(gyro, seconds, signs):
    for time in times(seconds):
        rates = (0.3 * math.cos(15 * time), 0.3 * math.sin(30 * time), 0.5)
        gyro.compare(
            DT, tuple(s * r for s, r in zip(signs, rates)), rates, (True,) * 3, -math.copysign(1, math.sin(15 * time))
        )


@pytest.mark.parametrize(
    ("axis", "fault"), [(0, Fault.GYRO_REVERSED), (1, Fault.GYRO_REVERSED), (2, Fault.YAW_REVERSED)]
)
def test_a_gyro_axis_that_runs_against_the_legs_is_reversed(axis, fault):
    gyro = GyroMonitor(findings := Findings())
    swaying(gyro, 0.6, [-1 if other == axis else 1 for other in range(3)])
    assert findings.holding == {fault}
    assert "xyz"[axis] + " axis" in findings.report.warnings[0]
    assert bool(findings.report.fault) == gyro.failed == (axis != 2)


def test_a_sign_that_steps_have_proven_is_not_doubted_for_a_stumble():
    gyro = GyroMonitor(findings := Findings())
    swaying(gyro, 2.0, (1, 1, 1))
    swaying(gyro, 1.0, (-1, -1, 1))
    assert not findings.holding


def test_soles_that_skid_in_a_sprint_do_not_undo_the_yaws_sign_after_its_first_steps():
    gyro = GyroMonitor(findings := Findings())
    swaying(gyro, 0.4, (1, 1, 1))
    swaying(gyro, 1.0, (1, 1, -1))
    assert not findings.holding


def test_a_yaw_rate_that_the_legs_never_see_is_a_drift():
    gyro = GyroMonitor(findings := Findings())
    for _ in times(4.0):
        gyro.compare(DT, (0.0, 0.0, 0.5), (0.0, 0.0, 0.0), (False, False, True))
    assert (findings.holding, gyro.yaw_failed, findings.report.fault) == ({Fault.YAW_DRIFTS}, True, "")


@pytest.mark.parametrize(
    ("now", "jump", "found"),
    [(WALKING, 0.2, {Fault.GYRO_DISAGREES}), (STANDING, 0.2, {Fault.GYRO_JUMPED}), (WALKING, 0.04, set())],
)
def test_a_bias_is_judged_against_its_own_past_however_large_that_was(now, jump, found):
    gyro = GyroMonitor(findings := Findings())
    for time in times(4.0):
        gyro.watch_the_bias(DT, (0.12, -0.3 + jump * (time > 3.0), 0.0), True, now)
    assert findings.holding == found
    assert bool(findings.report.fault) == (Fault.GYRO_DISAGREES in found)
    for _ in times(1.2):
        gyro.watch_the_bias(DT, (0.12, -0.3 + jump, 0.0), True, LIMP)
    assert not findings.holding


@pytest.mark.parametrize(
    ("unexplained", "jolts", "floor", "failed"),
    [
        ((2.0, 0.0, 9.81), 2.0, 0j, True),
        ((0.0, 0.0, 14.0), 2.0, 0j, True),
        ((0.0, 0.0, 9.81), 2.0, 0.25j, False),  # a ramp
        ((2.0, 0.0, 9.81), 2.0, 0.2j, False),  # a wrong gyro has moved the floor, and gravity moves it back
        ((1.0, 0.0, 9.81), 12.0, 0j, False),  # a hard floor's jolts
    ],
)
def test_the_accelerometer_is_blamed_only_for_what_nothing_else_explains(unexplained, jolts, floor, failed):
    accelerometer = AccelerometerMonitor(findings := Findings())
    for _ in times(2.0):
        accelerometer.update(DT, unexplained, jolts, floor, WALKING)
    assert accelerometer.failed == bool(findings.report.fault) == failed


def motors(responses=(), offsets=(), softness=1.0, now=WALKING, seconds=0.5, idling=0.2):
    monitor = DeadMotors(findings := Findings())
    given = (responses, 1.0), ((), idling), (offsets, 0.0)
    each = [[dict(values).get(name, usual) for name in INDEX] for values, usual in given]
    for _ in times(seconds):
        monitor.update(DT, *each, softness, now)
    return findings.report


def test_a_joint_that_does_not_answer_its_drive_or_stays_off_is_dead():
    assert motors({"RAnkleRoll": 0.1}).fault.startswith("RAnkleRoll")
    assert motors(offsets={"LKneePitch": 0.2}).fault.startswith("LKneePitch")
    arm = motors(offsets={"LShoulderPitch": 0.8}, seconds=1.1)
    assert (arm.warnings[0].split()[0], arm.fault) == ("LShoulderPitch", "")


@pytest.mark.parametrize(
    "case",
    [
        {"responses": {"RAnkleRoll": 0.1, "LAnkleRoll": 0.2}},
        {"responses": {"RAnkleRoll": 0.1}, "idling": 0.04},
        {"offsets": {"LHipRoll": -0.2, "RHipRoll": 0.2}},
        {"offsets": {"LKneePitch": 0.15}, "softness": 3.0},
        {"offsets": {"LKneePitch": 0.5}, "seconds": 0.2},
        {"offsets": {"RElbowYaw": 0.5}, "seconds": 0.8},
        {"offsets": {"HeadYaw": 1.0}, "now": Activity((0.0,) * 25, True)},
    ],
    ids=[
        "loose gears",
        "a blow to the foot",
        "a load",
        "a soft robot",
        "a stumble",
        "a quick arm",
        "a joint that was made limp",
    ],
)
def test_a_sound_motor_is_not_called_dead(case):
    assert motors(**case).warnings == ()


def test_legs_that_fall_behind_their_own_best_are_slowed_then_rested_and_later_forgiven():
    legs = WeakLegs()

    def after(seconds, strength, stiff=True):
        for _ in times(seconds):
            legs.update(DT, ServoState(softness=3.0, strength=strength, weakest=INDEX["RKneePitch"]), stiff, stiff)
        return legs.speed_share < 1.0, bool(legs.must_rest)

    assert after(1.0, 0.95) == after(0.1, 0.5) == after(1.0, 1.0) == (False, False)
    assert after(0.5, 0.76) == (True, False)
    assert "weak, RKneePitch" in legs.warning
    assert after(0.1, 0.6) == (True, True)
    assert after(11.0, 1.0, stiff=False) == (False, False)


def feet_after(seconds, left, right, borne=1.0, zeros=(0.0,) * 8):
    """Each foot is up for 0.2 s in turn, and feels this share of its load."""
    feet = FeetMonitor(findings := Findings())
    for time in times(seconds):
        feet.update(DT, (0.0, right * WEIGHT) if time % 0.4 < 0.2 else (left * WEIGHT, 0.0), borne, zeros, WALKING)
    return feet, findings


def test_a_numb_foot_gets_the_load_that_the_other_does_not_carry():
    feet, findings = feet_after(3.0, 0.0, 1.0)
    assert (findings.holding, findings.report.fault, feet.numb[LEFT]) == ({Fault.FOOT_NUMB}, "", True)
    assert feet.completed((0.0, 20.0), stepping=False) == pytest.approx((WEIGHT - 20.0, 20.0))
    assert not feet_after(3.0, 1.0, 1.0)[1].holding


def test_feet_that_feel_nothing_are_at_fault_only_if_the_knees_carry_the_robot():
    assert "both feet" in feet_after(1.0, 0.0, 0.0)[1].report.fault
    assert not feet_after(1.0, 0.0, 0.0, borne=0.0)[1].holding


def test_a_cell_with_an_offset_is_named():
    (warning,) = feet_after(1.0, 1.0, 1.0, zeros=(0.0,) * 7 + (9.0,))[1].report.warnings
    assert "right_rear_right reads 9 N" in warning


@pytest.mark.parametrize(
    ("load", "borne", "hangs"), [(0.0, 0.0, True), (7.0, 0.0, True), (0.0, 1.0, False), (26, 0, False)]
)
def test_the_robot_hangs_when_neither_its_cells_nor_its_knees_feel_its_weight(load, borne, hangs):
    hazards = Hazards()
    for _ in times(0.3):
        hazards.update(estimate(foot_loads=(load, load)).carrying(servos=ServoState(borne=borne)), 0.65)
    assert hazards.hangs == hangs


@pytest.mark.parametrize(("felt", "force"), [(1.0, -0.03 * WEIGHT / COM_HEIGHT), (1.4, 0.0)])
def test_a_body_that_leans_without_falling_is_held_unless_the_cells_are_wrong(felt, force):
    drag = Drag()
    for time in times(6.6):
        x, loads = 0.01 - 0.03 * (time > 6.0), (WEIGHT / 2 * (felt if time > 6.0 else 1.0),) * 2
        drag.update(estimate(soles=(x, 0.05, -0.26, x, -0.05, -0.26), foot_loads=loads), 0.0)
    assert drag.force == pytest.approx(force, abs=0.7)


@pytest.mark.parametrize(
    ("made", "force", "softness", "blocked"),
    [
        (0.9, 0.0, 1.0, STILL),
        (0.3, 0.0, 1.0, (1, 0, 0)),
        (0.3, 0.0, 3.0, STILL),
        (0.9, -5.0, 1.0, (1, 0, 0)),
        (0.9, 5.0, 1, STILL),
    ],
)
def test_the_way_is_blocked_if_the_steps_get_nowhere_or_something_keeps_pulling(made, force, softness, blocked):
    way = BlockedWay()
    for time in times(2.2):
        state = estimate(odometry=(0.2 * made * time, 0.0, 0.3, 0.0)).carrying(servos=ServoState(softness=softness))
        way.update(state, Velocity(0.2), True, force)
    assert way.blocked == blocked


def test_each_fault_has_a_sentence_and_the_gravest_findings_travel():
    findings = Findings()
    for fault in Fault:
        findings.add(Finding(fault, 1, 0.5, stops=fault is Fault.FEET_NUMB))
    assert len(set(findings.report.warnings)) == len(Fault)
    assert report_of(findings.diagnosis).fault == findings.report.fault != ""
    assert report_of(Diagnosis((99, Fault.FOOT_NUMB, 0, 0), (0, 7, 0, 0))).warnings == ()


def test_a_finding_that_has_ended_stops_nothing_and_is_shown_for_five_seconds():
    findings = Findings()
    findings.add(Finding(Fault.ENCODER_FROZEN, 10, stops=True))
    findings.end(Fault.ENCODER_FROZEN)
    findings.advance(4.9)
    assert (len(findings.report.warnings), findings.report.fault) == (1, "")
    findings.advance(0.2)
    assert (findings.report.warnings, findings.diagnosis) == ((), Diagnosis())


@pytest.mark.parametrize(
    ("drift", "yaw", "asked"),
    [(0.15, 0.0, 0.0), (0.0, 1.2, 1.2), (0.0, 1.2, 0.0)],
    ids=["down a slope", "in a tight turn", "in a skid"],
)
def test_a_robot_that_drifts_aside_or_turns_away_is_not_blocked(drift, yaw, asked):
    way = BlockedWay()
    for time in times(2.2):
        way.update(estimate(odometry=(0.0, drift * time, 0.3, yaw * time)), Velocity(0.2, 0.0, asked), True, 0.0)
    assert way.blocked == STILL


def test_when_all_cells_die_the_foot_that_was_in_the_air_is_not_called_numb():
    feet = FeetMonitor(Findings())
    for time in times(1.0):
        feet.update(DT, (WEIGHT * (time < 0.2), 0.0), 1.0, (0.0,) * 8, WALKING)
    assert feet.numb == [False, False]


def test_knees_that_seem_slack_for_a_moment_do_not_lift_a_robot_whose_cells_are_dead():
    hazards = Hazards()
    for time in times(0.9):
        hazards.update(estimate(foot_loads=(0.0, 0.0)).carrying(servos=ServoState(borne=float(time < 0.7))), 0.65)
    assert not hazards.hangs
