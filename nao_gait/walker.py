"""The stages in order, as one function of sensors and request."""

from __future__ import annotations

import logging
import math
import os
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

from nao_gait.behaviour.supervisor import Supervisor
from nao_gait.control.landing import LandingController
from nao_gait.control.leg_ik import LegIk
from nao_gait.control.policy import PolicyStage
from nao_gait.control.posture import PostureController
from nao_gait.errors import UserError
from nao_gait.estimation.estimator import StateEstimator
from nao_gait.findings import tilt_is_from_the_legs
from nao_gait.gait.goals import FootstepGoal
from nao_gait.gait.pose_goal import PoseGoal
from nao_gait.monitors.stamina import Stamina
from nao_gait.numerics import all_finite
from nao_gait.parameters import Parameters, files
from nao_gait.planar import Pose
from nao_gait.safety.guard import Guard
from nao_gait.signals import (
    Answer,
    BalanceStatus,
    Estimate,
    Footstep,
    JointCommand,
    Legs,
    Mode,
    Readings,
    SensorFrame,
    Status,
    Targets,
    Velocity,
)

_log = logging.getLogger(__name__)


class Walker:
    """The same stages that the nodes run, without ROS. It reads no clock: time comes with the frames."""

    def __init__(self, parameters: Parameters) -> None:
        self.readings: Readings | None = None  # these three are of the latest frame
        self.estimate: Estimate | None = None
        self.legs: Legs | None = None
        self.guard = Guard(parameters)
        self.estimator = StateEstimator(parameters)
        self.supervisor = Supervisor(parameters)
        self._generator = parameters.gait.generator  # whose defaults are in force
        self._landing = LandingController(parameters)
        self._ik = LegIk(parameters)
        self._posture = PostureController(parameters)
        self.policy: PolicyStage | None = None  # a last stage of the user's, before the guard
        self._physical = False  # whether a frame has come from a physical robot
        self._failure = ""  # what a stage has raised in the latest cycle

    @classmethod
    def from_preset(cls, preset: str = "lola", overrides: Mapping[str, object] | None = None) -> Walker:
        """A link, a paper or both, as in "naoqi,liu2015", with changes by dotted name. Raises ParameterError."""
        return cls(files.load(preset, overrides=overrides))

    @property
    def parameters(self) -> Parameters:
        """The parameters in use. Set them to retune the walk from the next cycle on."""
        return self.supervisor.parameters

    @parameters.setter
    def parameters(self, parameters: Parameters) -> None:
        parameters = parameters.made_cautious() if self._physical else parameters
        for stage in (self.guard, *self.stages.values()):
            stage.parameters = parameters

    @property
    def stages(self) -> dict[str, Any]:
        """By the names of their nodes."""
        return {
            "state_estimator": self.estimator,
            "gait_generator": self.supervisor,
            "landing_controller": self._landing,
            "leg_ik": self._ik,
            "posture_controller": self._posture,
        }

    @property
    def balance(self) -> BalanceStatus:
        """What the balance saw and did in the last cycle."""
        return self.supervisor.gait.balance_status

    @property
    def status(self) -> Status:
        """What the robot is doing, and why."""
        return self.supervisor.status

    @property
    def stamina(self) -> Stamina:
        """The hottest joint and the charge, and for how long they let the robot walk on."""
        return self.supervisor.stamina

    @property
    def warnings(self) -> tuple[str, ...]:
        """What is wrong with the robot, each naming its part. Empty when all is well."""
        return self.guard.warnings + self.supervisor.warnings + ((self._failure,) if self._failure else ())

    def set_parameters(self, values: Mapping[str, object]) -> None:
        """Change parameters, also in mid-walk. Raises ParameterError, and then changes none."""
        self.parameters = self.parameters.updated(values)

    def wake(self) -> Answer:
        """Stiffen in the present pose, then rise. Before the first frame, that frame decides: see `status`."""
        return self.supervisor.wake()

    def get_up(self) -> Answer:
        """Get up from the floor, however the robot lies, and stand. For one that is on its feet, this is `wake`."""
        return self.supervisor.get_up()

    def rest(self) -> Answer:
        """Finish the step, crouch and release the motors."""
        return self.supervisor.rest()

    def stop(self) -> Answer:
        """Come to a stand, and ignore requests until one is zero or they pause."""
        return self.supervisor.stop()

    def walk_to(self, x: float, y: float, yaw: float = 0.0, frame: str = "robot") -> PoseGoal:
        """Walk to this pose in the robot's present frame or in "odom". A request that is not zero ends the goal."""
        return self.supervisor.walk_to(x, y, yaw, frame)

    def reset_pose(self, x: float = 0.0, y: float = 0.0, yaw: float = 0.0) -> Answer:
        """Give the odometry this pose, as soon as the robot is not stepping."""
        try:
            pose = Pose(float(x), float(y), float(yaw))
        except (TypeError, ValueError, OverflowError):
            pose = Pose(math.nan)
        if not all_finite(pose):
            return Answer(False, "a pose needs three finite numbers")
        self.estimator.new_pose = pose
        return Answer(True, "set")

    def walk_footsteps(self, steps: Iterable[Footstep | Sequence[object]]) -> FootstepGoal:
        """Take these steps, from a stand. If one cannot be taken, the goal is refused and the robot does not move."""
        return self.supervisor.walk_footsteps(steps)

    def play(self, animation: str | os.PathLike[str]) -> Answer:
        """A gesture by its name, or a file. The check takes time, and the answer tells what was changed."""
        try:
            performance = self.supervisor.play(self.supervisor.checking(animation)())
        except UserError as error:
            return Answer(False, str(error))
        return Answer(not performance.done, performance.reason)

    def go_to_posture(self, name: str) -> Answer:
        """Go to "sit", "stand" or "crouch", from any of the others or from the floor. The motors stay on."""
        performance = self.supervisor.go_to_posture(name)
        return Answer(not performance.done, performance.reason)

    @property
    def is_performing(self) -> bool:
        """Whether an animation, or the way to a posture, has yet to end."""
        return self.status.mode is Mode.PLAYING or any(not each.done for each in self.supervisor.performances.running)

    def move_joints(self, targets: Mapping[str, float], seconds: float = 1.0) -> Answer:
        """Move joints of the head, arms and hands smoothly to these angles. Each holds its target until released."""
        return self.supervisor.upper_body.move(targets, seconds)

    def set_stiffness(self, stiffnesses: Mapping[str, float]) -> Answer:
        """From 0 (limp) to 1, for joints of the head, arms and hands, until they are released."""
        return self.supervisor.upper_body.set_stiffness(stiffnesses)

    def release_joints(self, names: Iterable[str] | None = None) -> Answer:
        """Hand these joints, or all, smoothly back to the walk and its arm swing."""
        return self.supervisor.upper_body.release(names)

    def step(self, frame: SensorFrame | None, velocity: Velocity | None = None, problem: str = "") -> JointCommand:
        """One cycle. Without a `velocity` the last request holds until it expires. Bad values never raise.

        `frame` is None if none came in time. `problem` is a back end's reason why the robot must not be up.
        If a stage raises, the guard crouches the robot; `status` names the error, and the log has its traceback.
        """
        if velocity is not None:
            self.supervisor.request(velocity)
        if frame is not None and frame.physical and not self._physical:  # the parameters need not have said so
            self._physical = True
            self.parameters = self.parameters.made_cautious()
        self.readings = readings = self.guard.admit(frame, problem or self._failure)
        if readings is None:
            return self.guard.command(None)
        try:
            targets, self._failure = self.answer(readings), ""
        except Exception as error:  # the guard shares the stages' process, and must not die with them
            return self._fail(readings, error)
        return self.guard.command(targets)

    def _fail(self, readings: Readings, error: Exception) -> JointCommand:
        is_new, self._failure = not self._failure, f"a stage has failed with {error!r}"
        if is_new:
            _log.error("%s", self._failure, exc_info=error)
        self.guard.take_over(self._failure)
        with suppress(Exception):  # the supervisor may be what has failed
            self.supervisor.miss(readings._replace(takeover=self.guard.takeover or self._failure))
        return self.guard.command(None)

    def answer(self, readings: Readings) -> Targets:
        """The stages alone, without the guard before and after them."""
        self.estimate = estimate = self.estimator.step(readings)
        stride, hold = self.supervisor.step(readings, estimate)
        stride = self._landing.step(estimate, stride)
        self.legs = legs = self._ik.step(estimate.dt, stride)
        measured, overlay = readings.joint_positions, self.supervisor.overlay
        targets = self._posture.step(
            estimate, stride, legs, hold, measured, overlay, tilt_is_from_the_legs(readings, estimate)
        )
        if self.policy:
            targets = self.policy.step(readings, estimate, targets, self.status)
        if (generator := self.supervisor.gait.name) != self._generator:
            p, physical = self.parameters, self._physical or not self.parameters.simulated
            self.parameters = p.preset(files.changes_for_generator(p.values(), self._generator, generator, physical, p))
            self._generator = generator
        return targets
