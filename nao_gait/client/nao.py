"""One blocking class for every robot."""

from __future__ import annotations

import atexit
import logging
import math
import os
from collections.abc import Callable, Iterable, Mapping
from contextlib import closing, suppress
from functools import partial
from numbers import Real
from typing import Any

from nao_gait.client import judges, ways
from nao_gait.client.result import Judge, Result
from nao_gait.client.state import CHECKING, Link, NaoError, State, cure_for
from nao_gait.errors import UserError
from nao_gait.gait.goals import Ending
from nao_gait.model.joints import JOINT_NAMES
from nao_gait.model.senses import Bumpers, Sonar, Touch, led_colours
from nao_gait.monitors.stamina import Stamina
from nao_gait.planar import Pose
from nao_gait.signals import TRY_AGAIN, Mode

_STARTING = 20.0  # s for which "try again" is taken at its word; NAOqi may be sitting the robot down
_SERVO_LAG, _DELIVERY, _RESTING = 0.15, 3.0, 20.0  # s


def _numbers(**named: object) -> list[float]:
    for name, value in named.items():
        if isinstance(value, bool) or not isinstance(value, Real) or math.isnan(value):
            raise NaoError(f"{name} is {value!r}, but has to be a number")
    return [float(value) for value in named.values()]  # type: ignore[arg-type]


