"""Whole walks that measure `Walker` against the simulator's truth."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from nao_gait.numerics import wrap_angle
from nao_gait.parameters import Parameters
from nao_gait.signals import STILL, Estimate, Velocity
from nao_gait.sim.build import Build
from nao_gait.sim.simulation import Simulation
from nao_gait.walker import Walker

WAKE_TIME = 3.0  # s
_SPEED = 0.2  # m/s
_SIDE = 2.0  # m
_TURN_RATE = 0.6  # rad/s


class Rig:
    """A Walker on a simulated robot."""

    def __init__(self, parameters: Parameters, build: Build | None = None) -> None:
        self.walker = Walker(parameters)
        self.simulation = Simulation(build or Build.from_parameters(parameters.sim), parameters.robot.cycle)
        self.tilt_errors: list[tuple[float, ...]] = []
        self.travel = np.zeros(3)  # true distance ahead and aside, and angle turned

    @property
    def estimate(self) -> Estimate:
        assert self.walker.estimate, "no cycle has run yet"
        return self.walker.estimate

    def wake(self) -> Rig:
        self.walker.wake()
        self.run(WAKE_TIME)
        return self

    def run(self, seconds: float, request: Velocity = STILL) -> Velocity:
        """Returns the true mean velocity, in the robot's heading frame."""
        simulation, start, cycle = self.simulation, self.travel.copy(), self.walker.parameters.robot.cycle
        cycles = max(round(seconds / cycle), 1)
        for _ in range(cycles):
            x, y, heading = simulation.pose
            command = self.walker.step(simulation.read(), request)
            self.tilt_errors.append(tuple(np.subtract(self.estimate.tilt, simulation.attitude[:2])))
            simulation.step(command)
            new_x, new_y, new_heading = simulation.pose
            c, s, dx, dy = math.cos(heading), math.sin(heading), new_x - x, new_y - y
            self.travel += c * dx + s * dy, c * dy - s * dx, wrap_angle(new_heading - heading)
        return Velocity(*((self.travel - start) / (cycles * cycle)).tolist())


class SquareTrial(NamedTuple):
    fell: bool
    speed_error_percent: float  # on the worst side, once up to speed
    side_length_error_percent: float  # of the odometry, on the worst side
    position_error_percent: float  # of the odometry at the end, over the distance walked
    heading_error_deg: float  # of the odometry at the end
    tilt_error_deg: float  # rms while walking, on the worse axis


def square_trial(parameters: Parameters, seed: int) -> SquareTrial:
    """A minute of walking on the robot of this seed: round a square at 0.2 m/s, then on in a curve."""
    rig = Rig(parameters.updated({"sim.seed": seed})).wake()
    simulation = rig.simulation
    rig.run(2.0)
    rig.tilt_errors.clear()
    start_truth, start_odometry = simulation.pose, rig.estimate.odometry
    speeds, lengths = [], []
    for _ in range(4):
        truth, odometry = simulation.pose, rig.estimate.odometry
        rig.run(2.5, Velocity(x=_SPEED))
        speeds.append(rig.run(_SIDE / _SPEED - 2.5, Velocity(x=_SPEED)).x)
        lengths.append(math.dist(odometry[:2], rig.estimate.odometry[:2]) / math.dist(truth[:2], simulation.pose[:2]))
        rig.run(math.pi / 2 / _TURN_RATE, Velocity(yaw=_TURN_RATE))
    rig.run(1.5)

    # Each as a complex number in the frame in which the square began.
    truth, odometry = simulation.pose, rig.estimate.odometry
    true_end, believed_end = (
        complex(end[0] - start[0], end[1] - start[1]) * np.exp(-1j * start[-1])
        for start, end in ((start_truth, truth), (start_odometry, odometry))
    )
    heading_error = wrap_angle(odometry[-1] - start_odometry[-1] - truth[-1] + start_truth[-1])
    rig.run(10.0, Velocity(0.15, 0.04, -0.4))
    tilt_error = float(np.sqrt(np.mean(np.square(rig.tilt_errors), axis=0)).max())
    rig.run(2.0)
    return SquareTrial(
        fell=simulation.fell,
        speed_error_percent=100 * max(abs(speed / _SPEED - 1.0) for speed in speeds),
        side_length_error_percent=100 * max(abs(length - 1.0) for length in lengths),
        position_error_percent=100 * float(abs(believed_end - true_end)) / (4 * _SIDE),
        heading_error_deg=math.degrees(abs(heading_error)),
        tilt_error_deg=math.degrees(tilt_error),
    )
