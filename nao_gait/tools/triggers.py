"""`nao-gait wake`, `get-up`, `rest` and `stop`: each calls a Trigger service, and waits for the motion to end."""

from __future__ import annotations

import argparse
import time
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from nao_gait.signals import NAOQI_HAS_MOTORS, TRY_AGAIN, Mode
from nao_gait.tools import options
from nao_gait.tools.steering import conclude, mode_line, robot_of

if TYPE_CHECKING:
    from nao_gait.client.local_robot import LocalRobot
    from nao_gait.runtime.remote_robot import RemoteRobot


class Order(NamedTuple):
    service: str  # the command has its name, with hyphens
    purpose: str
    passing: tuple[Mode, ...]  # the modes on the way
    reached: tuple[Mode, ...]  # those that count as success
    moot: tuple[Mode, ...] = ()  # those that count too, if the robot was on the floor before


_RISING, _UP = (Mode.WAKING, Mode.GETTING_UP, Mode.PLAYING), (Mode.STANDING, Mode.WALKING, Mode.STOPPING)
_ORDERS = (
    Order("wake", "stand the robot up", _RISING, _UP),
    Order("get_up", "get the robot up from the floor", (*_RISING, Mode.RESTING), _UP),
    Order(
        "rest",
        "crouch the robot and release its motors",
        (Mode.STOPPING, Mode.RESTING, Mode.FALLING, Mode.PLAYING),
        (Mode.LIMP,),
        (Mode.FALLEN,),
    ),
    Order(
        "stop",
        "bring the robot to a stand",
        (Mode.STOPPING, Mode.PLAYING),
        (Mode.STANDING, Mode.WAKING, Mode.RESTING, Mode.LIMP, Mode.LIFTED, Mode.STIFF, Mode.CROUCHING, Mode.SITTING),
        (Mode.FALLEN,),
    ),
)
_RETRY = 0.5  # s
_LIFE_ENDING = 20.0  # s for NAOqi to sit the robot down


def register(add_parser: options.AddParser) -> None:
    for order in _ORDERS:
        description = f"{order.purpose.capitalize()}, and return when that is done."
        parser = add_parser(order.service.replace("_", "-"), help=order.purpose, description=description)
        options.add_steering_options(parser)
        parser.set_defaults(run=partial(run, order))


def run(order: Order, args: argparse.Namespace) -> int:
    with robot_of(args) as robot:
        try:
            return _carry_out(order, robot, time.monotonic() + args.wait)
        except KeyboardInterrupt:
            if order.service == "get_up":
                robot.call("stop")
            raise


def _carry_out(order: Order, robot: RemoteRobot | LocalRobot, deadline: float, first: bool = True) -> int:
    before = robot.status.mode
    while not (answer := robot.call(order.service)).accepted:
        if TRY_AGAIN not in answer.reason or time.monotonic() > deadline:  # else the nodes are still starting
            return conclude(robot, answer.reason, False)
        robot.pause(_RETRY)
    robot.wait_while(*order.passing)
    mode = robot.status.mode
    if mode in order.reached or (mode in order.moot and before in (mode, Mode.GETTING_UP, Mode.STIFF)):
        return conclude(robot, mode_line(robot), True)
    if first and NAOQI_HAS_MOTORS in robot.status.reason and TRY_AGAIN in robot.status.reason:
        return _carry_out(order, robot, time.monotonic() + _LIFE_ENDING, first=False)  # that call ended Autonomous Life
    return conclude(robot, f"{order.service} did not succeed, as the robot is {mode_line(robot)}", False)
