"""From a JointTrajectory message to a motion of the upper body."""

from __future__ import annotations

from builtin_interfaces.msg import Duration
from trajectory_msgs.msg import JointTrajectory

from nao_gait.behaviour.upper_body.calls import UpperBodyCalls
from nao_gait.behaviour.upper_body.motion import Motion
from nao_gait.behaviour.upper_body.trajectory import Point
from nao_gait.errors import UserError
from nao_gait.ros.base.convert import to_nanoseconds

_LONGEST_WAIT = 600.0  # s
_GRACE = 0.2  # s that a message may have been under way
_CLOCKS = "leave the stamp zero to start at once, or give the sender use_sim_time for a simulated robot only"


class StampError(UserError):
    """The trajectory's time is over, or is on another clock."""


def to_seconds(duration: Duration) -> float:
    return float(duration.sec + duration.nanosec / 1e9)


def start_trajectory(calls: UpperBodyCalls, trajectory: JointTrajectory, now: int) -> Motion:
    """`now` is the latest frame's stamp in ns. Raises UserError."""
    points = [Point(to_seconds(p.time_from_start), tuple(p.positions), tuple(p.velocities)) for p in trajectory.points]
    stamp = to_nanoseconds(trajectory.header.stamp)
    delay = (stamp - now) / 1e9 if stamp else 0.0
    if delay > _LONGEST_WAIT:
        raise StampError(f"the trajectory starts in {delay:.0f} s; {_CLOCKS}")
    if delay < 0.0 and points:  # it is joined on its way, from where the joints are
        if points[-1].time + delay < -_GRACE:
            raise StampError(f"the trajectory ended {-delay - points[-1].time:.3f} s ago; {_CLOCKS}")
        ahead = [point._replace(time=point.time + delay) for point in points if point.time + delay >= 0.0]
        points, delay = ahead or [points[-1]._replace(time=0.0)], 0.0
    return calls.follow(list(trajectory.joint_names), points, delay)
