"""A goal on a running robot, which lasts no longer than the command that gave it."""

from __future__ import annotations

import math
from contextlib import suppress

from action_msgs.msg import GoalStatus
from rclpy.action import ActionClient
from rclpy.task import Future

from nao_gait.action import WalkTo
from nao_gait.errors import UserError
from nao_gait.runtime.remote_robot import RemoteRobot

_PROMISE = 2.0  # s after this process is killed; a stall that is longer costs the goal


def walk_to(robot: RemoteRobot, x: float, y: float, yaw: float, frame: str = "robot") -> tuple[bool, WalkTo.Result]:
    """Whether it arrived, and the result. On a signal, or a wait in vain, the goal is cancelled."""
    client = ActionClient(robot.node, WalkTo, robot.name("walk_to"))
    robot.wait_until(client.server_is_ready, "the action walk_to")
    robot.prepare_to_steer()

    def wait_for(future: Future, what: str, *patience: float) -> None:
        def done() -> bool:
            robot.promise(_PROMISE)
            return bool(future.done())

        robot.wait_until(done, what, *patience)

    sent = client.send_goal_async(WalkTo.Goal(x=x, y=y, yaw=yaw, frame=frame))
    try:
        wait_for(sent, "the goal to be taken")
        wait_for(ended := sent.result().get_result_async(), "the goal to end", math.inf)
    except (KeyboardInterrupt, UserError):
        with suppress(KeyboardInterrupt, UserError):  # then the broken promise ends the goal
            robot.wait_until(sent.done, "the goal to be taken", _PROMISE)
            robot.wait_until(sent.result().cancel_goal_async().done, "the goal to be cancelled", _PROMISE)
            robot.withdraw_promise()
        raise
    robot.withdraw_promise()
    return ended.result().status == GoalStatus.STATUS_SUCCEEDED, ended.result().result
