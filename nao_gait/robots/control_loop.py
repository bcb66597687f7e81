"""A control loop on a physical robot without ROS, as `doctor` and `calibrate` run it."""

from __future__ import annotations

import gc
import time
from collections.abc import Callable, Iterator
from typing import NamedTuple

from nao_gait.errors import UserError
from nao_gait.problems import Cause, cause_of
from nao_gait.robots import Robot
from nao_gait.signals import STILL, SensorFrame, Velocity
from nao_gait.walker import Walker

_PATIENCE, _LOGIN_PATIENCE = 4.0, 20.0  # s without a frame, and for a login


class Sample(NamedTuple):
    arrival: float  # s on this computer's clock
    frame: SensorFrame
    compute_time: float  # s that Walker.step took


def cycles(
    robot: Robot, walker: Walker, seconds: float, request: Velocity | Callable[[float], Velocity] = STILL
) -> Iterator[Sample]:
    """Run the walker on the robot for this long. Unless it has been woken, nothing moves.

    A `request` that is a function gets the seconds since the start.
    """
    gc.freeze()  # a full collection over all that has been imported would cost several cycles
    heard, start, elapsed = time.monotonic(), None, 0.0
    began = heard
    while True:
        frame, arrival = robot.read(), time.monotonic()
        command = walker.step(frame, request(elapsed) if callable(request) else request, robot.problem)
        compute_time = time.monotonic() - arrival
        robot.write(command)
        if frame:
            heard, start = arrival, frame.time if start is None else start
            yield Sample(arrival, frame, compute_time)
            if (elapsed := frame.time - start) >= seconds:
                return
        elif cause_of(robot.problem) is Cause.CONNECTING and arrival - began < _LOGIN_PATIENCE:
            heard = arrival
        elif arrival - heard > _PATIENCE:
            raise UserError(robot.problem or "the robot sends no sensor frames")
