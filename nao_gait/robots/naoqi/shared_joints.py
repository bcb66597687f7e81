"""Leaves joints to the owner's other programs, which move them through ALMotion or naoqi_driver.

ALMotion holds a joint's last target, whoever gave it. So a limb gets targets from us only while ours change, and
whoever has last asked for a move has the limb.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

from nao_gait.model.joints import (
    HAND,
    HEAD_PITCH,
    HEAD_YAW,
    JOINT_NAMES,
    KNEE,
    LEFT,
    SHOULDER_PITCH,
    head_pitch_range,
)
from nao_gait.numerics import approach, clamp

_HEAD_AND_HANDS = ((HEAD_YAW, HEAD_PITCH), *((hand,) for hand in HAND))
_ARMS = tuple(tuple(range(first, first + 5)) for first in SHOULDER_PITCH)
_LIMBS = {"nothing": (), "head": _HEAD_AND_HANDS, "upper_body": (*_HEAD_AND_HANDS, *_ARMS)}
_LINGER = 15  # cycles for which a target is repeated, as the driver's queue can lose one
_CHANGED, _SWUNG = 1e-4, 0.03  # rad; the arm swing also answers each sway of a stand
_MOVED = 0.06  # rad from our last target, beyond which another program has moved a joint
_RETURN, _HURRY = 0.03, 0.16  # rad in each cycle at which such a joint comes back to us; the second in a fall
_BEARING = 0.5  # stiffness of the knees


class _Limb:
    def __init__(self, joints: Sequence[int]) -> None:
        self.joints, self.quiet_for = joints, 0
        self._last = [math.nan] * len(joints)
        self._offsets = [0.0] * len(joints)

    def update(self, positions: list[float], measured: Sequence[float], return_step: float) -> None:
        """Changes its `positions`, so that the limb sets out from where it is."""
        wanted, is_left = [positions[joint] for joint in self.joints], self.quiet_for > _LINGER
        changes = [abs(new - old) for new, old in zip(wanted, self._last)]
        limits = [_SWUNG if joint in SHOULDER_PITCH else _CHANGED for joint in self.joints]
        if all(change <= limit for change, limit in zip(changes, limits)) and not any(self._offsets):
            self.quiet_for += 1
            return
        if is_left:
            gaps = [measured[joint] - last for joint, last in zip(self.joints, self._last)]
            self._offsets = [gap if abs(gap) > _MOVED else 0.0 for gap in gaps]
        # A target that hurries to where the joint already is must not move it.
        steps = [change if change > return_step else return_step for change in changes]
        self._offsets = [approach(offset, 0.0, step) for offset, step in zip(self._offsets, steps)]
        self._last, self.quiet_for = wanted, 0
        for joint, offset in zip(self.joints, self._offsets):
            positions[joint] += offset


class SharedJoints:
    def __init__(self, shared: str) -> None:
        """`shared` is the value of naoqi.shared."""
        self._limbs = [_Limb(joints) for joints in _LIMBS[shared]]

    @property
    def left_alone(self) -> set[str]:
        return {JOINT_NAMES[joint] for limb in self._limbs if limb.quiet_for > _LINGER for joint in limb.joints}

    def targets(self, positions: list[float], stiffnesses: Sequence[float], measured: Sequence[float]) -> list[float]:
        """Once for each command with stiffness. Those of `left_alone` are then not to be sent."""
        positions, step = list(positions), _RETURN if stiffnesses[KNEE[LEFT]] > _BEARING else _HURRY
        yaw = positions[HEAD_YAW]
        for limb in self._limbs:
            limb.update(positions, measured, step)
        if positions[HEAD_YAW] != yaw:  # the guard has not seen this pose
            positions[HEAD_PITCH] = clamp(positions[HEAD_PITCH], *head_pitch_range(positions[HEAD_YAW]))
        return positions
