"""The right leg's pose, without the play of the left hip, whose encoder both legs share."""

from __future__ import annotations

from collections import deque

from nao_gait.kinematics.leg import sole_to_torso
from nao_gait.kinematics.spatial import Transform
from nao_gait.model.joints import ANKLE_ROLL, HIP_ROLL, HIP_YAW_PITCH, RIGHT
from nao_gait.numerics import clamp
from nao_gait.signals import Readings

_LONGEST_LAG = 16  # cycles


class RightHip:
    """The swinging left leg rattles through its play in time with the steps. The right leg that carries does not."""

    def __init__(self) -> None:
        self._targets: deque[float] = deque(maxlen=_LONGEST_LAG)

    def sole_to_torso(self, readings: Readings, play: float, lag: int = 4) -> Transform:
        """Within `play` of the encoder, the hip is taken to be where its target was `lag` cycles ago."""
        joints = readings.joint_positions
        self._targets.append(readings.applied_positions[HIP_YAW_PITCH])
        yaw = clamp(
            self._targets[-min(max(lag, 1), len(self._targets))],
            joints[HIP_YAW_PITCH] - play,
            joints[HIP_YAW_PITCH] + play,
        )
        return sole_to_torso(RIGHT, (yaw, *joints[HIP_ROLL[RIGHT] : ANKLE_ROLL[RIGHT] + 1]))
