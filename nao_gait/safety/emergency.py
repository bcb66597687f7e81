"""The guard's own way down. It needs nothing from the other stages."""

from __future__ import annotations

from nao_gait.estimation.attitude import tilt_of
from nao_gait.kinematics.inverse import solve_world
from nao_gait.kinematics.leg import soles_to_torso_of
from nao_gait.kinematics.spatial import Transform, from_euler, yaw_of
from nao_gait.model.joints import ANKLE_PITCH, LEGS
from nao_gait.model.poses import CROUCH
from nao_gait.numerics import Floats, blend, clamp, lag_share, smoothstep
from nao_gait.safety.hazards import fall_stiffnesses, lean, tuck
from nao_gait.signals import Targets

_PLANT_TIME = 0.1  # s to get both soles flat on the floor
_SETTLE_TIME = 0.8  # s for the rocking to die down
_CROUCH_TIME = 2.0
_RELEASE_TIME = 0.5
_DAMPING = 0.03  # rad of ankle pitch per rad/s
_RATE_FILTER = 0.02  # s
_GRAVITY_FILTER = 0.7  # s over which the accelerometer corrects the gyro
_FALL_ANGLE = 0.65  # rad
_BALANCE_POINT = 0.012  # m by which an upright torso is ahead of the ankles


def _planted(pose: Floats) -> Floats:
    """The pose with both soles flat and level, as far apart as they are, and the torso upright between them."""
    soles = soles_to_torso_of(pose)
    (left_x, left_y, left_z), (right_x, right_y, right_z) = (sole.position for sole in soles)
    torso = Transform(((left_x + right_x) / 2 + _BALANCE_POINT, (left_y + right_y) / 2, -(left_z + right_z) / 2))
    flat = [Transform((*sole.position[:2], 0.0), from_euler(yaw=yaw_of(sole.rotation))) for sole in soles]
    planted = list(pose)
    planted[LEGS] = solve_world(torso, flat[0], flat[1]).angles
    return tuple(planted)


class EmergencyCrouch:
    """Plants both feet, waits, crouches and lets go. If the robot topples meanwhile, it tucks instead."""

    def __init__(self, start: Targets, recent_up: Floats) -> None:
        self._start, self._planted = start, _planted(start.positions)
        self._time = self._pitch_rate = 0.0
        self._tilt = tilt_of(recent_up)
        self._fall: tuple[float, Floats] | None = None

    def step(self, dt: float, gyro: Floats, acceleration: Floats) -> Targets:
        self._time += dt
        turned = (self._tilt[0] + gyro[0] * dt, self._tilt[1] + gyro[1] * dt)
        self._tilt = blend(turned, tilt_of(acceleration), lag_share(dt, _GRAVITY_FILTER))
        if not self._fall and lean(self._tilt) > _FALL_ANGLE:
            self._fall = self._time, tuck(self._tilt[1])
        if self._fall:
            return Targets(self._fall[1], fall_stiffnesses(self._time - self._fall[0]))

        self._pitch_rate += lag_share(dt, _RATE_FILTER) * (gyro[1] - self._pitch_rate)
        standing = blend(self._start.positions, self._planted, smoothstep(self._time / _PLANT_TIME))
        down = smoothstep((self._time - _SETTLE_TIME) / _CROUCH_TIME)
        pose = list(blend(standing, CROUCH, down))
        for ankle in ANKLE_PITCH:
            pose[ankle] += (1.0 - down) * _DAMPING * self._pitch_rate
        released = clamp((self._time - _SETTLE_TIME - _CROUCH_TIME) / _RELEASE_TIME, 0.0, 1.0)
        return Targets(tuple(pose), tuple(s * (1.0 - released) for s in self._start.stiffnesses))
