"""Dead reckoning from the legs, and from the yaw gyro where there is one."""

from __future__ import annotations

import math

from nao_gait.kinematics.spatial import Rotation, Transform, compose, rotate, yaw_of
from nao_gait.model.joints import LEFT, RIGHT
from nao_gait.numerics import Floats, lag_share, wrap_angle
from nao_gait.parameters.estimation import Odometry
from nao_gait.vectors import ORIGIN, Vector2

_MIN_LOAD = 4.0  # N; a foot with less is not planted
_TAKE_OFF_TIME = 0.08  # s over which the speed before a bounce is averaged
_VELOCITY_TIME = 0.25  # s, applied twice, which takes out the sway of the steps


class LegOdometry:
    """The point where a sole presses stays put, even when the foot rolls over its edge."""

    def __init__(self) -> None:
        self.pose: Floats = (0.0, 0.0, 0.0, 0.0)  # x, y, height, heading
        self.velocity: Floats = (0.0, 0.0, 0.0)
        self.move = ORIGIN, 0.0  # the latest shift, in the level frame before it, and turn
        self._rough_velocity: Floats = (0.0, 0.0, 0.0)
        self._speed, self._aloft = ORIGIN, 0.0  # m/s with which it left the floor, and s since
        self._loads: Floats = (math.inf, math.inf)
        self._before: tuple[Rotation, list[Transform]] | None = None

    def skip(self) -> None:
        """The next update finds no move."""
        self._before = None

    def update(
        self,
        dt: float,
        torso_to_level: Rotation,
        soles_to_torso: list[Transform],
        loads: Floats,
        centres: Floats,
        gyro_turn: float | None,
        p: Odometry,
    ) -> None:
        """The level frame sits in the torso and has its heading but not its tilt."""
        was_to_level, were_to_torso = self._before or (torso_to_level, soles_to_torso)
        self._before = torso_to_level, soles_to_torso
        # A foot counts only if loaded at both ends of the cycle, and by the square: one that brushes slides.
        (left, right), (was_left, was_right), self._loads = loads, self._loads, loads
        left, right = left if left < was_left else was_left, right if right < was_right else was_right
        planted: tuple[tuple[int, float], ...]
        if left > _MIN_LOAD < right:
            share = left * left / (left * left + right * right)
            planted = (LEFT, share), (RIGHT, 1.0 - share)
        else:
            planted = ((LEFT, 1.0),) if left > _MIN_LOAD else ((RIGHT, 1.0),) if right > _MIN_LOAD else ()
        if gyro_turn is None:
            gyro_turn = 0.0
            for side, share in planted:
                before, now = _yaw(was_to_level, were_to_torso[side]), _yaw(torso_to_level, soles_to_torso[side])
                gyro_turn += share * wrap_angle(before - now)
        turn = gyro_turn * p.turn_scale

        x, y, height, heading = self.pose
        c, s, ahead, aside, height = math.cos(turn), math.sin(turn), 0.0, 0.0, 0.0 if planted else height
        for side, share in planted:
            contact_in_sole = (centres[2 * side], centres[2 * side + 1], 0.0)
            old_x, old_y, _ = rotate(was_to_level, were_to_torso[side].apply(contact_in_sole))
            new_x, new_y, new_z = rotate(torso_to_level, soles_to_torso[side].apply(contact_in_sole))
            ahead += share * (old_x - c * new_x + s * new_y) * p.forward_scale
            aside += share * (old_y - s * new_x - c * new_y) * p.sideways_scale
            height -= share * new_z
        self._aloft = 0.0 if planted else self._aloft + dt
        if planted:
            self._speed += (Vector2(ahead, aside) / dt - self._speed) * lag_share(dt, _TAKE_OFF_TIME)
        elif self._aloft <= p.flight_time:
            ahead, aside = self._speed.x * dt, self._speed.y * dt
        self.move = Vector2(ahead, aside), turn
        c, s = math.cos(heading), math.sin(heading)
        self.pose = (x + c * ahead - s * aside, y + s * ahead + c * aside, height, wrap_angle(heading + turn))
        share = lag_share(dt, _VELOCITY_TIME)
        (a, b, c), (u, v, w) = self._rough_velocity, self.velocity
        a, b, c = a + share * (ahead / dt - a), b + share * (aside / dt - b), c + share * (turn / dt - c)
        self._rough_velocity, self.velocity = (a, b, c), (u + share * (a - u), v + share * (b - v), w + share * (c - w))


def _yaw(torso_to_level: Rotation, sole_to_torso: Transform) -> float:
    return yaw_of(compose(torso_to_level, sole_to_torso.rotation))
