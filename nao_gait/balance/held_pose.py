"""Balance while the robot rises or crouches, when a pose has the joints and the gait's reflexes do not."""

from __future__ import annotations

from nao_gait.estimation.centre_of_mass import OMEGA, centre_from_soles
from nao_gait.kinematics.leg import soles_to_torso_of
from nao_gait.kinematics.spatial import from_euler, rotate
from nao_gait.model.joints import ANKLE_PITCH, HIP_PITCH, LOWER
from nao_gait.numerics import Floats, approach, clamp, lag_share
from nao_gait.signals import Stride

_BAND = (-0.004, 0.05)  # m ahead of the ankles within which the capture point is left alone
_INNER_BAND = (0.012, 0.035)  # and into which it is then brought
_ARM = 0.24  # m that the centre of mass moves for each rad at the ankles
_PROPORTIONAL, _INTEGRAL = 0.35, 2.5  # of the error, and of it in each second
_DAMPING, _RATE_FILTER = 0.04, 0.02  # rad per rad/s, and s
_MOST = 0.2  # rad
_HIPS_PER_ANKLE = 3.0  # rad at the hips that move the centre of mass as far
_SPEED, _HIP_SPEED = 1.0, 0.5  # rad/s; the second for a forward lean, which the hips may have to make
_SLUMPED = 0.9  # cosine of the torso's lean against the soles
_FADING = 0.15  # rad/s


class PoseBalance:
    """Leans the robot about its ankles, or about its hips where the ankles are on their stops."""

    def __init__(self) -> None:
        self._engaged = False
        self._sum = self.offset = self._rate = self._dt = 0.0
        self._at_hips = dict.fromkeys(HIP_PITCH, 0.0)

    def update(self, dt: float, pitch: float, pitch_rate: float, joint_positions: Floats) -> None:
        self._dt, soles = dt, soles_to_torso_of(joint_positions)
        if soles[0].rotation[8] < _SLUMPED:  # it may rest on its hands too, and the ankles would only lift its heels
            return
        left, right = (sole.position for sole in soles)
        torso_to_level = from_euler(pitch=pitch)
        centre, left, right = (rotate(torso_to_level, point) for point in (centre_from_soles(left, right), left, right))
        self._rate += lag_share(dt, _RATE_FILTER) * (pitch_rate - self._rate)
        ahead = centre[0] - (left[0] + right[0]) / 2.0
        coming = ahead + _ARM * self._rate / OMEGA
        self._engaged |= not _BAND[0] < coming < _BAND[1]
        if self._engaged:
            error = (ahead - clamp(ahead, *_INNER_BAND)) / _ARM
            self._sum = clamp(self._sum + _INTEGRAL * error * dt, -_MOST, _MOST)
            wanted = self._sum + _PROPORTIONAL * error + _DAMPING * self._rate
            speed = _SPEED if min(wanted, self.offset) >= 0.0 else _HIP_SPEED
            self.offset = approach(self.offset, clamp(wanted, -_MOST, _MOST), speed * dt)

    def fade(self, dt: float) -> None:
        self._dt = dt
        self._sum = self.offset = approach(self.offset, 0.0, _FADING * dt)

    def applied_to_stride(self, stride: Stride) -> Stride:
        left, right = (sole._replace(pitch=sole.pitch + self.offset) for sole in (stride.left_sole, stride.right_sole))
        return stride._replace(left_sole=left, right_sole=right)

    def applied_to(self, pose: Floats) -> Floats:
        if not (self.offset or any(self._at_hips.values())):
            return pose
        joints = list(pose)
        for ankle, hip in zip(ANKLE_PITCH, HIP_PITCH):  # a positive offset at either turns the torso backward
            joints[ankle] = max(pose[ankle] + self.offset, min(LOWER[ankle], pose[ankle]))
            # An ankle that the pose itself runs into its stop would hand over faster than the hips may move.
            wanted = _HIPS_PER_ANKLE * (pose[ankle] + self.offset - joints[ankle])
            self._at_hips[hip] = approach(self._at_hips[hip], wanted, _HIPS_PER_ANKLE * _HIP_SPEED * self._dt)
            joints[hip] += self._at_hips[hip]
        return tuple(joints)
