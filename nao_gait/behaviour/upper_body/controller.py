"""Runs the user's trajectories. Each joint follows the newest one that names it, and then holds its last target."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from nao_gait.behaviour.upper_body.joint import UserJoint
from nao_gait.behaviour.upper_body.motion import Motion
from nao_gait.behaviour.upper_body.trajectory import Point, Track, TrajectoryError
from nao_gait.gait.goals import Outcome
from nao_gait.model.joints import JOINT_COUNT, JOINT_NAMES, LOWER, MAX_SPEED, SHOULDER_PITCH, SHOULDER_ROLL, UPPER
from nao_gait.model.poses import STAND
from nao_gait.numerics import Floats, clamp
from nao_gait.parameters.upper_body import UpperBody
from nao_gait.signals import NO_OVERLAY, Overlay, Readings

_SHOULDERS = (*SHOULDER_PITCH, *SHOULDER_ROLL)
_ARRIVED = 0.02  # rad between a last target and what the guard lets through
_PATIENCE = 0.6  # s for which the guard may hold a joint short of it
_MOVED, _SETTLED = 0.06, 0.3  # rad from its command and s at rest, from which someone else has moved a joint
_SAGGED = 0.2  # rad; more than an arm's own weight explains
_STIFFENING = 2.0  # of the full stiffness in each second, so that a joint that has sagged does not snap back
_MAX_WAITING = 50  # trajectories with a later start


def top_speed(joint: int, p: UpperBody) -> float:
    return p.shoulder_speed if joint in _SHOULDERS else MAX_SPEED[joint]


class UpperBodyController:
    def __init__(self) -> None:
        self.overlay = NO_OVERLAY
        self.warning = ""
        self._joints: dict[int, UserJoint] = {}
        self._motions: list[Motion] = []
        self._count = 0
        self._asked: dict[int, float] = {}  # stiffnesses
        self._in_force: dict[int, float] = {}
        self._short_for, self._last_applied = 0.0, STAND

    @property
    def in_use(self) -> bool:
        return bool(self._joints or self._motions or self._asked or self._in_force)

    def wanted(self, joint: int, otherwise: float) -> float:
        """What its trajectory asks of a joint at present."""
        return self._joints[joint].wanted if joint in self._joints else otherwise

    def follow(self, joints: Sequence[int], points: Sequence[Point], delay: float) -> Motion:
        """The values have been checked. A trajectory that was to start after this one gives way at once."""
        if limp := [joint for joint in joints if self._asked.get(joint) == 0.0]:
            raise TrajectoryError(f"{JOINT_NAMES[limp[0]]} is limp; give it stiffness first")
        later = [m for m in self._motions if not m.started and m.time <= -delay]
        for other in [m for m in later if set(m.joints).intersection(joints)]:
            self._end(other, Outcome.ABORTED, "replaced by another trajectory", hold=False)
        if len(self._motions) >= _MAX_WAITING:
            raise TrajectoryError("too many trajectories are under way")
        self._count += 1
        self._motions.append(motion := Motion(self._count, joints, points, delay))
        return motion

    def halt(self, joints: Iterable[int], outcome: Outcome, reason: str) -> None:
        """End each trajectory that has one of these joints. Its joints stay where they are."""
        named = set(joints)
        for motion in [motion for motion in self._motions if named.intersection(motion.joints)]:
            self._end(motion, outcome, reason)

    def cancel(self, number: int) -> None:
        for motion in [motion for motion in self._motions if motion.number == number]:
            self._end(motion, Outcome.CANCELLED, "cancelled")

    def release(self, joints: Sequence[int], reason: str) -> None:
        self.halt(joints, Outcome.ABORTED, reason)
        for index in joints:
            self._asked.pop(index, None)
            if index in self._joints and not self._joints[index].releasing:
                self._joints[index].release()

    def drop(self, reason: str) -> None:
        """All joints at once, as in a fall."""
        self.halt(range(JOINT_COUNT), Outcome.ABORTED, reason)
        self._joints, self.overlay, self.warning = {}, NO_OVERLAY, ""
        self._asked, self._in_force = {}, {}

    def set_stiffness(self, stiffnesses: Mapping[int, float]) -> None:
        self._asked |= stiffnesses
        self.halt([joint for joint, value in stiffnesses.items() if not value], Outcome.ABORTED, "a joint went limp")

    def step(self, readings: Readings, usual: Floats, p: UpperBody, paused: bool) -> Floats:
        """Updates `overlay`, and returns the `usual` stiffnesses with the user's. While `paused`, nothing starts."""
        dt, asked = readings.dt, {} if paused else self._asked
        for motion in [] if paused else list(self._motions):
            if not motion.started and motion.time >= 0.0:
                self._start(motion, readings)
            motion.time += dt
        for index in [index for index, stiffness in asked.items() if not stiffness]:
            # It is followed, so that stiffening does not move it.
            self._take(index, readings).take(clamp(readings.joint_positions[index], LOWER[index], UPPER[index]))
        positions, shares = list(STAND), [0.0] * JOINT_COUNT
        for index, joint in list(self._joints.items()):
            if asked.get(index, usual[index]) > self._in_force.get(index, 1.0):
                joint.pull_near(readings.joint_positions[index], _SAGGED)
            joint.advance(dt, top_speed(index, p))
            positions[index], shares[index] = joint.position, joint.share
            if not joint.share:
                del self._joints[index]
        self.overlay = Overlay(tuple(positions), tuple(shares)) if self._joints else NO_OVERLAY
        self._judge(readings)
        return self._stiffnesses(readings, usual, asked)

    def _stiffnesses(self, readings: Readings, usual: Floats, asked: Mapping[int, float]) -> Floats:
        stiffnesses = list(usual)
        for index in {*asked, *self._in_force}:
            is_near = abs(readings.applied_positions[index] - readings.joint_positions[index]) < 2.0 * _SAGGED
            most = self._in_force.pop(index, usual[index]) + _STIFFENING * readings.dt * is_near
            stiffnesses[index] = min(asked.get(index, usual[index]), most)
            if stiffnesses[index] != usual[index]:
                self._in_force[index] = stiffnesses[index]
        return tuple(stiffnesses)

    def _take(self, index: int, readings: Readings) -> UserJoint:
        """From where it is, which is not its last command if it is soft, blocked, or has been moved through NAOqi."""
        applied, measured = readings.applied_positions[index], readings.joint_positions[index]
        is_new = index not in self._joints
        joint = self._joints.setdefault(index, UserJoint(index, applied))
        if not joint.velocity:
            is_still = joint.still_for > _SETTLED and applied == self._last_applied[index]
            is_moved = is_still and abs(measured - applied) > (_SAGGED if index in _SHOULDERS else _MOVED)
            if is_moved or is_new or joint.releasing or abs(applied - joint.position) > _SAGGED:
                joint.take(measured if is_moved else applied)
        return joint

    def _start(self, motion: Motion, readings: Readings) -> None:
        for other in [m for m in self._motions if m.started and set(m.joints).intersection(motion.joints)]:
            self._end(other, Outcome.ABORTED, "replaced by another trajectory")
        motion.started = True
        for column, index in enumerate(motion.joints):
            joint = self._take(index, readings)
            joint.motion, joint.track = motion, Track(motion.points, column, joint.position, joint.velocity)

    def _end(self, motion: Motion, outcome: Outcome, reason: str, hold: bool = True) -> None:
        motion.end(outcome, reason)
        self._motions.remove(motion)
        for joint in self._joints.values():
            if joint.motion is motion:
                joint.motion = joint.track = None
                joint.wanted = joint.position if hold else joint.wanted

    def _judge(self, readings: Readings) -> None:
        applied, before = readings.applied_positions, self._last_applied
        resting = [joint for joint in self._joints.values() if not (joint.velocity or joint.releasing)]
        resting = [joint for joint in resting if self._asked.get(joint.index) != 0.0]
        short = [joint.index for joint in resting if abs(applied[joint.index] - joint.wanted) > _ARRIVED]
        self._short_for, self._last_applied = self._short_for + readings.dt if short else 0.0, applied
        self.warning = _held_short(short) if self._short_for > _PATIENCE else ""
        for motion in [motion for motion in self._motions if motion.started and motion.overtime >= 0.0]:
            if any(self._joints[index].position != self._joints[index].wanted for index in motion.joints):
                continue
            if not (own := [index for index in short if index in motion.joints]):
                if not any(abs(applied[index] - self._joints[index].wanted) > _ARRIVED for index in motion.joints):
                    self._end(motion, Outcome.SUCCEEDED, "reached the last point", hold=False)
            elif self.warning and (applied == before or self._short_for > 3.0 * _PATIENCE):
                motion.held_back = True
                self._end(motion, Outcome.ABORTED, _held_short(own), hold=False)


def _held_short(joints: Sequence[int]) -> str:
    return f"{JOINT_NAMES[joints[0]]} is held short of its target, so that the robot does not hit itself"
