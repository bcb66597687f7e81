"""`nao-gait status`: the mode of a running robot, the reason for it, its heat and charge, and the warnings."""

from __future__ import annotations

import argparse
import time
from typing import TYPE_CHECKING

from nao_gait.client.local_robot import LocalRobot
from nao_gait.monitors.stamina import Stamina
from nao_gait.signals import Mode
from nao_gait.tools import options
from nao_gait.tools.stamina_lines import stamina_lines
from nao_gait.tools.steering import robot_of
from nao_gait.tools.terminal import printable

if TYPE_CHECKING:
    from nao_gait.runtime.remote_robot import RemoteRobot

_PATIENCE = 5.0  # s for reports that come once a second


def register(add_parser: options.AddParser) -> None:
    parser = add_parser(
        "status", help="tell the robot's mode, its heat and charge, and the warnings", description=__doc__
    )
    options.add_steering_options(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    with robot_of(args, commanding=False) as robot:
        stamina, warnings = (
            (robot.state.stamina, robot.state.warnings) if isinstance(robot, LocalRobot) else _ask(robot)
        )
        lines = [
            f"robot: {robot.namespace}",
            f"mode: {Mode(robot.status.mode).value}",
            f"reason: {robot.status.reason}",
        ]
        lines += [f"{label}: {text}" for label, text in stamina_lines(stamina).items()]
        lines += [f"warning: {warning}" for warning in warnings] or ["warnings: none"]
    print("\n".join(map(printable, lines)))
    return 0


def _ask(robot: RemoteRobot) -> tuple[Stamina, tuple[str, ...]]:
    from nao_gait.runtime.remote_warnings import RemoteWarnings

    warnings, deadline = RemoteWarnings(robot.node, robot.namespace), time.monotonic() + _PATIENCE
    while warnings.missing and time.monotonic() < deadline:
        robot.spin()
    silent = [f"the {subject} does not report; do sensor frames arrive?" for subject in warnings.missing]
    return warnings.stamina, (*warnings.lines, *silent)
