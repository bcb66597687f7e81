"""`nao-gait walk-to X Y YAW`: walk to a pose, given from where the robot is now, and return on arrival."""

from __future__ import annotations

import argparse
import re

from nao_gait.signals import Mode
from nao_gait.tools import options
from nao_gait.tools.steering import conclude, robot_of


def register(add_parser: options.AddParser) -> None:
    parser = add_parser("walk-to", help="walk to a pose; Ctrl-C cancels", description=__doc__)
    parser._negative_number_matcher = re.compile(r"-\.?\d")  # before Python 3.14, -1e-2 counts as an option
    parser.add_argument("x", metavar="X", type=options.finite, help="m ahead")
    parser.add_argument("y", metavar="Y", type=options.finite, help="m to the left")
    parser.add_argument("yaw", metavar="YAW", type=options.finite, help="rad, anticlockwise")
    options.add_steering_options(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    with robot_of(args) as robot:
        from nao_gait.runtime.remote_goal import walk_to

        arrived, result = walk_to(robot, args.x, args.y, args.yaw)
        if not arrived:
            cure = "; run nao-gait wake first" if robot.status.mode in (Mode.LIMP, Mode.STIFF) else ""
            return conclude(robot, f"did not arrive: {result.reason}{cure}", False)
        left = f"{result.remaining_x:.3f} m ahead, {result.remaining_y:.3f} m left and {result.remaining_yaw:.3f} rad"
        return conclude(robot, f"arrived; by odometry, {left} remain", True)
