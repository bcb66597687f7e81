"""A `Walker` on any back end, without ROS."""

from __future__ import annotations

import logging
import math
import runpy
import time
from collections import deque
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from itertools import count
from pathlib import Path

from nao_gait.client.rehearsals import Rehearsals
from nao_gait.client.state import KEPT_WALKS, State, accounts_of, pose_of
from nao_gait.control.policy import Policy, PolicyStage
from nao_gait.errors import UserError
from nao_gait.gait.goals import Goal, Outcome
from nao_gait.model.senses import Bumpers, Sonar, Touch, led_colours
from nao_gait.numerics import Floats
from nao_gait.parameters import Parameters
from nao_gait.planar import Pose
from nao_gait.recording.recorder import Recorder
from nao_gait.robots import connect
from nao_gait.robots.calibration import back_end_of, set_leds
from nao_gait.robots.chest_light import light_for
from nao_gait.robots.interface import NO_SIMULATOR, Hardware, Simulator
from nao_gait.ros.base.right_of_way import RIGHT_OF_WAY
from nao_gait.signals import NO_FRAMES, TRY_AGAIN, Answer, SensorFrame, Velocity
from nao_gait.walker import Walker

_log = logging.getLogger("nao_gait")
_SILENCE = 2.0  # s without frames, after which the robot is out of reach
_REST_TIME, _CROUCH_TIME = 10.0, 8.0  # s for the supervisor to sit the robot down, and then for the guard


def load_policy(path: str) -> Policy:
    """Raises UserError."""
    if not Path(path).is_file():
        raise UserError(f"{path}: there is no such file for the policy")
    if not callable(policy := runpy.run_path(path).get("policy")):
        raise UserError(f"{path}: it has to define a function policy(observation), which returns an action")
    return policy  # type: ignore[no-any-return]


def _accepted(answer: Answer) -> None:
    if not answer.accepted:
        raise UserError(answer.reason)


