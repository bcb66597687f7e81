"""A V6 without the RoboCup image, whose sensors are too slow for our walk. Each order goes to NAOqi's own motions."""

from __future__ import annotations

import math
import time
from collections import deque
from collections.abc import Mapping
from contextlib import suppress
from itertools import count
from typing import Any

from nao_gait.animation.files import load, source_of
from nao_gait.behaviour.new_goals import pose_goal, velocity_goal
from nao_gait.behaviour.performances import Performance, points_of
from nao_gait.behaviour.postures import Posture, posture_of
from nao_gait.behaviour.upper_body.trajectory import CheckedPoints, Point
from nao_gait.client.state import KEPT_WALKS, State, accounts_of
from nao_gait.errors import UserError
from nao_gait.gait.goals import Ending, Goal, Outcome
from nao_gait.model.joints import JOINT_NAMES, UPPER_BODY
from nao_gait.model.poses import STAND
from nao_gait.model.senses import Bumpers, Sonar, Touch, echo_of, led_colours
from nao_gait.monitors.stamina import Stamina
from nao_gait.numerics import Floats, wrap_angle
from nao_gait.planar import Pose
from nao_gait.robots.conventions import floats
from nao_gait.robots.interface import NO_SIMULATOR
from nao_gait.robots.naoqi import keys
from nao_gait.robots.naoqi.senses import SonarsAndLeds
from nao_gait.robots.naoqi.session import Session, first_line
from nao_gait.signals import STILL, Mode

NOTICE = (
    "this V6 lacks the RoboCup image, so NAOqi's own motions move it, with their own speeds and reflexes;"
    " the parameters of nao_gait have no effect"
)
_CYCLE = 0.05  # s
_LONGEST_REST_MS = 20_000
_POSTURE_SPEED = 0.6
_POSTURES = {
    Posture.STAND: ("StandInit", Mode.GETTING_UP),
    Posture.CROUCH: ("Crouch", Mode.CROUCHING),
    Posture.SIT: ("Sit", Mode.SITTING),
}
_FAMILIES = {"Crouching": Mode.CROUCHING, "Sitting": Mode.SITTING}
_READ = [keys.POSITIONS, keys.TEMPERATURES, keys.SONARS, keys.BUMPERS, keys.TOUCH, [keys.BATTERY]]


