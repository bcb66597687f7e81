"""A gait without physics: what a robot would do if it did exactly as told."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from nao_gait.control.leg_ik import LegIk
from nao_gait.control.posture import PostureController
from nao_gait.coordinates import Attitude
from nao_gait.errors import UserError
from nao_gait.gait.driver import GaitDriver
from nao_gait.gait.generator import Request
from nao_gait.gait.goals import Goal, Outcome, Situation
from nao_gait.gait.natural.waist import point_mass_zmp
from nao_gait.gait.pose_goal import PoseGoal
from nao_gait.gait.reactive import ReactiveGenerator
from nao_gait.gait.step_check import FootstepError
from nao_gait.kinematics.body import centre_of_mass_in_torso
from nao_gait.kinematics.spatial import Transform
from nao_gait.model.joints import LEFT, RIGHT, SIDES
from nao_gait.model.links import WEIGHT
from nao_gait.numerics import Floats
from nao_gait.parameters import SPECS, Parameters
from nao_gait.planar import Pose
from nao_gait.signals import STILL, Array, Estimate, Footstep, Hold, Legs, Stride, Velocity
from nao_gait.vectors import Vector2

_STAND = 0.3  # s before and after
_LONGEST = 600.0  # s
_NO_HOLD = Hold((), 0.0, ())


@dataclass(frozen=True)
class Plan:
    """One row for each cycle. The frame is on the floor, between the ankles at the start."""

    time: Array
    torso: Array  # x, y, z, roll, pitch, yaw
    soles: Array  # left and right: x, y, z, yaw
    joints: Array
    reachable: Array
    plans_zmp: bool = True  # else the body is left to rock, and `zmp` means nothing

    @property
    def centre_of_mass(self) -> Array:
        """Of all links."""
        rows = zip(self.torso.tolist(), self.joints.tolist())
        return np.array([Transform.from_pose(tuple(torso)).apply(centre_of_mass_in_torso(q)) for torso, q in rows])

    @property
    def zmp(self) -> Array:
        """x and y, as both papers define it: for a point mass that is fixed to the torso."""
        mass = self.torso[:, :3] + self.centre_of_mass[0] - self.torso[0, :3]
        acceleration = np.zeros_like(mass)
        acceleration[1:-1] = np.diff(mass, 2, axis=0) / (self.time[1] - self.time[0]) ** 2
        rows = zip(mass.tolist(), acceleration.tolist())
        points = [point_mass_zmp(Vector2(x, y), Vector2(ax, ay), z, az) for (x, y, z), (ax, ay, az) in rows]
        return np.array([(point.x, point.y) for point in points])

    @property
    def footprints(self) -> list[tuple[int, Pose]]:
        """The two of the first stand, then each landing."""
        z, last = self.soles[:, :, 2], len(self.time) - 1
        # A foot has settled when the other one starts to rise, or at the end.
        rising = (z[1:] > 0.0) & (z[:-1] == 0.0)
        moments = [(0, LEFT), (0, RIGHT), *((row + 1, 1 - side) for row, side in np.argwhere(rising)[1:].tolist())]
        moments += [(last, 1 - moments[-1][1])] if len(moments) > 2 else []
        return [(side, Pose(*self.soles[row, side, (0, 1, 3)].tolist())) for row, side in moments]


class _IdealRobot:
    """Its support foot never slips, and the other one takes the load when it is back on the floor."""

    def __init__(self, parameters: Parameters) -> None:
        parameters = parameters.updated({"balance.stepping": False})  # there is no push, and no error of speed
        self.parameters = p = parameters.updated({name: 0.0 for name in SPECS if name.endswith(".trim_rate")})
        self.driver, self._ik, self._posture = GaitDriver(p), LegIk(p), PostureController(p)
        self.torso, self.soles = Pose(), [Pose(), Pose()]
        self.rows: list[tuple[Any, ...]] = []
        self._walk_frame = Pose()
        self._running: Footstep | None = None
        self._loads: Floats = (WEIGHT / 2.0, WEIGHT / 2.0)
        self.run(_STAND, lambda: STILL)

    def run(self, seconds: float, request: Callable[[], Request], until: Callable[[], bool] = lambda: False) -> None:
        for _ in range(round(seconds / self.parameters.robot.cycle)):
            if until():
                return
            self._cycle(request())

    def pursue(self, goal: Goal) -> None:
        p, generator = self.parameters, self.driver.generator

        def request() -> Request:
            cadence = generator.cadence(p)
            return goal.request(
                Situation(p.robot.cycle, self.torso, self.soles, generator, cadence, self.driver.stance)
            )

        self.run(_LONGEST, request, lambda: goal.done)
        if goal.outcome is not Outcome.SUCCEEDED:
            raise UserError(goal.reason or f"the walk takes more than {_LONGEST:.0f} s")

    def finish(self) -> Plan:
        self.run(_LONGEST, lambda: STILL, lambda: self.driver.generator.standing)
        self.run(_STAND, lambda: STILL)
        time = self.parameters.robot.cycle * np.arange(len(self.rows), dtype=float)
        torso, soles, joints, reachable = map(np.array, zip(*self.rows))
        return Plan(time, torso, soles, joints, reachable, not isinstance(self.driver.generator, ReactiveGenerator))

    def _cycle(self, request: Request) -> None:
        tilt = Attitude(0.0, self.driver.stance.lean)
        estimate = Estimate.at_rest(self.parameters.robot.cycle)._replace(tilt=tilt, foot_loads=self._loads)
        stride = self.driver.generator.step(estimate, request, self.parameters)
        legs = self._ik.step(estimate.dt, stride)
        self._place(stride, legs)
        heights = (stride.left_sole.z, stride.right_sole.z)
        soles = [(sole.x, sole.y, z, sole.yaw) for sole, z in zip(self.soles, heights)]
        torso = (self.torso.x, self.torso.y, *stride.torso[2:], self.torso.yaw)
        self.rows.append((torso, soles, self._posture.step(estimate, stride, legs, _NO_HOLD).positions, legs.reachable))

    def _place(self, stride: Stride, legs: Legs) -> None:
        soles = [Pose(sole.x, sole.y, sole.yaw) for sole in (stride.left_sole, stride.right_sole)]
        running = self.driver.generator.footsteps[:1]
        support = 1 - running[0].side if running else LEFT
        if self._running and self._running.side == support:  # it has landed between two cycles
            self.soles[support] = self.soles[1 - support].times(self._running.pose)
        self._running = running[0] if running else None
        if self.rows:
            self._walk_frame = self.soles[support].times(Pose().relative_to(soles[support]))
        self.soles = [self._walk_frame.times(sole) for sole in soles]
        self.torso = self._walk_frame.times(Pose(stride.torso.x, stride.torso.y, legs.torso_yaw))
        landed = running and not (stride.left_sole, stride.right_sole)[running[0].side][2]
        self._loads = tuple(WEIGHT * ((side == support) != bool(landed)) for side in SIDES)


def plan_velocities(parameters: Parameters, script: Iterable[tuple[float, Velocity]]) -> Plan:
    """Each request for so many seconds, and then the stop."""
    robot = _IdealRobot(parameters)
    for seconds, velocity in script:
        robot.run(seconds, partial(robot.driver.limited, velocity, robot.parameters, 1.0))
    return robot.finish()


def plan_goal(parameters: Parameters, relative: Pose) -> Plan:
    robot = _IdealRobot(parameters)
    robot.pursue(PoseGoal(robot.torso, relative))
    return robot.finish()


def plan_footsteps(parameters: Parameters, steps: Iterable[Any]) -> Plan:
    """Raises FootstepError for steps that cannot be taken."""
    robot = _IdealRobot(parameters)
    goal = robot.driver.footstep_goal(steps, parameters)
    if goal.outcome is Outcome.REFUSED:
        raise FootstepError(goal.refused_index, goal.reason.removeprefix(f"step {goal.refused_index} "))
    robot.pursue(goal)
    return robot.finish()
