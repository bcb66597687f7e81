"""What the commands that steer a running robot share."""

from __future__ import annotations

import argparse
import sys
from contextlib import AbstractContextManager
from typing import TYPE_CHECKING

from nao_gait.tools import options
from nao_gait.tools.terminal import printable

if TYPE_CHECKING:
    from nao_gait.runtime.remote_robot import RemoteRobot


def robot_of(args: argparse.Namespace, commanding: bool = True) -> AbstractContextManager[RemoteRobot]:
    options.require_ros("steering")
    from nao_gait.runtime.remote_robot import remote_robot

    return remote_robot(args.namespace, args.wait, commanding)


def mode_line(robot: RemoteRobot) -> str:
    return f"{robot.status.mode}: {robot.status.reason}"


def conclude(robot: RemoteRobot, text: str, success: bool) -> int:
    """Print the outcome, and return the exit code."""
    line = printable(text + f" (robot {robot.namespace})" * (robot.namespace != "/"))
    print(line if success else f"nao-gait: {line}", file=sys.stdout if success else sys.stderr)
    return 0 if success else 1
