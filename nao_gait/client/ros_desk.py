"""A robot whose nodes run. Each order becomes a call of their topics, services or actions."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable, Mapping
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from functools import partial
from itertools import count
from pathlib import PurePath
from typing import Any

from geometry_msgs.msg import PoseStamped, PoseWithCovarianceStamped, Vector3
from nav_msgs.msg import Odometry
from rclpy.action import ActionClient
from rclpy.duration import Duration
from sensor_msgs.msg import BatteryState, JointState, Range
from std_msgs.msg import ColorRGBA
from trajectory_msgs.msg import JointTrajectory, JointTrajectoryPoint

import nao_gait.action as action
import nao_gait.msg as msg
from nao_gait.animation.files import source_of
from nao_gait.behaviour.upper_body.trajectory import CheckedPoints, Point
from nao_gait.client.state import CHECKING, KEPT_WALKS, PROMISE, State, Walk, latest, pose_of
from nao_gait.errors import UserError
from nao_gait.gait.goals import Ending
from nao_gait.model.joints import JOINT_NAMES
from nao_gait.model.senses import Bumpers, Touch, led_colours
from nao_gait.numerics import Floats
from nao_gait.planar import Pose
from nao_gait.robots.interface import NO_SIMULATOR, check_push
from nao_gait.ros.api import leds, simulator
from nao_gait.ros.api.odometry import SET_POSE
from nao_gait.ros.base.convert import to_nanoseconds
from nao_gait.ros.base.qos import LATCHED
from nao_gait.runtime.remote_robot import DELIVERY, remote_robot
from nao_gait.runtime.remote_warnings import RemoteWarnings
from nao_gait.signals import NO_FRAMES, Mode, Velocity

_ACTIONS = {"walk": action.Walk, "walk_to": action.WalkTo, "play": action.Play, "go_to_posture": action.GoToPosture}
_SILENCE = 15.0  # s
_MOVABLE = Mode.STANDING, Mode.WALKING, Mode.STOPPING, Mode.WAKING, Mode.LIFTED, Mode.CROUCHING, Mode.SITTING


@dataclass
class _Goal:
    number: int
    handle: Any = None
    result: Any = None  # a future
    feedback: Any = None  # the latest

    @property
    def walk(self) -> Walk:
        if self.result.done():
            return Walk(self.number, Ending((ended := self.result.result().result).outcome), ended.reason)
        return Walk(self.number, Ending.ACTIVE, getattr(self.feedback, "reason", "") if self.feedback else CHECKING)


def _pose(pose: Any) -> Pose:
    place, turn = pose.position, pose.orientation
    return pose_of(place.x, place.y, place.z, turn.x, turn.y, turn.z, turn.w)


class RosDesk:
    def __init__(self, namespace: str | None, patience: float) -> None:
        """Raises UserError."""
        self._state, self._charge, self._numbers, self._has_promised = State(), math.nan, count(1), False
        self._goals: deque[_Goal] = deque(maxlen=KEPT_WALKS)
        self._performances: list[_Goal] = []
        self._publishers: dict[str, Any] = {}
        with ExitStack() as stack:
            self._robot = robot = stack.enter_context(remote_robot(namespace, patience))
            self.name, self._warnings = f"the robot {robot.namespace}", RemoteWarnings(robot.node, robot.namespace)
            self._actions = {kind: ActionClient(robot.node, kind, robot.name(name)) for name, kind in _ACTIONS.items()}
            for client in self._actions.values():
                stack.callback(client.destroy)
            self._listen()
            robot.wait_until(lambda: self._state.joints and self._state.time, "its odometry")
            robot.pause(0.3)  # for the senses, which come less often
            self._resources = stack.pop_all()

    @property
    def state(self) -> State:
        status = self._robot.status
        requested, applied = (Velocity(t.linear.x, t.linear.y, t.angular.z) for t in (status.requested, status.applied))
        return self._state._replace(
            mode=Mode(status.mode), reason=status.reason, warnings=tuple(self._warnings.lines), requested=requested,
            applied=applied, stamina=self._warnings.stamina._replace(charge=self._charge),
            walks=tuple(goal.walk for goal in self._goals),
            performances=tuple(goal.walk for goal in self._performances),
        )  # fmt: skip

    def cycle(self) -> None:
        robot = self._robot
        robot.spin()
        robot.check_presence()
        if robot.silence > _SILENCE:
            raise UserError(f"{NO_FRAMES} from {self.name}; see the log of its nodes")
        self._keep_promise(bool(self._goals) and not self._goals[-1].result.done())

    def close(self) -> None:
        self._resources.close()

    def wake(self) -> None:
        self._call("wake")

    def get_up(self) -> None:
        self._call("get_up")

    def rest(self) -> None:
        self._call("rest")

    def stop(self) -> None:
        self._call("stop")

    def walk(self, x: float, y: float, yaw: float, seconds: float) -> int:
        return self._steer(action.Walk, x=x, y=y, yaw=yaw, seconds=seconds)

    def walk_to(self, x: float, y: float, yaw: float, frame: str) -> int:
        return self._steer(action.WalkTo, x=x, y=y, yaw=yaw, frame=frame)

    def cancel(self, walk: int) -> None:
        for goal in (*self._goals, *self._performances):
            if goal.number == walk and not goal.result.done():
                goal.handle.cancel_goal_async()

    def play(self, animation: str) -> int:
        name, text = source_of(animation)
        return self._perform(self._send(action.Play, animation=PurePath(name).name, text=text))

    def go_to_posture(self, name: str) -> int:
        return self._perform(self._send(action.GoToPosture, posture=name))

    def move_joints(self, targets: Mapping[str, float], seconds: float) -> None:
        (point,) = CheckedPoints(list(targets), [Point(seconds, tuple(targets.values()))])
        if (mode := self.state.mode) not in _MOVABLE:
            raise UserError(f"cannot move the head or arms while {mode.value}")
        end = JointTrajectoryPoint(positions=list(point.positions), velocities=[0.0] * len(targets))
        end.time_from_start = Duration(seconds=point.time).to_msg()
        self._publish("upper_body/joint_trajectory", JointTrajectory(joint_names=list(targets), points=[end]))

    def release_joints(self) -> None:
        self._call("upper_body/release")

    def set_led(self, name: str, colour: Floats) -> None:
        red, green, blue = next(iter(led_colours(name, colour).values()))
        self._publish(leds.TOPIC, msg.Led(name=name, colour=ColorRGBA(r=red, g=green, b=blue, a=1.0)))

    def reset_pose(self, x: float, y: float, yaw: float) -> None:
        pose = (message := PoseWithCovarianceStamped()).pose.pose
        pose.position.x, pose.position.y = x, y
        pose.orientation.z, pose.orientation.w = math.sin(yaw / 2.0), math.cos(yaw / 2.0)
        self._publish(SET_POSE, message)

    def push(self, x: float, y: float) -> None:
        check_push(x, y)
        self._check_simulator()
        self._publish(simulator.PUSH, Vector3(x=x, y=y))

    def reset(self) -> None:
        self._check_simulator()
        self._call(simulator.RESET)

    def _listen(self) -> None:
        def on_odometry(odometry: Odometry) -> None:
            self._note(time=1e-9 * to_nanoseconds(odometry.header.stamp), pose=_pose(odometry.pose.pose))

        def on_joints(joints: JointState) -> None:
            with suppress(KeyError):  # from another publisher
                angles = dict(zip(joints.name, joints.position))
                self._note(joints=tuple(angles[name] for name in JOINT_NAMES))

        def on_sonar(side: str, echo: Range) -> None:
            metres = round(echo.range, 4) if echo.range < echo.max_range else math.inf
            self._note(sonar=self._state.sonar._replace(**{side: metres}))

        def on_flags(name: str, kind: Any, flags: Any) -> None:
            self._note(**{name: kind(*(getattr(flags, field) for field in kind._fields))})

        listeners: list[tuple[type, str, Callable[[Any], None], Any]] = [
            (Odometry, "odom", on_odometry, 1),
            (JointState, "joint_states", on_joints, 1),
            (PoseStamped, "true_pose", lambda truth: self._note(true_pose=_pose(truth.pose)), 1),
            (BatteryState, "battery", lambda battery: setattr(self, "_charge", battery.percentage), LATCHED),
            (msg.Bumpers, "bumpers", partial(on_flags, "bumpers", Bumpers), LATCHED),
            (msg.Touch, "touch", partial(on_flags, "touch", Touch), LATCHED),
            *((Range, f"sonar/{side}", partial(on_sonar, side), 1) for side in ("left", "right")),
        ]
        for kind, topic, listener, quality in listeners:
            self._robot.node.create_subscription(kind, self._robot.name(topic), listener, quality)

    def _note(self, **changes: Any) -> None:
        self._state = self._state._replace(**changes)

    def _call(self, service: str) -> None:
        if not (answer := self._robot.call(service)).accepted:
            raise UserError(answer.reason)
        self._robot.wait_while()  # for a status that is newer than the call

    def _publish(self, topic: str, message: object) -> None:
        robot = self._robot
        if topic not in self._publishers:
            self._publishers[topic] = robot.node.create_publisher(type(message), robot.name(topic), 10)
        robot.wait_until(self._publishers[topic].get_subscription_count, f"a listener on {topic}")
        self._publishers[topic].publish(message)
        self._publishers[topic].wait_for_all_acked(DELIVERY)

    def _check_simulator(self) -> None:
        if not self._robot.node.count_subscribers(self._robot.name(simulator.PUSH)):
            raise UserError(NO_SIMULATOR)

    def _keep_promise(self, is_steering: bool) -> None:
        if is_steering or self._has_promised:
            self._robot.promise(PROMISE * is_steering)
        self._has_promised = is_steering

    def _send(self, kind: Any, **asked: object) -> _Goal:
        robot, client, goal = self._robot, self._actions[kind], _Goal(next(self._numbers))
        robot.wait_until(client.server_is_ready, "its actions")
        sent = client.send_goal_async(kind.Goal(**asked), lambda news: setattr(goal, "feedback", news.feedback))
        robot.wait_until(sent.done, "the goal to be taken")
        goal.handle, goal.result = sent.result(), sent.result().get_result_async()
        return goal

    def _perform(self, goal: _Goal) -> int:
        self._performances = latest([*self._performances, goal], lambda kept: kept.result.done())
        return goal.number

    def _steer(self, kind: Any, **asked: object) -> int:
        self._robot.wait_until(self._actions[kind].server_is_ready, "its actions")
        self._robot.prepare_to_steer()
        self._keep_promise(True)
        goal = self._send(kind, **asked)
        self._robot.wait_until(lambda: goal.feedback or goal.result.done(), "the goal to begin")
        if goal.walk.ending is Ending.REFUSED:
            raise UserError(goal.walk.reason)
        self._goals.append(goal)
        return goal.number
