"""The guard's own way down. It needs nothing from the other stages."""

from __future__ import annotations

from nao_gait.balance.held_pose import PoseBalance
from nao_gait.estimation.attitude import tilt_of
from nao_gait.kinematics.inverse import solve_world
from nao_gait.kinematics.leg import soles_to_torso_of
from nao_gait.kinematics.spatial import Transform, compose, from_euler, yaw_of
from nao_gait.model.joints import ANKLE_PITCH, LEGS
from nao_gait.model.poses import crouch_on
from nao_gait.numerics import Floats, blend, clamp, lag_share, smoothstep
from nao_gait.safety.coasting import Coasting
from nao_gait.safety.hazards import fall_stiffnesses, is_slumped, lean, tuck
from nao_gait.safety.vertical import Vertical
from nao_gait.signals import Targets

_PLANT_TIME = 0.1  # s to get both soles flat on the floor
_COAST_TIME = 1.8  # s for each m/s, in which a fast walk's steps shrink to nothing
_SETTLE_TIME = 0.8  # s for the rocking to die down
_BALANCE_FROM, _BALANCE_UNTIL = 0.4, 0.6  # s, and share of the way down
_CROUCH_TIME = 2.0
_RELEASE_TIME = 0.5
_DAMPING = 0.03  # rad of ankle pitch per rad/s
_RATE_FILTER = 0.02  # s
_FALL_ANGLE = 0.65  # rad
_SLUMPED = 0.85  # cosine of the torso's lean against the soles
_BALANCE_POINT = 0.012  # m by which an upright torso is ahead of the ankles


def _planted(pose: Floats, slope: Floats) -> Floats:
    """The pose with both soles flat on the floor, as far apart as they are, and the torso upright between them."""
    soles = soles_to_torso_of(pose)
    if min(sole.rotation[8] for sole in soles) < _SLUMPED:  # both feet are down, and straightening up would jerk
        return pose
    (left_x, left_y, left_z), (right_x, right_y, right_z) = (sole.position for sole in soles)
    torso = Transform(((left_x + right_x) / 2 + _BALANCE_POINT, (left_y + right_y) / 2, -(left_z + right_z) / 2))
    (roll, pitch), middle = slope, ((left_x + right_x) / 2, (left_y + right_y) / 2)
    flat = [
        Transform(
            (x, y, roll * (y - middle[1]) - pitch * (x - middle[0])),
            compose(from_euler(roll, pitch), from_euler(yaw=yaw_of(rotation))),
        )
        for (x, y, _), rotation in soles
    ]
    planted = list(pose)
    planted[LEGS] = solve_world(torso, flat[0], flat[1]).angles
    return tuple(planted)


class EmergencyCrouch:
    """Plants both feet, waits, crouches and lets go. If the robot topples meanwhile, it tucks instead."""

    def __init__(
        self,
        start: Targets,
        recent_up: Floats,
        slope: Floats = (0.0, 0.0),
        stands: bool = False,
        coasting: Coasting | None = None,
        vertical: Vertical | None = None,
    ) -> None:
        """`slope` is the floor's roll and pitch. A robot that `stands` has time, and a jerk would throw loose gears.

        It keeps track of the tilt itself, unless it is given a `vertical` that someone else updates.
        """
        self._plant_time = _SETTLE_TIME + _CROUCH_TIME if stands else _PLANT_TIME
        self._coasting, self._coast_time = coasting, _COAST_TIME * coasting.speed if coasting else 0.0
        self._start, self._crouched = start, crouch_on(slope[1])
        self._planted = _planted(coasting.mean_pose if coasting else start.positions, slope)
        self._balance = PoseBalance()
        self._time = self._pitch_rate = 0.0
        self._own_vertical = None if vertical else Vertical(from_euler(*tilt_of(recent_up))[6:])
        self._vertical = vertical or self._own_vertical or Vertical()
        self._fall: tuple[float, Floats] | None = None

    @property
    def has_fallen(self) -> bool:
        return self._fall is not None

    def step(self, dt: float, gyro: Floats, acceleration: Floats, joint_positions: Floats = ()) -> Targets:
        self._time += dt
        if self._own_vertical:
            self._own_vertical.update(dt, gyro, acceleration, (), stiff=True)
        roll, pitch = tilt = tilt_of(self._vertical.up)
        leans = lean(tilt) > _FALL_ANGLE
        if not self._fall and leans and not (joint_positions and is_slumped(joint_positions, tilt)):
            self._fall = self._time, tuck(pitch, roll, gyro)
        if self._fall:
            return Targets(self._fall[1], fall_stiffnesses(self._time - self._fall[0]))

        self._pitch_rate += lag_share(dt, _RATE_FILTER) * (gyro[1] - self._pitch_rate)
        time = self._time - self._coast_time  # since the feet have stopped
        standing = self._standing(dt)
        down = smoothstep((time - _SETTLE_TIME) / _CROUCH_TIME)
        if joint_positions and time > _BALANCE_FROM and down < _BALANCE_UNTIL:
            self._balance.update(dt, pitch, gyro[1], joint_positions)
        else:
            self._balance.fade(dt)
        pose = list(self._balance.applied_to(blend(standing, self._crouched, down)))
        for ankle in ANKLE_PITCH:
            pose[ankle] += (1.0 - down) * _DAMPING * self._pitch_rate
        released = clamp((time - _SETTLE_TIME - _CROUCH_TIME) / _RELEASE_TIME, 0.0, 1.0)
        return Targets(tuple(pose), tuple(s * (1.0 - released) for s in self._start.stiffnesses))

    def _standing(self, dt: float) -> Floats:
        """On the way to both feet planted. A fast walk's steps shrink first."""
        if not (self._coasting and self._time < self._coast_time and (pose := self._coasting.next_pose(dt))):
            share = 1.0 if self._coasting else smoothstep(self._time / self._plant_time)
            return blend(self._start.positions, self._planted, share)
        return blend(pose, self._planted, self._time / self._coast_time)