class Nao:
    """A robot that a program steers. Use it in a `with`, whose end sits the robot down, even after an error."""

    def __init__(self, link: Link) -> None:
        self._link, self._is_open, self._running = link, True, list[Result]()
        atexit.register(self.close)
        self._state = link.next_state()
        for warning in self._state.warnings:
            logging.getLogger("nao_gait").warning("%s", warning)

    @classmethod
    def simulated(
        cls, world: ways.File = "flat", seed: int = 0, view: bool = False, parameters: ways.Settings = None,
        policy: ways.File = "",
    ) -> Nao:  # fmt: skip
        """A robot in MuJoCo, without ROS. Its time passes only in your calls; with `view`, as fast as real time."""
        return cls(ways.simulated(os.fspath(world or "flat"), seed, view, parameters, os.fspath(policy)))

    @classmethod
    def connect(cls, namespace: str | None = None, patience: float = 8.0) -> Nao:
        """The robot whose nodes run in this namespace, or the only one that is found within so many seconds."""
        return cls(ways.running_robot(namespace, patience))

    @classmethod
    def on_robot(
        cls, ip: str = "", *, port: int = 0, ssh: str = "", socket: ways.File = "", calibration: ways.File = "",
        parameters: ways.Settings = None, policy: ways.File = "", namespace: str = "",
    ) -> Nao:  # fmt: skip
        """A physical robot, without ROS: by NAOqi at `ip`, by LoLA through `ssh`, or else by LoLA on board."""
        named = {"naoqi.ip": ip, "naoqi.port": port, "lola.ssh": ssh}
        named |= {"lola.socket": os.fspath(socket), "robot.calibration": os.fspath(calibration)}
        return cls(ways.physical(named, parameters, os.fspath(policy), namespace))

    def wake(self, wait: bool = True) -> Result:
        """Stiffen and stand up."""
        deadline = self._state.time + _STARTING
        while True:
            result = self._change("wake", (Mode.WAKING, Mode.GETTING_UP, Mode.PLAYING), judges.UP, wait)
            if not wait or result:
                return result
            self._until(lambda state: state.mode is not Mode.RESTING, _RESTING)
            if TRY_AGAIN not in result.reason or self._state.time > deadline:
                raise NaoError(f"the robot did not stand up, as it is {result.reason}")

    def get_up(self, wait: bool = True) -> Result:
        """Get up from the floor, however the robot lies."""
        return self._change("get_up", (Mode.GETTING_UP, Mode.WAKING, Mode.RESTING), judges.UP, wait)

    def rest(self, wait: bool = True) -> Result:
        """Stop, crouch and release the motors."""
        return self._change("rest", (Mode.STOPPING, Mode.RESTING, Mode.PLAYING), (Mode.LIMP,), wait)

    def stop(self, wait: bool = True) -> Result:
        """End a walk or an animation, and come to a stand."""
        still = Mode.STANDING, Mode.WAKING, Mode.RESTING, Mode.LIMP, Mode.LIFTED, Mode.STIFF, Mode.WALKING
        return self._change("stop", (Mode.STOPPING, Mode.PLAYING), (*still, *judges.LOW), wait)

    def walk(
        self, x: float = 0.0, y: float = 0.0, yaw: float = 0.0, seconds: float | None = None, wait: bool = True
    ) -> Result:
        """Walk at so many m/s ahead and to the left, and rad/s. Without `seconds`, it returns at once and walks on."""
        numbers = _numbers(x=x, y=y, yaw=yaw, seconds=math.inf if seconds is None else seconds)
        return self._walk("walk", numbers, wait and seconds is not None)

    def walk_to(self, x: float, y: float = 0.0, yaw: float = 0.0, frame: str = "robot", wait: bool = True) -> Result:
        """Walk to a pose in m and rad: from where the robot is, or in the frame "odom", which `pose` is in."""
        return self._walk("walk_to", [*_numbers(x=x, y=y, yaw=yaw), str(frame)], wait)

    def move_joints(self, targets: Mapping[str, float], seconds: float = 1.0, wait: bool = True) -> Result:
        """Move joints of the head, arms and hands to these angles, in rad. They stay there until they are released."""
        if not isinstance(targets, Mapping):
            raise NaoError("give the joints with their angles, as in move_joints({'HeadYaw': 0.5})")
        named = {str(name): angle for name, angle in targets.items()}
        self._order("move_joints", dict(zip(named, _numbers(**named))), *_numbers(seconds=seconds))
        judge = judges.GestureJudge(self._look().time, seconds + _SERVO_LAG)

        def hold() -> None:
            judge.is_cancelled, joints = True, self.joints
            self._order("move_joints", {name: joints[name] for name in named}, _SERVO_LAG)

        return self._begin(judge, hold, wait)

    def play(self, animation: ways.File, wait: bool = True) -> Result:
        """Play a gesture such as "wave", or a file. The result's `reason` tells what was changed to make it safe."""
        if not isinstance(animation, str | os.PathLike):
            raise NaoError(f"{animation!r} is neither the name of a gesture nor a path")
        name = os.fsdecode(animation)  # the robot's process may be in another folder
        return self._perform("play", os.path.abspath(os.path.expanduser(name)) if "." in name else name, wait)

    def go_to_posture(self, name: str, wait: bool = True) -> Result:
        """Go to "sit", "stand" or "crouch", from any of the others or from the floor. The motors stay on."""
        return self._perform("go_to_posture", str(name), wait)

    def release_joints(self) -> None:
        """Hand the head and arms back to the walk."""
        self._order("release_joints")

    def set_led(self, name: str, colour: str | Iterable[float]) -> None:
        """Light "eyes", "feet" or one such as "left_eye". A colour is a name, or red, green and blue from 0 to 1."""
        try:
            shares = next(iter(led_colours(name, colour).values()))
        except UserError as error:
            raise NaoError(str(error)) from None
        self._order("set_led", name, shares)

    def reset_pose(self, x: float = 0.0, y: float = 0.0, yaw: float = 0.0) -> None:
        """Declare that the robot, which must not be walking, is at this pose in "odom"."""
        pose = Pose(*_numbers(x=x, y=y, yaw=yaw))
        if self.mode in (Mode.WALKING, Mode.STOPPING) or not math.isfinite(sum(pose)):
            raise NaoError("the pose can be reset only to finite numbers, and not in a walk; call stop first")
        self._order("reset_pose", *pose)
        self._until(lambda state: math.hypot(*state.pose.relative_to(pose)) < 0.01, _DELIVERY)

    def sleep(self, seconds: float) -> None:
        """Let so much of the robot's time pass. In simulation, `time.sleep` would not."""
        self._until(lambda _: False, *_numbers(seconds=seconds))

    def push(self, x: float = 0.0, y: float = 0.0) -> None:
        """Shove a robot in MuJoCo, with so many N·s ahead and to the left."""
        self._order("push", *_numbers(x=x, y=y))

    def reset(self) -> None:
        """Put a robot in MuJoCo back at its start, limp, with its pose at zero."""
        self._order("reset")
        self.sleep(_SERVO_LAG)
        self._until(lambda state: state.mode in (Mode.LIMP, Mode.FALLEN), _RESTING)
        self.sleep(_DELIVERY / 2.0)  # for its tilt to be known again
        self.reset_pose()

    def close(self) -> None:
        """Sit the robot down, and let go of it."""
        if self._is_open:
            atexit.unregister(self.close)
            try:
                with closing(self._link), suppress(NaoError):
                    if self._look().mode not in (Mode.LIMP, Mode.FALLEN, Mode.STIFF):
                        result = self.rest(wait=False)
                        self._until(lambda _: result.done, _RESTING)
            finally:
                self._is_open = False

    @property
    def name(self) -> str:
        """Which robot this is."""
        return self._link.name

    @property
    def mode(self) -> Mode:
        """What the robot is doing, such as "standing" or "fallen"."""
        return self._look().mode

    @property
    def warnings(self) -> tuple[str, ...]:
        """What is wrong with the robot, or in its way."""
        return self._look().warnings

    @property
    def time(self) -> float:
        """The robot's seconds, from some start."""
        return self._look().time

    @property
    def pose(self) -> Pose:
        """Where the robot thinks that it is: `x`, `y` and `yaw` in "odom"."""
        return self._look().pose

    @property
    def true_pose(self) -> Pose:
        """Where a simulated robot really is, in its room."""
        if not (pose := self._look().true_pose):
            raise NaoError("only a simulator knows the true pose; use pose")
        return pose

    @property
    def joints(self) -> dict[str, float]:
        """Each joint's measured angle, by its name."""
        return dict(zip(JOINT_NAMES, self._look().joints))

    @property
    def sonar(self) -> Sonar:
        """The m to the nearest echo, `left` and `right`: from 0.2 to 0.8, or infinite. Some echoes are false."""
        return self._look().sonar

    @property
    def bumpers(self) -> Bumpers:
        """Which of the four are pressed."""
        return self._look().bumpers

    @property
    def touch(self) -> Touch:
        """Which sensors of the chest, the head and the hands are touched."""
        return self._look().touch

    @property
    def battery(self) -> float:
        """The charge, from 0 to 1."""
        return self.stamina.charge

    @property
    def stamina(self) -> Stamina:
        """The hottest joint and the charge, and for how long they let the robot walk on."""
        return self._look().stamina

    def __enter__(self) -> Nao:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _look(self) -> State:
        """Each look lets a cycle pass, so that a loop which waits for a sensor works in simulation too."""
        if self._is_open:
            self._state = state = self._link.next_state()
            self._running = [result for result in self._running if result._follow(state)]
        else:
            while self._running:
                self._running.pop()._abandon()
        return self._state

    def _until(self, condition: Callable[[State], bool], seconds: float) -> None:
        end = self._look().time + seconds
        while self._is_open and self._state.time < end and not condition(self._state):
            self._look()

    def _order(self, name: str, *arguments: object) -> Any:
        deadline = self._look().time + _STARTING
        while self._is_open:
            try:
                return self._link.order(name, *arguments)
            except NaoError as error:
                if TRY_AGAIN not in str(error) or self._state.time > deadline:
                    needs_a_stand = name in ("walk", "walk_to", "move_joints") and "; call " not in str(error)
                    raise NaoError(f"{error}{cure_for(self._state.mode) * needs_a_stand}") from None
            self.sleep(_SERVO_LAG)
        raise NaoError("this Nao is closed; make its calls inside the with")

    def _begin(self, judge: Judge, cancel: Callable[[], object], wait: bool) -> Result:
        self._running.append(result := Result(self._look, judge, cancel))
        return result.wait() if wait else result

    def _change(self, order: str, passing: tuple[Mode, ...], reached: tuple[Mode, ...], wait: bool) -> Result:
        self._order(order)
        undo = partial(self._order, "rest" if order == "wake" else "stop")
        return self._begin(partial(judges.mode_change, passing, reached), undo, wait)

    def _walk(self, order: str, arguments: Iterable[object], wait: bool) -> Result:
        number = self._order(order, *arguments)
        return self._begin(partial(judges.walk, number), partial(self._order, "cancel", number), wait)

    def _perform(self, order: str, what: str, wait: bool) -> Result:
        deadline = self._look().time + _STARTING
        while True:
            judge = partial(judges.performance, number := self._order(order, what))
            ending, reason = judge(self._look())
            while reason == CHECKING and self._is_open:
                ending, reason = judge(self._look())
            if ending is not Ending.REFUSED:
                return self._begin(judge, partial(self._order, "cancel", number), wait)
            if TRY_AGAIN not in reason or self._state.time > deadline:
                raise NaoError(reason)
            if self._state.mode is Mode.PLAYING:  # it takes its turn, however long the other is
                self._until(lambda state: state.mode is not Mode.PLAYING, math.inf)
                deadline = self._state.time + _STARTING
            self.sleep(_SERVO_LAG)


class Visitor(Nao):
    """For a single command, which leaves the robot as it is."""

    def close(self) -> None:
        if self._is_open:
            atexit.unregister(self.close)
            self._is_open = False
            self._link.close()
