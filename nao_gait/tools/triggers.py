"""`nao-gait wake`, `rest` and `stop`: each calls a Trigger service, and waits for the motion to end."""

from __future__ import annotations

import argparse
import time
from functools import partial
from typing import NamedTuple

from nao_gait.signals import TRY_AGAIN, Mode
from nao_gait.tools import options
from nao_gait.tools.steering import conclude, mode_line, robot_of


class Order(NamedTuple):
    service: str  # the command has its name, with hyphens
    purpose: str
    passing: tuple[Mode, ...]  # the modes on the way
    reached: tuple[Mode, ...]  # those that count as success
    moot: tuple[Mode, ...] = ()  # those that count too, if the robot was in them before


_ORDERS = (
    Order("wake", "stand the robot up", (Mode.WAKING,), (Mode.STANDING, Mode.WALKING, Mode.STOPPING)),
    Order(
        "rest",
        "crouch the robot and release its motors",
        (Mode.STOPPING, Mode.RESTING, Mode.FALLING),
        (Mode.LIMP,),
        (Mode.FALLEN,),
    ),
    Order(
        "stop",
        "bring the robot to a stand",
        (Mode.STOPPING,),
        (Mode.STANDING, Mode.WAKING, Mode.RESTING, Mode.LIMP, Mode.LIFTED),
        (Mode.FALLEN,),
    ),
)
_RETRY = 0.5  # s


def register(add_parser: options.AddParser) -> None:
    for order in _ORDERS:
        description = f"{order.purpose.capitalize()}, and return when that is done."
        parser = add_parser(order.service.replace("_", "-"), help=order.purpose, description=description)
        options.add_steering_options(parser)
        parser.set_defaults(run=partial(run, order))


def run(order: Order, args: argparse.Namespace) -> int:
    with robot_of(args) as robot:
        before, deadline = robot.status.mode, time.monotonic() + args.wait
        while not (answer := robot.call(order.service)).accepted:
            if TRY_AGAIN not in answer.reason or time.monotonic() > deadline:  # else the nodes are still starting
                return conclude(robot, answer.reason, False)
            robot.pause(_RETRY)
        robot.wait_while(*order.passing)
        mode = robot.status.mode
        if mode in order.reached or (mode in order.moot and mode == before):
            return conclude(robot, mode_line(robot), True)
        return conclude(robot, f"{order.service} did not succeed, as the robot is {mode_line(robot)}", False)
