"""What is kept of one cycle."""

from __future__ import annotations

from typing import Any, NamedTuple

from nao_gait.signals import Estimate, Hold, Readings, Status, Stride

FORMAT = 2  # format 1 lacks the records that the readings and the estimate carry
CYCLE, STATUS, EVENT, JOINTS = (
    "nao_gait/msg/Cycle",
    "nao_gait/msg/Status",
    "nao_gait/msg/Event",
    "sensor_msgs/msg/JointState",
)
TOPICS = {CYCLE: "/gait_plan", STATUS: "/status", EVENT: "/events", JOINTS: "/joint_states"}

Event = tuple[str, Any]  # as in msg/Event.msg


class Entry(NamedTuple):
    stamp: int  # ns
    events: list[Event]  # since the entry before
    readings: Readings
    estimate: Estimate
    stride: Stride
    hold: Hold
    status: Status
    latency: float
