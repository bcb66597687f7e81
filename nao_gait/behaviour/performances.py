"""The user's calls `play` and `go_to_posture`, from their checks to their end."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from nao_gait.animation.curves import Animation
from nao_gait.animation.files import Source, load, source_of
from nao_gait.animation.gestures import GESTURES
from nao_gait.animation.plan import Plan, UnsafeError, plan_of
from nao_gait.behaviour.mode import BaseMode, UpperBodyRule
from nao_gait.behaviour.mode_kinds import Lowered
from nao_gait.behaviour.postures import Posture, posture_of
from nao_gait.behaviour.upper_body.calls import UpperBodyCalls
from nao_gait.behaviour.upper_body.controller import top_speed
from nao_gait.behaviour.upper_body.motion import Motion
from nao_gait.behaviour.upper_body.trajectory import MAX_POINTS, CheckedPoints, Point
from nao_gait.errors import UserError
from nao_gait.gait.goals import Ending, Goal, Outcome
from nao_gait.model.joints import JOINT_NAMES, UPPER_BODY
from nao_gait.numerics import Floats
from nao_gait.parameters import Parameters
from nao_gait.signals import TRY_AGAIN, Mode

_STEP = 0.02  # s between two points for the head and arms
_RELEASING = 2.5  # s in which any arm has come back; one that has not was taken again
_DOWN = Mode.FALLING, Mode.FALLEN
_LEADS_NOWHERE = *_DOWN, Mode.LIMP, Mode.RESTING, Mode.LIFTED, Mode.STIFF
_CURES = dict.fromkeys((Mode.WAKING, Mode.STOPPING, Mode.GETTING_UP, Mode.PLAYING), TRY_AGAIN)
_CURES |= dict.fromkeys((Mode.CROUCHING, Mode.SITTING, Mode.FALLEN), "go to the posture stand first")
_CURES |= {Mode.WALKING: "call stop first", Mode.LIFTED: "put it on the floor first"}


class Checked(NamedTuple):
    """An animation that is ready to be played."""

    order: tuple[Source, Floats, bool]  # what it has been made from, for a recording
    animation: Animation
    plan: Plan | None  # with the legs
    points: CheckedPoints | None  # without them


def checked(asked: object, start: Floats, stands: bool, parameters: Parameters) -> Checked:
    """A name, a path or a `Source`, from the pose `start`. Raises UserError."""
    source = asked if isinstance(asked, Source) else source_of(asked)
    animation, order = load(source), (source, start, stands)
    if animation.needs_legs or (animation.has_legs and stands):
        try:
            return Checked(order, animation, plan_of(animation, parameters.gait), None)
        except UnsafeError as error:
            raise UserError(f"{animation.name} is refused: {error}") from None
    points = points_of(animation, start)
    moves = np.abs(np.diff([[start[joint] for joint in points.joints], *(point.positions for point in points)], axis=0))
    most = [top_speed(joint, parameters.upper_body) * points[0].time for joint in points.joints]
    if late := [JOINT_NAMES[joint] for joint, is_late in zip(points.joints, (moves > most).any(axis=0)) if is_late]:
        animation = animation._replace(changes=(*animation.changes, f"slowed {', '.join(late)} where it is too quick"))
    return Checked(order, animation, None, points)


def points_of(animation: Animation, start: Floats) -> CheckedPoints:
    """For the head and arms."""
    joints = [joint for joint in animation.curves if joint in UPPER_BODY]
    times = np.linspace(0.0, max(animation.seconds, _STEP), min(round(animation.seconds / _STEP) + 2, MAX_POINTS))
    poses = animation.poses(times, start)[:, joints].tolist()
    points = [Point(time, tuple(pose)) for time, pose in zip(times[1:].tolist(), poses[1:])]
    return CheckedPoints([JOINT_NAMES[joint] for joint in joints], points)


class Performance(Goal):
    """An animation, or the way to a posture. From the start, its `reason` tells what was changed."""

    def __init__(self, reason: str) -> None:
        super().__init__()
        self.reason, self.seconds = reason, 0.0
        self.posture: Posture | None = None
        self.motion: Motion | None = None  # of the head and arms alone
        self.lets_go: list[str] = []  # these joints, at its end

    @classmethod
    def of(cls, animation: Animation, plan: Plan | None = None) -> Performance:
        changes = [*animation.changes, *(plan.changes if plan else ())]
        changes += ["left out the legs, which only hold a pose"] * (animation.has_legs and not plan)
        seconds = plan.times[-1] if plan else animation.seconds
        return cls("; ".join([f"{animation.name} takes {seconds:.1f} s", *changes]))


def refused(reason: object) -> Performance:
    performance = Performance("")
    performance.end(Outcome.REFUSED, str(reason))
    return performance


class Performances:
    """There is one at a time of the whole body. Those of the head and arms may overlap, as trajectories do."""

    def __init__(self, upper_body: UpperBodyCalls) -> None:
        self.running: list[Performance] = []
        self._upper_body = upper_body

    def play(self, ready: Checked, mode: BaseMode) -> tuple[BaseMode, Performance]:
        animation, plan, points = ready.animation, ready.plan, ready.points
        performance = Performance.of(animation, plan)
        if plan:
            if mode.name is not Mode.STANDING or self._posture:
                cure = TRY_AGAIN if self._posture else _CURES.get(mode.name, "call wake first")
                return mode, refused(
                    f"{animation.name} moves the legs, and cannot play while {mode.name.value}; {cure}"
                )
            mode = mode.to(Mode.PLAYING, animation.name, plan=plan, goal=performance)
        elif points:
            try:
                performance.motion = self._upper_body.begin(points)
            except UserError as error:
                return mode, refused(error)
            performance.lets_go = [JOINT_NAMES[joint] for joint in points.joints if animation.name in GESTURES]
        self.running.append(performance)
        return mode, performance

    def go_to(self, name: object, mode: BaseMode, objection: str) -> Performance:
        """`objection` is why the motors may not be on."""
        try:
            posture = posture_of(name)
        except UserError as error:
            return refused(error)
        if objection:
            return refused(f"cannot {posture.value}: {objection}")
        if mode.name in (Mode.LIFTED, Mode.FALLING) or (mode.name is Mode.RESTING and not isinstance(mode, Lowered)):
            return refused(f"cannot {posture.value} while {mode.name.value}; {_CURES.get(mode.name, TRY_AGAIN)}")
        if self._posture:
            self._posture.end(Outcome.ABORTED, "replaced by another posture", Ending.CANCELLED)
        self._upper_body.release()
        self.running.append(performance := Performance(f"going to {posture.value}"))
        performance.posture = posture
        return performance

    def drop(self, reason: str) -> None:
        for performance in self.running:
            performance.end(Outcome.ABORTED, reason, Ending.CANCELLED)

    def step(self, mode: BaseMode) -> BaseMode:
        """In each cycle while any is running, before the mode's own step."""
        for performance in list(self.running):
            performance.seconds += mode.context.readings.dt
            if performance.motion:
                self._follow_the_arms(performance, performance.motion, mode)
            elif performance.posture and mode.posture is performance.posture:
                if performance.seconds > _RELEASING or not any(mode.context.overlay.shares):
                    performance.end(Outcome.SUCCEEDED, f"in the posture {performance.posture.value}")
            elif mode.name in _LEADS_NOWHERE or mode.context.must_rest:
                _fail(performance, mode)
            elif performance.posture and not performance.done:
                mode.context.requests.block()
                mode = mode.towards(performance.posture)
            if performance.done:
                self.running.remove(performance)
        return mode

    @property
    def _posture(self) -> Performance | None:
        return next((each for each in self.running if each.posture and not each.done), None)

    def _follow_the_arms(self, performance: Performance, motion: Motion, mode: BaseMode) -> None:
        if motion.outcome is Outcome.SUCCEEDED or motion.held_back:
            performance.end(Outcome.SUCCEEDED, performance.reason + f"; {motion.reason}" * motion.held_back)
        elif motion.done and mode.upper_body_rule is not UpperBodyRule.FREE:
            _fail(performance, mode)
        elif motion.done:  # its joints are another trajectory's now
            performance.end(Outcome.ABORTED, motion.reason, Ending.CANCELLED)
            return
        if performance.done:
            self._upper_body.cancel(motion.number)
            self._upper_body.release(performance.lets_go)


def _fail(performance: Performance, mode: BaseMode) -> None:
    reason = mode.context.must_rest or f"{mode.name.value}: {mode.reason}"
    performance.end(Outcome.ABORTED, reason, Ending.FELL if mode.name in _DOWN else Ending.FAILED)
