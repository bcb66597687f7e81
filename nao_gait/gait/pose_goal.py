"""Walking to a pose."""

from __future__ import annotations

import math
from dataclasses import replace

from nao_gait.gait.goals import Ending, Goal, Outcome, Situation
from nao_gait.gait.limits import effort, limit_speed
from nao_gait.model.joints import OUTWARD
from nao_gait.planar import Pose
from nao_gait.signals import STILL, Footstep, Velocity
from nao_gait.vectors import ORIGIN, Vector2

TOLERANCE = (0.02, math.radians(3.0))  # m and rad within which a goal is reached
_GOOD = (0.014, math.radians(2.0))  # within which the first attempts are not repeated
_AIM = (0.007, math.radians(1.2))  # within which the feet are closed
_PICKY_ATTEMPTS, _ATTEMPTS = 2, 8
_LEARNING = 0.5  # share of a miss by which the next attempt aims off
_NEAR, _MAX_PUSH, _PUSH_RATE = 0.05, 0.02, 0.15  # m, m, and per step
_SLACKENING = 0.15  # of that, added for each step near the goal: a worn robot's steps scatter more
_SETTLING = 0.3  # s of standing before the robot's place is judged
_FAR = 0.4  # m from which the robot faces its way, as it is fastest forward
_BRAKING_SHARE = 0.7
_PATIENCE = 10.0  # s without getting nearer
_PROGRESS = 0.01  # m, or tenths of a rad


def _within(error: Pose, tolerance: tuple[float, float]) -> bool:
    return error.point.length <= tolerance[0] and abs(error.yaw) <= tolerance[1]


class PoseGoal(Goal):
    """Steers by odometry. Each step is chosen from where the robot would stand after the running one."""

    def __init__(self, start: Pose, relative: Pose) -> None:
        super().__init__()
        self.remaining = relative  # in the torso's present frame
        self._target = self._aim = start.times(relative)
        self._left, self._push = relative, ORIGIN  # to the aim, after the running step
        self._slack, self._is_far = 1.0, True
        self._torso_in_soles: list[Pose] = []  # as measured in the latest stand
        self._attempts, self._closing, self._stood = 0, False, math.inf
        self._swing_side, self._request = -1, STILL
        self._nearest, self._stalled = math.inf, 0.0

    def request(self, situation: Situation) -> Velocity:
        self.remaining = self._target.relative_to(situation.torso)
        self._watch_progress(situation.dt)
        self._stood = self._stood + situation.dt if situation.generator.standing else 0.0
        if self._stood >= _SETTLING:
            self._from_stand(situation)
        elif situation.generator.standing:
            self._request = STILL
        elif (running := situation.generator.footsteps[:1]) and not self._closing:
            self._in_step(running[0], situation)
        return self._request

    def _in_step(self, step: Footstep, situation: Situation) -> None:
        if step.side != self._swing_side >= 0:
            # A request counts when a step begins. If that was to stop, noise must not start the walk again.
            self._closing = self._request == STILL
            # A robot that creeps while it marches would stay short of the goal for ever, so what is left adds up.
            near = self._left.point.length < _NEAR
            self._slack += _SLACKENING * (near and abs(self._left.yaw) < _NEAR * 4.0)
            push = self._push + self._left.point * _PUSH_RATE if near else ORIGIN
            self._push = push * min(_MAX_PUSH / max(push.length, 1e-9), 1.0)
        self._swing_side = step.side
        nominal = Pose(situation.stance.torso()[0], -OUTWARD[step.side] * situation.stance.width / 2.0)
        landed = situation.soles[1 - step.side].times(step.pose)
        self._left = self._aim.relative_to(
            landed.times(self._torso_in_soles[step.side] if self._torso_in_soles else nominal)
        )
        self._request = (
            STILL
            if self._closing or _within(self._left, (_AIM[0] * self._slack, _AIM[1] * self._slack))
            else self._approach(situation)
        )

    def _from_stand(self, situation: Situation) -> None:
        out_of_attempts = self._attempts >= _ATTEMPTS
        if _within(self.remaining, TOLERANCE if self._attempts >= _PICKY_ATTEMPTS else _GOOD):
            self.end(Outcome.SUCCEEDED, "arrived")
        elif out_of_attempts:
            self.end(Outcome.ABORTED, f"did not come near enough in {_ATTEMPTS} attempts")
        if self._closing:  # the next stop will miss in much the same way
            self._aim = self._aim.times(Pose().towards(self.remaining, _LEARNING))
        self._attempts, self._closing, self._swing_side = self._attempts + 1, False, -1
        self._torso_in_soles = [situation.torso.relative_to(sole) for sole in situation.soles]
        self._slack = 1.0
        self._left, self._nearest = self._aim.relative_to(situation.torso), math.inf
        self._request = STILL if self.done else self._approach(situation)

    def _approach(self, situation: Situation) -> Velocity:
        return _approach(Pose.at(self._left.point + self._push, self._left.yaw), self._is_far, situation)

    def _watch_progress(self, dt: float) -> None:
        point = self.remaining.point
        if self._is_far and point.length < _FAR:
            self._is_far, self._nearest = False, math.inf
        way = point.length + abs(point.angle if self._is_far else self.remaining.yaw) / 10.0
        self._stalled += dt
        if way < self._nearest - _PROGRESS:
            self._nearest, self._stalled = way, 0.0
        elif self._stalled > _PATIENCE:
            self.end(Outcome.ABORTED, f"came no nearer in {_PATIENCE:.0f} s", Ending.BLOCKED)


def _approach(left: Pose, is_far: bool, situation: Situation) -> Velocity:
    """Equal steps, as few as the limits allow (Hugel and Jouandeau 2012, III B), and no faster than can be braked."""
    limits, period, _, opening = situation.cadence
    limits = replace(limits, forward=min(limits.forward, limits.goal_speed))
    point, yaw = left.point, left.point.angle if is_far else left.yaw
    if is_far:  # only the next stretch counts, and that only as far as the robot faces it
        point = Vector2(max(math.cos(yaw), 0.0) ** 4 * min(point.length, 3.0 * _FAR), 0.0)
    elif point.length < _AIM[0] / 2.0:
        point, period = ORIGIN, situation.cadence.turn_step_time
    x, y = point.x, point.y
    steps = max(
        math.ceil(effort(Velocity(x / period, y / period, yaw / period), limits) / situation.speed_share - 0.02), 1
    )
    pairs = 2.0 * math.ceil(steps / 2.0) * period
    turn_time = min(pairs, 4.0 * period) if is_far else pairs * (opening if steps <= 2 else 1.0)
    velocity = Velocity(
        _brakable(x / (steps * period), x, limits.braking, period),
        _brakable(y / pairs, y, limits.sideways_acceleration, period),
        _brakable(yaw / turn_time, yaw, limits.turn_acceleration, period),
    )
    return limit_speed(velocity, limits, situation.speed_share)


def _brakable(speed: float, distance: float, braking: float, period: float) -> float:
    half_step = _BRAKING_SHARE * braking * period / 2.0
    highest = math.sqrt(half_step**2 + 2.0 * _BRAKING_SHARE * braking * abs(distance)) - half_step
    return math.copysign(min(abs(speed), highest), speed)
