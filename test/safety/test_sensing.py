"""What a sensor gives away by itself, on short made-up traces, and the records that carry it."""

import math
import pickle

import numpy as np
import pytest

from nao_gait import Parameters, Walker
from nao_gait.model.joints import INDEX
from nao_gait.model.poses import STAND
from nao_gait.problems import Cause
from nao_gait.safety.guard import Guard
from nao_gait.signals import CHEST_PRESSED, SensorHealth, Targets

from support import DT, EVEN_CELLS, UP, estimate, frame, readings, stride

KNEE = INDEX["LKneePitch"]


def admitted(spoil, missing=()):
    """The readings of a robot whose knees follow their swinging targets. `spoil` acts in the second of two seconds."""
    guard, rng, seen = Guard(Parameters()), np.random.default_rng(0), []

    def pose(cycle):
        return tuple(
            q + 0.25 * math.sin(15 * DT * cycle) * (7 < joint < 18 and joint % 5 == 0) for joint, q in enumerate(STAND)
        )

    for cycle in range(166):
        values = {
            "gyro": rng.normal(0, 0.01, 3),
            "acceleration": rng.normal(UP, 0.05),
            "foot_forces": rng.normal(EVEN_CELLS, 0.1),
            "joint_positions": rng.normal(pose(cycle - 4), 0.001),
        }
        if cycle >= 83:
            spoil(values, cycle - 83)
        if cycle not in missing:
            seen.append(guard.admit(frame(cycle, **values)))
            guard.command(Targets(pose(cycle), (1.0,) * 25))
    return seen[-1], guard.warnings


def setting(field, where, value):
    return lambda values, _: values[field].__setitem__(where, value)


@pytest.mark.parametrize(
    ("spoil", "flag", "said"),
    [
        (setting("gyro", 1, 0.02), "gyro_failed", "the gyro: its y axis is frozen"),
        (setting("gyro", slice(3), -1.0), "gyro_failed", "it reads -1 on every axis"),
        (setting("gyro", 2, 0.02), "yaw_gyro_failed", "z axis is frozen, so the legs give the heading"),
        (setting("acceleration", 0, 0.3), "accelerometer_failed", "the accelerometer: its x axis is frozen"),
        (setting("joint_positions", KNEE, STAND[KNEE]), "encoder_failed", "LKneePitch encoder: it is frozen"),
        (lambda values, _: np.add.at(values["joint_positions"], KNEE, 0.4), "encoder_failed", "it has leapt by 0.4"),
        (setting("foot_forces", 2, 20.0), None, "left_rear_left is stuck at 20.0 N"),
        (lambda values, n: np.add.at(values["joint_positions"], KNEE, 0.5 * (n == 9)), None, "leapt by 0.5"),
    ],
)
def test_a_fault_sets_its_own_flag_and_no_other(spoil, flag, said):
    latest, warnings = admitted(spoil)
    assert latest.health == SensorHealth(**{flag: True} if flag else {})
    assert any(said in warning for warning in warnings)


def test_missing_frames_are_a_gap_and_no_fault():
    latest, warnings = admitted(lambda *_: None, missing=[*range(90, 96), *range(159, 165)])
    assert (latest.health._replace(gap=0.0), latest.fault, warnings) == (SensorHealth(), "", ())
    assert latest.health.gap == pytest.approx(6 * DT)


def test_no_decision_reads_a_sentence():
    walker = Walker.from_preset()
    walker.step(frame(0), problem="no usable data from the gyro, as the video encoder is overheating")
    assert walker.readings.health == SensorHealth(problem=Cause.OTHER)
    assert not walker.supervisor.gait.gyro_failed
    assert not walker.supervisor.gait.encoder_failed
    walker.step(frame(1), problem=CHEST_PRESSED)
    assert walker.readings.health.problem is Cause.CHEST_BUTTON


def test_the_signals_unpack_as_they_did_and_keep_their_records_and_names():
    carrying = readings().carrying(health=SensorHealth(gyro_failed=True))
    assert (len(carrying), len(estimate()), len(stride())) == (12, 12, 5)
    assert pickle.loads(pickle.dumps(carrying._replace(dt=0.02))).health.gyro_failed
    assert (estimate(tilt=(0.1, 0.2)).tilt.pitch, stride(torso=[1, 2, 3, 4, 5]).torso.pitch) == (0.2, 5)