class StockDesk:
    name, is_reached = "NAO V6 with NAOqi's own motions", True

    def __init__(self, session: Session) -> None:
        """Raises RuntimeError."""
        self._session, self._motion, self._posture = session, session.motion, session.service("ALRobotPosture")
        self._senses, self._origin = SonarsAndLeds(), Pose()  # the second is NAOqi's world in our `odom`
        self._senses.connect(session)
        self._doing: tuple[Mode, Any] | None = None  # with the future of NAOqi's call
        self._walks: deque[tuple[int, Goal]] = deque(maxlen=KEPT_WALKS)
        self._performances: deque[tuple[int, Goal, Any]] = deque(maxlen=KEPT_WALKS)  # with those futures
        self._numbers, self._walk_ends, self.state = count(1), math.inf, State()
        self._look()

    def cycle(self) -> None:
        time.sleep(_CYCLE)
        try:
            self._look()
        except RuntimeError as error:
            raise UserError(f"lost NAOqi: {first_line(error)}") from None

    def close(self) -> None:
        with suppress(RuntimeError):
            self._session.call(self._motion, "stopMove", timeout_ms=_LONGEST_REST_MS)
            self._session.call(self._motion, "rest", timeout_ms=_LONGEST_REST_MS)
            self._senses.restore(self._session)
        self._session.close()

    def wake(self) -> None:
        if self.state.mode in (Mode.LIMP, Mode.FALLEN, Mode.RESTING, Mode.STANDING):
            self._begin(Mode.WAKING, self._motion.wakeUp(_async=True))
        elif self.state.mode in _FAMILIES.values():
            self.get_up()

    def get_up(self) -> None:
        self._end_walk(Ending.CANCELLED, "asked to get up")
        self._begin(Mode.GETTING_UP, self._posture.goToPosture("StandInit", _POSTURE_SPEED, _async=True))

    def rest(self) -> None:
        self._end_walk(Ending.CANCELLED, "asked to rest")
        self._end_performances("asked to rest")
        self._begin(Mode.RESTING, self._motion.rest(_async=True))

    def stop(self) -> None:
        self._end_performances("asked to stop")
        if self.state.mode is Mode.WALKING:
            self._end_walk(Ending.CANCELLED, "asked to stop")
            self._begin(Mode.STOPPING, self._motion.stopMove(_async=True))

    def request(self, x: float, y: float, yaw: float) -> None:
        if (x, y, yaw) == STILL:
            self.stop()
        else:
            self.walk(x, y, yaw, 0.5)

    def walk(self, x: float, y: float, yaw: float, seconds: float) -> int:
        goal, numbers = velocity_goal((x, y, yaw), seconds)
        number, self._walk_ends = self._numbered(goal), time.monotonic() + numbers[3]
        self._motion.move(*numbers[:3], _async=True)
        self._begin(Mode.WALKING, None)
        return number

    def walk_to(self, x: float, y: float, yaw: float, frame: str) -> int:
        goal, relative = pose_goal(self.state.pose, (x, y, yaw), frame)
        number, self._walk_ends = self._numbered(goal), math.inf
        self._begin(Mode.WALKING, self._motion.moveTo(relative.x, relative.y, wrap_angle(relative.yaw), _async=True))
        return number

    def cancel(self, walk: int) -> None:
        if self._walks and self._walks[-1][0] == walk:
            self.stop()
        self._end_performances("cancelled", walk)

    def play(self, animation: str) -> int:
        loaded = load(source_of(animation))
        if loaded.needs_legs:
            raise UserError(f"{loaded.name} moves the legs; balancing that needs a V6 with the RoboCup image")
        self._check_mode("move the head or arms", *_FAMILIES.values())
        points = points_of(loaded, self.state.joints)
        names, times = [JOINT_NAMES[joint] for joint in points.joints], [point.time for point in points]
        angles = list(map(list, zip(*(point.positions for point in points))))
        call = self._motion.angleInterpolation(names, angles, [times] * len(names), True, _async=True)
        return self._perform(Performance.of(loaded), call)

    def go_to_posture(self, name: str) -> int:
        posture = posture_of(name)
        self._end_walk(Ending.CANCELLED, f"asked to {posture.value}")
        naoqi_name, mode = _POSTURES[posture]
        call = self._posture.goToPosture(naoqi_name, _POSTURE_SPEED, _async=True)
        self._begin(mode, call)
        return self._perform(Performance(f"going to {posture.value}"), call)

    def move_joints(self, targets: Mapping[str, float], seconds: float) -> None:
        (point,) = CheckedPoints(list(targets), [Point(seconds, tuple(targets.values()))])
        self._check_mode("move the head or arms", *_FAMILIES.values())
        times = [max(point.time, _CYCLE)] * len(targets)
        self._motion.angleInterpolation(list(targets), list(point.positions), times, True, _async=True)

    def release_joints(self) -> None:
        with suppress(UserError):
            self.move_joints({JOINT_NAMES[joint]: STAND[joint] for joint in UPPER_BODY}, 1.0)

    def set_led(self, name: str, colour: Floats) -> None:
        for led, shares in led_colours(name, colour).items():
            self._senses.set_led(led, shares)

    def reset_pose(self, x: float, y: float, yaw: float) -> None:
        self._origin = Pose(x, y, yaw).times(self._origin.relative_to(self.state.pose))

    def push(self, x: float, y: float) -> None:
        raise UserError(NO_SIMULATOR)

    def reset(self) -> None:
        raise UserError(NO_SIMULATOR)

    def _begin(self, mode: Mode, call: Any) -> None:
        self._doing, self.state = (mode, call), self.state._replace(mode=mode)

    def _check_mode(self, verb: str, *also: Mode) -> None:
        if self.state.mode not in (Mode.STANDING, Mode.WALKING, Mode.STOPPING, *also):
            raise UserError(f"cannot {verb} while {self.state.mode.value}")

    def _numbered(self, goal: Goal) -> int:
        if goal.done:
            raise UserError(goal.reason)
        self._check_mode("walk")
        self._end_walk(Ending.CANCELLED, "replaced by another goal")
        self._walks.append((number := next(self._numbers), goal))
        return number

    def _perform(self, performance: Performance, call: Any) -> int:
        self._performances.append((number := next(self._numbers), performance, call))
        return number

    def _end_performances(self, reason: str, only: int | None = None) -> None:
        """A change of posture runs to its end, as halfway there is no safe place."""
        for number, goal, call in self._performances:
            if not goal.done and only in (None, number):
                goal.end(Outcome.ABORTED, reason, Ending.CANCELLED)
                if not (self._doing and self._doing[1] is call):
                    self._motion.killTasksUsingResources([JOINT_NAMES[joint] for joint in UPPER_BODY], _async=True)

    def _end_walk(self, ending: Ending, reason: str) -> None:
        if self._walks:
            self._walks[-1][1].end(Outcome.ABORTED, reason, ending)

    def _mode(self) -> Mode:
        call: Any
        ask, (doing, call) = self._session.call, self._doing or (None, None)
        lies = (family := str(ask(self._posture, "getPostureFamily"))).startswith(
            ("Lying", "Belly", "Back", "Left", "Right")
        )
        if doing is Mode.WALKING and lies:
            self._end_walk(Ending.FELL, "it has fallen")
        elif doing is Mode.WALKING and time.monotonic() > self._walk_ends:
            self._end_walk(Ending.ARRIVED, "walked for that long")
            self._begin(Mode.STOPPING, self._motion.stopMove(_async=True))
            return Mode.STOPPING
        elif doing and not (call and call.isFinished()):
            return doing
        elif doing is Mode.WALKING and call.hasError():
            self._end_walk(Ending.FAILED, call.error())
        elif doing is Mode.WALKING:
            self._end_walk(*((Ending.ARRIVED, "arrived") if call.value() else (Ending.BLOCKED, "NAOqi ended the walk")))
        self._doing = None
        awake = _FAMILIES.get(family, Mode.STANDING)
        return Mode.FALLEN if lies else awake if ask(self._motion, "robotIsWakeUp") else Mode.LIMP

    def _look(self) -> None:
        for _, goal, call in self._performances:
            if call.isFinished() and (call.hasError() or call.value() is False):
                goal.end(Outcome.ABORTED, call.error() if call.hasError() else "NAOqi did not reach that posture")
            elif call.isFinished():
                goal.end(Outcome.SUCCEEDED, goal.reason)
        ask, mode = self._session.call, self._mode()
        joints, heat, sonar, bumpers, touch, (charge,) = (
            floats(ask(self._session.memory, "getListData", names), len(names)) for names in _READ
        )
        x, y, yaw = self._origin.times(Pose(*floats(ask(self._motion, "getRobotPosition", True), 3)))
        self.state = State(
            time.monotonic(), mode, "by NAOqi's own motions", (NOTICE,),
            pose=Pose(x, y, wrap_angle(yaw)), joints=tuple(joints),
            sonar=Sonar(*map(echo_of, sonar)) if self._senses.sonars_on else Sonar(),
            bumpers=Bumpers(*(value > 0.5 for value in bumpers)), touch=Touch(*(value > 0.5 for value in touch)),
            stamina=Stamina(JOINT_NAMES[heat.index(max(heat))], max(heat), math.nan, math.nan, charge),
            walks=accounts_of(self._walks), performances=accounts_of((n, goal) for n, goal, _ in self._performances),
        )  # fmt: skip
