"""The model of the servos, on made-up joints."""

import math
from collections import deque

import pytest

from nao_gait.estimation.servos import Servos
from nao_gait.model.joints import HIP_PITCH
from nao_gait.model.poses import STAND
from nao_gait.signals import Activity, SensorHealth

from support import DT, readings

WALKING = Activity((1.0,) * 25, driven=True, stepping=True)


@pytest.mark.parametrize("cycles", [3, 5, 8])
def test_it_learns_how_late_the_joints_follow(cycles):
    servos, sent = Servos(DT, 0.048), deque([STAND] * cycles, cycles)
    servos.update(readings(), (0.0, 0.0))
    for cycle in range(400):
        swing = 0.1 * math.sin(10.0 * cycle * DT)
        sent.append(tuple(angle + swing * (joint in HIP_PITCH) for joint, angle in enumerate(STAND)))
        servos.update(readings(joint_positions=sent[0], applied_positions=sent[-1]).carrying(activity=WALKING), (0, 0))
    assert servos.state.delay == pytest.approx(cycles * DT, abs=0.008)


@pytest.mark.parametrize(("seconds", "idles"), [(0.03, False), (0.5, True)], ids=["a blow", "a dead motor"])
def test_only_a_joint_that_keeps_failing_its_drive_idles(seconds, idles):
    servos, joint = Servos(DT, 0.048), HIP_PITCH[0]
    pulled = tuple(angle + 0.15 * (index == joint) for index, angle in enumerate(STAND))
    servos.update(readings(joint_positions=STAND), (0.0, 50.0))
    for targets in [STAND] * 80 + [pulled] * round(seconds / DT) + [STAND] * 5:
        servos.update(readings(joint_positions=STAND, applied_positions=targets).carrying(activity=WALKING), (0, 50))
    assert servos.responses[joint] < 0.2
    assert (servos.idling[joint] > 0.06) == idles


def test_a_joint_that_has_long_sagged_under_its_load_does_not_idle():
    servos, joint = Servos(DT, 0.048), HIP_PITCH[0]
    sagged = tuple(angle - 0.04 * (index == joint) for index, angle in enumerate(STAND))
    servos.update(readings(joint_positions=STAND), (0.0, 50.0))
    for _ in range(500):
        servos.update(readings(joint_positions=sagged, applied_positions=STAND).carrying(activity=WALKING), (0, 50))
    assert servos.offsets[joint] == pytest.approx(-0.04, abs=0.002)
    assert servos.idling[joint] < 0.06


def test_a_networks_round_trip_is_added_to_the_delay_before_the_first_step():
    servos = Servos(DT, 0.048)
    for driven in (False, True, True):
        now = readings().carrying(health=SensorHealth(round_trip=0.015), activity=Activity(driven=driven))
        servos.update(now, (0.0, 0.0))
    assert servos.state.delay == pytest.approx(0.063)
