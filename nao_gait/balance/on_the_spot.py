"""Balance while an animation has the legs, on both feet or on one."""

from __future__ import annotations

from nao_gait.estimation.centre_of_mass import OMEGA, centre_from_soles, predicted
from nao_gait.kinematics.leg import soles_to_torso_of
from nao_gait.kinematics.spatial import add, compose, from_euler, rotate, subtract, yaw_of
from nao_gait.kinematics.upper_body import centre_shift
from nao_gait.model.dimensions import SOLE_BOX
from nao_gait.model.joints import LEFT, RIGHT
from nao_gait.numerics import Floats, blend, clamp, lag_share
from nao_gait.signals import Estimate, Stride
from nao_gait.vectors import ORIGIN, Vector2

_INTEGRAL, _MOST_SHIFT = 1.0, 0.03  # m of the hips in each second for each m that the weight is off; and m in all
_DAMPING, _SPEED_FILTER = 0.03, 0.03  # m of the hips for each m/s, and s
_MOVING = 0.07  # m/s; a robot that only seems to lean, by a biased IMU, does not move
_BEARS = 0.05  # share of the weight, from which a sole counts as a support


def _weight_from_the_soles(joint_positions: Floats, tilt: Floats) -> tuple[Vector2, Vector2, float]:
    """From the left one and from the right one, along the walk frame's axes. After them, the torso's heading in it."""
    soles, to_level = soles_to_torso_of(joint_positions), from_euler(tilt[0], tilt[1])
    centre = add(centre_from_soles(soles[LEFT].position, soles[RIGHT].position), centre_shift(joint_positions))
    heading = -sum(yaw_of(compose(to_level, sole.rotation)) for sole in soles) / 2.0
    left, right = (Vector2(*rotate(to_level, subtract(centre, sole.position))[:2]).rotated(heading) for sole in soles)
    return left, right, heading


class SpotBalance:
    """Moves the hips so that the weight is where the plan has it, although the legs sag and have play.

    Plan and robot go through the same model of the weight, so that model's errors cancel.
    """

    def __init__(self) -> None:
        self.must_step = False
        self._sum = self._speed = ORIGIN
        self._due: Floats = ()  # the plan's weight from each sole, as the joints should have it by now

    def applied_to(self, stride: Stride, planned_joints: Floats, joint_positions: Floats, estimate: Estimate) -> Stride:
        dt, (left_load, right_load) = estimate.dt, stride.planned_loads
        left, right, _ = _weight_from_the_soles(planned_joints, stride.torso[3:])
        planned = left.x, left.y, right.x, right.y
        before = self._due or planned
        self._due = blend(before, planned, lag_share(dt, estimate.servos.delay))
        due, was_due = (left_load * Vector2(*v[:2]) + right_load * Vector2(*v[2:]) for v in (self._due, before))
        left, right, heading = _weight_from_the_soles(joint_positions, estimate.tilt)
        speed = Vector2(*estimate.com_velocity).rotated(heading)
        self._speed += (speed - (due - was_due) / dt - self._speed) * lag_share(dt, _SPEED_FILTER)
        self._sum += (due - left_load * left - right_load * right) * (_INTEGRAL * dt)
        self._sum = Vector2(*(clamp(part, -_MOST_SHIFT, _MOST_SHIFT) for part in (self._sum.x, self._sum.y)))
        carrying = [weight for weight, load in zip((left, right), stride.planned_loads) if load > _BEARS]
        self.must_step = self._is_beyond_the_ankles(carrying, stride.planned_loads, speed, estimate.servos.delay)
        shift, torso = self._sum - self._speed * _DAMPING, stride.torso
        return stride._replace(torso=torso._replace(x=torso.x + shift.x, y=torso.y + shift.y))

    def _is_beyond_the_ankles(self, weights: list[Vector2], loads: Floats, velocity: Vector2, delay: float) -> bool:
        """`weights` are from the soles that carry, left before right."""
        heel, toe, inner, outer = SOLE_BOX
        ahead = heel - max(weight.x for weight in weights), toe - min(weight.x for weight in weights)
        aside = (
            (-outer if loads[RIGHT] > _BEARS else inner) - weights[-1].y,
            (outer if loads[LEFT] > _BEARS else -inner) - weights[0].y,
        )
        for unplanned, whole, (low, high) in (self._speed.x, velocity.x, ahead), (self._speed.y, velocity.y, aside):
            speed = clamp(unplanned, min(whole, 0.0), max(whole, 0.0))  # a body that only lags its plan is not falling
            coming = predicted(speed / OMEGA, low, high, delay)
            if abs(speed) > _MOVING and (coming > high if speed > 0.0 else coming < low):
                return True
        return False
