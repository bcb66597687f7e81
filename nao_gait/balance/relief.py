"""Stops the leg motors of a standing robot from pushing against each other.

Two feet that grip the floor close a loop. Any error in a joint, or in where a foot was put down, strains that loop and
heats the motors for nothing. A servo's torque shows as the gap between its target and its encoder, so the part of those
gaps that only strains the loop is taken off the targets.
The part that carries the robot is only eased a little, so that the gears' friction takes what it can of that load.
"""

from __future__ import annotations

import numpy as np

from nao_gait.kinematics.leg import soles_to_torso_of
from nao_gait.kinematics.spatial import to_euler
from nao_gait.model.joints import JOINTS, LEGS
from nao_gait.model.poses import symmetric_pose
from nao_gait.signals import Array, Readings

_STRAIGHT = symmetric_pose(HipPitch=-0.2, KneePitch=0.38, AnklePitch=-0.21)
_NUDGE = 1e-5  # rad
_RATE = 2.0  # 1/s
_EASING = 0.7  # rad of offset for each rad of gap that is left; without friction, the joint sags by as much
_FASTEST = 0.03  # rad/s


def _between_the_soles(pose: Array) -> Array:
    left, right = soles_to_torso_of(tuple(pose.tolist()))
    position, rotation = left.relative_to(right)
    return np.array([*position, *to_euler(rotation)])


def _strain_projector() -> Array:
    """Takes the legs' gaps to their part that a force between the soles explains."""
    pose, nudges = np.array(_STRAIGHT), _NUDGE * np.eye(len(JOINTS))[LEGS]
    jacobian = np.array([_between_the_soles(pose + nudge) - _between_the_soles(pose) for nudge in nudges]) / _NUDGE
    gaps = jacobian / np.array([[joint.motor.ratio] for joint in JOINTS[LEGS]])  # a servo's gain goes with its gears
    return np.asarray(gaps @ np.linalg.pinv(gaps))


_STRAIN = _strain_projector()


class Relief:
    def __init__(self) -> None:
        self.offsets = np.zeros(len(_STRAIN))  # rad, for the leg joints' targets

    def update(self, readings: Readings, most: float) -> None:
        gaps = np.subtract(readings.applied_positions[LEGS], readings.joint_positions[LEGS])
        eased = self.offsets + _EASING * gaps
        change = -_RATE * (_STRAIN @ gaps + eased - _STRAIN @ eased)
        offsets = self.offsets + readings.dt * change / max(np.abs(change).max() / _FASTEST, 1.0)
        # Scaled as a whole, as clipping single joints would move the robot.
        self.offsets = offsets * min(most / max(np.abs(offsets).max(), _NUDGE), 1.0)
