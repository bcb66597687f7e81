"""What a stage demands of the Cycle message that it is handed, and what it does with a bad one."""

from __future__ import annotations

import math
from operator import le

from rclpy.node import Node

from nao_gait.model.joints import RIGHT
from nao_gait.msg import DroppedFrame
from nao_gait.ros.base.convert import fill_stamp
from nao_gait.ros.base.packet import NUMBER_FIELDS, Packet
from nao_gait.signals import NO_FOOT, UNKNOWN_SUPPORT

DROPPED_FRAMES = "dropped_frames"
_M_OR_RAD, _LARGE = (-10.0, 10.0), (-1e7, 1e7)
# Wide enough for a robot in any state, as a frame that is dropped in a fall would do harm.
_RANGES = {
    "dt": (1e-4, 1.0),
    **dict.fromkeys(("gyro", "rates"), (-100.0, 100.0)),
    **dict.fromkeys(("acceleration", "foot_forces", "foot_loads"), (-1e4, 1e4)),
    **dict.fromkeys(("joint_positions", "applied_positions", "hold_positions", "ik_angles", "tilt"), _M_OR_RAD),
    **dict.fromkeys(("torso", "left_sole", "right_sole", "soles", "centres_of_pressure"), _M_OR_RAD),
    **dict.fromkeys(("overlay_positions", "overlay_offsets"), _M_OR_RAD),
    **dict.fromkeys(("planned_loads", "hold_share", "hold_stiffnesses", "overlay_shares"), (-0.001, 1.001)),
    "support": (NO_FOOT, UNKNOWN_SUPPORT),
    "landing_foot": (NO_FOOT, RIGHT),
}
_LOWS, _HIGHS = zip(*(_RANGES.get(name, _LARGE) for name in NUMBER_FIELDS))


def objection(cycle: Packet) -> str:
    """The first field that cannot be so; empty for a good frame. The parts that later stages fill are still zero."""
    numbers = cycle.numbers()
    if not (all(map(le, _LOWS, numbers)) and all(map(le, numbers, _HIGHS))):  # the quick way; false for NaN too
        for name, value, low, high in zip(NUMBER_FIELDS, numbers, _LOWS, _HIGHS):
            if not math.isfinite(value):
                return f"{name} is not finite"
            if not low <= value <= high:
                return f"{name} is not within {low:g} to {high:g}"
    return ""


def blame(node: Node, topic: str, cause: str) -> str:
    """Logs and returns a sentence that names whoever publishes on this topic."""
    senders = sorted({sender.node_name for sender in node.get_publishers_info_by_topic(topic)})
    reason = f"{node.get_name()} dropped a frame from {' or '.join(senders) or 'an unknown node'} on {topic}: {cause}"
    node.get_logger().warning(reason, throttle_duration_sec=5.0)
    return reason


class FrameCheck:
    def __init__(self, node: Node, topic: str) -> None:
        self._node, self._topic = node, topic
        self._publisher = node.create_publisher(DroppedFrame, DROPPED_FRAMES, 10)

    def passes(self, cycle: Packet) -> bool:
        """Otherwise the robot node is told, so that a simulator does not wait for that frame's command."""
        if cause := objection(cycle):
            dropped = DroppedFrame(reason=blame(self._node, self._topic, cause))
            fill_stamp(dropped.header.stamp, cycle.stamp)
            self._publisher.publish(dropped)
        return not cause
