"""Whole walks that measure `Walker` against the simulator's truth."""

from __future__ import annotations

import copy
import math
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from nao_gait.calibration.correction import Correction
from nao_gait.calibration.file import Calibration
from nao_gait.numerics import wrap_angle
from nao_gait.parameters import Parameters
from nao_gait.signals import STILL, Array, Estimate, SensorFrame, Velocity
from nao_gait.sim.build import Build
from nao_gait.sim.link import Link
from nao_gait.sim.simulation import Simulation
from nao_gait.sim.terrain import Block, terrain
from nao_gait.vectors import ORIGIN, Vector2
from nao_gait.walker import Walker

WAKE_TIME = 3.0  # s
_SPEED = 0.2  # m/s
_RUN_UP = 2.0  # s
_TURN_RATE = 0.6  # rad/s
# What a journey's legs are made of: which of x, y and yaw are asked for, and how often.
_LEG_KINDS = {(1, 0, 0): 0.25, (1, 0, 1): 0.25, (0, 0, 1): 0.15, (0, 1, 0): 0.1, (1, 1, 1): 0.1, (0, 0, 0): 0.15}
_LEG_REQUESTS = (-0.12, -0.1, -1.0), (0.3, 0.1, 1.0)
_LEG_SECONDS = 2.0, 8.0


class Rig:
    """A Walker on a simulated robot."""

    def __init__(self, parameters: Parameters, build: Build | None = None, obstacles: Sequence[Block] = ()) -> None:
        self.walker = Walker(parameters)
        # A calibration is of one robot, so it suits that robot's twin, but no other.
        path = parameters.sim.twin and parameters.robot.calibration
        self.correction = Correction(Calibration.load(Path(path))) if path else None
        build = build or Build.from_parameters(parameters.sim)
        self.simulation = Simulation(build, parameters.robot.cycle, [*terrain(parameters.sim), *obstacles])
        self._link = Link(build)
        self.seen_attitude = self.simulation.attitude  # the truth at the latest frame
        self.stops_at_a_fall = False
        self.spoil: Callable[[SensorFrame], SensorFrame] | None = None  # what a faulty sensor makes of each frame
        self.travel = np.zeros(3)  # true distance ahead and aside, and angle turned

    @staticmethod
    def awake(parameters: Parameters, build: Build | None = None, obstacles: Sequence[Block] = ()) -> Rig:
        """As `Rig(...).wake()`. A robot that was woken lately is copied, which takes a fiftieth of the time."""
        if parameters.robot.calibration:  # its file may have changed since
            return Rig(parameters, build, obstacles).wake()
        return copy.deepcopy(_woken(parameters, build or Build.from_parameters(parameters.sim), tuple(obstacles)))

    @property
    def estimate(self) -> Estimate:
        assert self.walker.estimate, "no cycle has run yet"
        return self.walker.estimate

    def wake(self) -> Rig:
        self.walker.wake()
        self.run(WAKE_TIME)
        return self

    def run(self, seconds: float, request: Velocity = STILL, watch: Callable[[Rig], object] | None = None) -> Velocity:
        """Returns the true mean velocity, in the robot's heading frame. `watch` is called after each cycle."""
        simulation, cycle = self.simulation, self.walker.parameters.robot.cycle
        cycles, (x, y, heading), moved, turned = max(round(seconds / cycle), 1), simulation.pose, ORIGIN, 0.0
        for _ in range(cycles):
            self.seen_attitude = simulation.attitude
            frame, correction = simulation.read(), self.correction
            for arrived in self._link.deliver(self.spoil(frame) if self.spoil else frame):
                command = self.walker.step(correction.frame(arrived) if correction else arrived, request)
                self._command = correction.command(command) if correction else command
            simulation.step(self._command)
            before, (x, y, heading) = (x, y, heading), simulation.pose
            moved += Vector2(x - before[0], y - before[1]).rotated(-before[2])
            turned += wrap_angle(heading - before[2])
            if watch:
                watch(self)
            if simulation.fell and self.stops_at_a_fall:
                break
        self.travel += moved.x, moved.y, turned
        return Velocity(*(value / (cycles * cycle) for value in (moved.x, moved.y, turned)))


@lru_cache(maxsize=64)
def _woken(parameters: Parameters, build: Build, obstacles: tuple[Block, ...]) -> Rig:
    return Rig(parameters, build, obstacles).wake()


