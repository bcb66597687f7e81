"""`nao-gait walk-to X Y YAW`: walk to a pose, given from where the robot is now, and return on arrival."""

from __future__ import annotations

import argparse
import re

from nao_gait.client import judges
from nao_gait.client.local_robot import LocalRobot
from nao_gait.client.state import NaoError
from nao_gait.gait.goals import Ending
from nao_gait.planar import Pose
from nao_gait.signals import Mode
from nao_gait.tools import options
from nao_gait.tools.steering import conclude, robot_of


def register(add_parser: options.AddParser) -> None:
    parser = add_parser("walk-to", help="walk to a pose; Ctrl-C cancels", description=__doc__)
    parser._negative_number_matcher = re.compile(r"-\.?\d")  # before Python 3.14, -1e-2 counts as an option
    parser.add_argument("x", metavar="X", type=options.finite, help="m ahead")
    parser.add_argument("y", metavar="Y", type=options.finite, help="m to the left")
    parser.add_argument("yaw", metavar="YAW", type=options.finite, help="rad, anticlockwise")
    parser.add_argument(
        "--frame", choices=("robot", "odom"), default="robot", help="of the pose (default robot, as it stands now)"
    )
    options.add_steering_options(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    with robot_of(args) as robot:
        frame = getattr(args, "frame", "robot")  # a program may have made `args` without it
        if isinstance(robot, LocalRobot):
            arrived, reason, left = _walk_locally(robot, Pose(args.x, args.y, args.yaw), frame)
        else:
            from nao_gait.runtime.remote_goal import walk_to

            arrived, result = walk_to(robot, args.x, args.y, args.yaw, frame)
            reason, left = result.reason, Pose(result.remaining_x, result.remaining_y, result.remaining_yaw)
        if not arrived:
            cure = "; run nao-gait wake first" if robot.status.mode in (Mode.LIMP, Mode.STIFF) else ""
            return conclude(robot, f"did not arrive: {reason}{cure}", False)
        way = f"{left.x:.3f} m ahead, {left.y:.3f} m left and {left.yaw:.3f} rad"
        return conclude(robot, f"arrived; by odometry, {way} remain", True)


def _walk_locally(robot: LocalRobot, goal: Pose, frame: str) -> tuple[bool, str, Pose]:
    """The walk ends with this command, however that ends."""
    target = goal if frame == "odom" else robot.state.pose.times(goal)
    try:
        number = robot.link.order("walk_to", *goal, frame)
    except NaoError as error:
        return False, str(error), goal
    ending = Ending.ACTIVE
    while ending is Ending.ACTIVE:
        robot.spin()
        ending, reason = judges.walk(number, robot.state)
    return ending is Ending.ARRIVED, reason, target.relative_to(robot.state.pose)
