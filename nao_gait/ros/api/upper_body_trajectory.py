"""From a JointTrajectory message to a motion of the upper body."""

from __future__ import annotations

from typing import NamedTuple

from builtin_interfaces.msg import Duration
from trajectory_msgs.msg import JointTrajectory

from nao_gait.behaviour.upper_body.calls import UpperBodyCalls
from nao_gait.behaviour.upper_body.motion import Motion
from nao_gait.behaviour.upper_body.trajectory import CheckedPoints, Point, check_length
from nao_gait.errors import UserError
from nao_gait.ros.base.convert import to_nanoseconds

_LONGEST_WAIT = 600.0  # s
_GRACE = 0.2  # s that a message may have been under way
_CLOCKS = "leave the stamp zero to start at once, or give the sender use_sim_time for a simulated robot only"


class StampError(UserError):
    """The trajectory's time is over, or is on another clock."""


class Prepared(NamedTuple):
    names: list[str]
    points: CheckedPoints
    start: int  # ns; 0 for at once

    def begin(self, calls: UpperBodyCalls, now: int) -> Motion:
        """Raises UserError."""
        return calls.follow(self.names, self.points, (self.start - now) / 1e9 if self.start else 0.0)


def to_seconds(duration: Duration) -> float:
    return float(duration.sec + duration.nanosec / 1e9)


def prepared(trajectory: JointTrajectory, now: int) -> Prepared:
    """The long part, which any thread may do. `now` is the latest frame's stamp in ns. Raises UserError."""
    check_length(len(trajectory.points))
    points = [Point(to_seconds(p.time_from_start), tuple(p.positions), tuple(p.velocities)) for p in trajectory.points]
    stamp = to_nanoseconds(trajectory.header.stamp)
    delay = (stamp - now) / 1e9 if stamp else 0.0
    if delay > _LONGEST_WAIT:
        raise StampError(f"the trajectory starts in {delay:.0f} s; {_CLOCKS}")
    if delay < 0.0:  # it is joined on its way, from where the joints are
        if points[-1].time + delay < -_GRACE:
            raise StampError(f"the trajectory ended {-delay - points[-1].time:.3f} s ago; {_CLOCKS}")
        ahead = [point._replace(time=point.time + delay) for point in points if point.time + delay >= 0.0]
        points, stamp = ahead or [points[-1]._replace(time=0.0)], now
    return Prepared(names := list(trajectory.joint_names), CheckedPoints(names, points), stamp)


def start_trajectory(calls: UpperBodyCalls, trajectory: JointTrajectory, now: int) -> Motion:
    """Both parts at once. Raises UserError."""
    return prepared(trajectory, now).begin(calls, now)
