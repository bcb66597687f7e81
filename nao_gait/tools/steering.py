"""What the commands that steer a running robot share."""

from __future__ import annotations

import argparse
import sys
from contextlib import AbstractContextManager
from typing import TYPE_CHECKING

from nao_gait.client.local import LocalLink
from nao_gait.client.local_robot import LocalRobot, local_robot
from nao_gait.signals import Mode
from nao_gait.tools import options
from nao_gait.tools.terminal import printable

if TYPE_CHECKING:
    from nao_gait.runtime.remote_robot import RemoteRobot


def robot_of(args: argparse.Namespace, commanding: bool = True) -> AbstractContextManager[RemoteRobot | LocalRobot]:
    """One that a program on this computer drives, or else one whose nodes run."""
    if link := LocalLink.to(args.namespace or ""):
        return local_robot(link, args.namespace or "")
    options.require_ros("no program drives a robot with Nao.on_robot(), and steering nodes")
    from nao_gait.runtime.remote_robot import remote_robot

    return remote_robot(args.namespace, args.wait, commanding)


def mode_line(robot: RemoteRobot | LocalRobot) -> str:
    return f"{Mode(robot.status.mode).value}: {robot.status.reason}"


def conclude(robot: RemoteRobot | LocalRobot, text: str, success: bool) -> int:
    """Print the outcome, and return the exit code."""
    line = printable(text + f" (robot {robot.namespace})" * (robot.namespace != "/"))
    print(line if success else f"nao-gait: {line}", file=sys.stdout if success else sys.stderr)
    return 0 if success else 1