class WalkerDesk:
    def __init__(self, parameters: Parameters, policy: str = "") -> None:
        """Raises UserError."""
        self.walker = Walker(parameters)
        self.walker.policy = PolicyStage(load_policy(policy)) if policy else None
        with ExitStack() as stack:
            self._recorder = Recorder(self.walker.supervisor)
            stack.callback(self._recorder.close)
            self.robot = connect(parameters)
            stack.callback(self.robot.close)
            self._rehearsals = Rehearsals(self.walker.supervisor, not parameters.simulated)
            stack.callback(self._rehearsals.close)
            self._resources = stack.pop_all()
        self._hardware = self.robot if isinstance(self.robot, Hardware) else None
        self._walks: deque[tuple[int, Goal]] = deque(maxlen=KEPT_WALKS)
        self._numbers, self._time, self._silence, self._takeover = count(1), 0.0, math.inf, ""

    @property
    def name(self) -> str:
        return self.robot.name

    @property
    def is_reached(self) -> bool:
        return self._silence < _SILENCE

    @property
    def state(self) -> State:
        walker, truth = self.walker, self.robot.true_pose
        mode, reason, requested, applied = walker.status
        lost = () if self.is_reached else (self.robot.problem or NO_FRAMES,)
        state = State(self._time, mode, reason, walker.warnings + lost, requested, applied)._replace(
            walks=accounts_of(self._walks), performances=accounts_of(self._rehearsals.performances.items())
        )
        if not walker.supervisor.latest:
            return state
        readings, estimate = walker.supervisor.latest
        (x, y, _, heading), (sonar, bumpers, touch) = estimate.odometry, readings.senses
        return state._replace(
            pose=Pose(x, y, heading), joints=readings.joint_positions, stamina=walker.stamina,
            sonar=Sonar(*(echo or math.nan for echo in sonar)), bumpers=Bumpers(*bumpers), touch=Touch(*touch),
            true_pose=pose_of(*truth) if truth else None,
        )  # fmt: skip

    def cycle(self) -> None:
        frame = self.robot.read()
        with RIGHT_OF_WAY.cycle(self.walker.parameters.robot.cycle):
            self._answer(frame)
            self._rehearsals.hand_over()

    def _answer(self, frame: SensorFrame | None) -> None:
        walker, start = self.walker, time.perf_counter()
        command = walker.step(frame, problem=self.robot.problem)
        latency = time.perf_counter() - start
        self.robot.write(command)
        dt = walker.readings.dt if walker.readings else walker.parameters.robot.cycle
        self._time, self._silence = self._time + dt, 0.0 if walker.readings else self._silence + dt
        if walker.readings:
            self._recorder.note_warnings(walker.guard.warnings)
            self._recorder.add(round(self._time * 1e9), latency)
        elif not self.is_reached:
            for _, goal in self._goals:
                goal.end(Outcome.ABORTED, self.robot.problem or NO_FRAMES)
        if self._hardware:
            self._hardware.show(light_for(walker.status.mode, bool(walker.warnings)))
        if self._takeover != (takeover := walker.guard.takeover) and takeover:
            _log.error("the guard is taking the robot over: %s", takeover)
        self._takeover = takeover

    def close(self) -> None:
        with self._resources:
            self._while_up(_REST_TIME, self.walker.rest)
            self.walker.guard.shut_down("its program has ended")
            self._while_up(_CROUCH_TIME, bool)

    def wake(self) -> None:
        self._check_frames("wake")
        _accepted(self.walker.wake())

    def get_up(self) -> None:
        self._check_frames("get up")
        _accepted(self.walker.get_up())

    def rest(self) -> None:
        _accepted(self.walker.rest())

    def stop(self) -> None:
        _accepted(self.walker.stop())

    def request(self, x: float, y: float, yaw: float) -> None:
        self.walker.supervisor.request(Velocity(x, y, yaw))

    def walk(self, x: float, y: float, yaw: float, seconds: float) -> int:
        return self._numbered(self.walker.supervisor.walk(x, y, yaw, seconds))

    def walk_to(self, x: float, y: float, yaw: float, frame: str) -> int:
        return self._numbered(self.walker.walk_to(x, y, yaw, frame))

    def cancel(self, walk: int) -> None:
        for number, goal in self._goals:
            if number == walk:
                goal.cancel()

    def play(self, animation: str) -> int:
        return self._rehearsals.play(next(self._numbers), animation)

    def go_to_posture(self, name: str) -> int:
        self._check_frames("change the posture")
        return self._rehearsals.keep(next(self._numbers), self.walker.supervisor.go_to_posture(name))

    def move_joints(self, targets: Mapping[str, float], seconds: float) -> None:
        _accepted(self.walker.move_joints(targets, seconds))

    def release_joints(self) -> None:
        _accepted(self.walker.release_joints())

    def set_led(self, name: str, colour: Floats) -> None:
        set_leds(self.robot, colours := led_colours(name, colour))
        self._recorder.note_leds(colours)

    def reset_pose(self, x: float, y: float, yaw: float) -> None:
        _accepted(self.walker.reset_pose(x, y, yaw))

    def push(self, x: float, y: float) -> None:
        self._simulator().push(x, y)

    def reset(self) -> None:
        self._simulator().reset()

    @property
    def _goals(self) -> list[tuple[int, Goal]]:
        return [*self._walks, *self._rehearsals.performances.items()]

    def _simulator(self) -> Simulator:
        if not isinstance(simulator := back_end_of(self.robot), Simulator):
            raise UserError(NO_SIMULATOR)
        return simulator

    def _check_frames(self, verb: str) -> None:
        """Or the call would lie in wait for a robot that comes back later."""
        if not self.is_reached:
            raise UserError(f"cannot {verb}: {self.robot.problem or NO_FRAMES}; {TRY_AGAIN}")

    def _numbered(self, goal: Goal) -> int:
        if goal.outcome is Outcome.REFUSED:
            raise UserError(goal.reason)
        self._walks.append((number := next(self._numbers), goal))
        return number

    def _while_up(self, seconds: float, insist: Callable[[], object]) -> None:
        end = self._time + seconds
        while not self.walker.guard.limp and self.is_reached and self._time < end:
            insist()
            self.cycle()
