"""Balance in the last phases of a get-up, when the legs are too far apart for the walk's simple mass model."""

from __future__ import annotations

from nao_gait.kinematics.body import centre_of_mass_in_torso
from nao_gait.kinematics.leg import soles_to_torso_of
from nao_gait.kinematics.spatial import from_euler, rotate
from nao_gait.model.joints import ANKLE_PITCH
from nao_gait.numerics import Floats, approach, clamp, lag_share

_BALANCE_POINT = 0.02  # m ahead of the ankles
_PROPORTIONAL, _INTEGRAL, _DAMPING = 2.0, 6.0, 0.3  # rad at the ankles for each m, m·s and m/s
_SPEED_FILTER = 0.03  # s
_MOST, _FASTEST = 0.3, 2.0  # rad, and rad/s


class SquatBalance:
    """A PID law on the centre of mass. It makes up for hips that lag while both feet grip."""

    def __init__(self) -> None:
        self.offset = self._sum = self._speed = 0.0
        self._error: float | None = None

    def update(self, dt: float, tilt: Floats, joint_positions: Floats) -> None:
        """Call only while both soles are on the floor."""
        left, right = (sole.position for sole in soles_to_torso_of(joint_positions))
        centre = centre_of_mass_in_torso(joint_positions)
        from_soles = tuple(c - (a + b) / 2.0 for c, a, b in zip(centre, left, right))
        error = rotate(from_euler(*tilt), from_soles)[0] - _BALANCE_POINT
        if self._error is not None:
            self._speed += lag_share(dt, _SPEED_FILTER) * ((error - self._error) / dt - self._speed)
        self._error, self._sum = error, clamp(self._sum + _INTEGRAL * error * dt, -_MOST, _MOST)
        wanted = clamp(_PROPORTIONAL * error + self._sum + _DAMPING * self._speed, -_MOST, _MOST)
        self.offset = approach(self.offset, wanted, _FASTEST * dt)

    def applied_to(self, pose: Floats) -> Floats:
        """A positive offset turns the robot backward."""
        return tuple(angle + self.offset * (joint in ANKLE_PITCH) for joint, angle in enumerate(pose))