class SquareTrial(NamedTuple):
    fell: bool
    speed_error_percent: float  # on the worst long side, once up to speed
    tilt_error_deg: float  # rms while walking, on the worse axis
    side_error_percent: float  # of the odometry's length of the worst long side
    small_square_position_percent: float  # the odometry's error at the end, over the distance walked
    small_square_heading_deg: float
    large_square_position_percent: float
    large_square_heading_deg: float


def square_trial(parameters: Parameters, seed: int, calibration: Calibration | None = None) -> SquareTrial:
    """70 s of walking on the robot of this seed, at 0.2 m/s: a square of 2 m a side, then one of 2 m in all."""
    rig = Rig(parameters.updated({"sim.seed": seed}))
    rig.correction = Correction(calibration) if calibration else rig.correction
    rig.wake().run(2.0)
    errors: list[Array] = []
    watch = partial(_note_tilt_error, errors)
    speed_error, side_error, *large = _walk_square(rig, 2.0, watch)
    _, _, *small = _walk_square(rig, 0.5, watch)
    tilt_error = math.degrees(np.sqrt(np.mean(np.square(errors), axis=0)).max())
    return SquareTrial(rig.simulation.fell, speed_error, tilt_error, side_error, *small, *large)


def _note_tilt_error(errors: list[Array], rig: Rig) -> None:
    errors.append(np.subtract(rig.estimate.tilt, rig.seen_attitude[:2]))


def _walk_square(rig: Rig, side: float, watch: Callable[[Rig], object]) -> tuple[float, float, float, float]:
    """The errors in speed and side length, then in final position and heading."""
    simulation, speeds, lengths = rig.simulation, [], []
    start_truth, start_odometry = simulation.pose, rig.estimate.odometry
    for _ in range(4):
        truth, odometry = simulation.pose, rig.estimate.odometry
        rig.run(_RUN_UP, Velocity(x=_SPEED), watch)
        speeds.append(rig.run(side / _SPEED - _RUN_UP, Velocity(x=_SPEED), watch).x)
        lengths.append(math.dist(odometry[:2], rig.estimate.odometry[:2]) / math.dist(truth[:2], simulation.pose[:2]))
        rig.run(math.pi / 2 / _TURN_RATE, Velocity(yaw=_TURN_RATE), watch)
    rig.run(1.5)

    # Each in the frame in which the square began.
    truth, odometry = simulation.pose, rig.estimate.odometry
    true_end, believed_end = (
        Vector2(end[0] - start[0], end[1] - start[1]).rotated(-start[-1])
        for start, end in ((start_truth, truth), (start_odometry, odometry))
    )
    return (
        100 * max(abs(speed / _SPEED - 1.0) for speed in speeds),
        100 * max(abs(length - 1.0) for length in lengths),
        100 * (believed_end - true_end).length / (4 * side),
        math.degrees(abs(wrap_angle(odometry[-1] - start_odometry[-1] - truth[-1] + start_truth[-1]))),
    )


class Journey(NamedTuple):
    """A walk from the estimator's first frame on, with an entry for each cycle."""

    fell: bool
    estimates: list[Estimate]
    truth: Array  # the torso's x, y, height, roll, pitch and yaw; x, y and yaw are zero at the start


def journey(parameters: Parameters, seed: int, seconds: float = 60.0) -> Journey:
    """The robot of this seed wakes, then walks, turns, sidesteps and stands at random."""
    rig, rng = Rig(parameters.updated({"sim.seed": seed})), np.random.default_rng([seed, 4])
    simulation, estimates = rig.simulation, []
    poses = [(*simulation.true_pose[:3], *simulation.attitude)]

    def watch(rig: Rig) -> None:
        estimates.append(rig.estimate)
        poses.append((*simulation.true_pose[:3], *simulation.attitude))

    rig.walker.wake()
    rig.run(WAKE_TIME, STILL, watch)
    while (left := WAKE_TIME + seconds - simulation.time) > 0.0 and not simulation.fell:
        request = rng.choice(list(_LEG_KINDS), p=list(_LEG_KINDS.values())) * rng.uniform(*_LEG_REQUESTS)
        rig.run(min(rng.uniform(*_LEG_SECONDS), left), Velocity(*request.tolist()), watch)

    truth, (x, y, *_, heading) = np.array(poses[:-1]), poses[0]  # an estimate is of the pose before its cycle
    places = (truth[:, 0] - x + 1j * (truth[:, 1] - y)) * np.exp(-1j * heading)
    truth[:, 0], truth[:, 1], truth[:, 5] = places.real, places.imag, np.unwrap(truth[:, 5]) - heading
    return Journey(simulation.fell, estimates, truth)
