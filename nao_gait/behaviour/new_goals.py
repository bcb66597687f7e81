"""Goals from a user's numbers. One that makes no sense comes back refused."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from nao_gait.gait.goals import Outcome, VelocityGoal
from nao_gait.gait.pose_goal import PoseGoal
from nao_gait.numerics import Floats, all_finite
from nao_gait.planar import Pose
from nao_gait.signals import Velocity

_FARTHEST = 100.0  # m


def _numbers(values: Sequence[Any]) -> Floats:
    try:
        return tuple(map(float, values))
    except (TypeError, ValueError, OverflowError):
        return (math.nan,) * len(values)


def pose_goal(start: Pose, target: Sequence[float], frame: str) -> tuple[PoseGoal, Pose]:
    """And the target as seen from the `start`, which is in `odom`."""
    relative = Pose(*_numbers(target))
    if frame == "odom" and all_finite(relative):
        relative = relative.relative_to(start)
    usable = math.hypot(relative.x, relative.y) <= _FARTHEST and abs(relative.yaw) <= math.tau
    goal = PoseGoal(start, relative if usable else Pose())
    if frame not in ("robot", "odom"):
        goal.end(Outcome.REFUSED, f"there is no frame {frame!r}; use robot or odom")
    elif not usable:
        goal.end(Outcome.REFUSED, f"a goal must be finite, within {_FARTHEST:.0f} m, and its yaw within ±2π rad")
    return goal, relative


def velocity_goal(velocity: Sequence[float], seconds: float) -> tuple[VelocityGoal, Floats]:
    """And those four as numbers."""
    numbers = _numbers((*velocity, seconds))
    goal = VelocityGoal(Velocity(*numbers[:3]), numbers[3])
    if not (all_finite(numbers[:3]) and numbers[3] > 0.0):
        goal.end(Outcome.REFUSED, "a walk needs three finite speeds, and a time above zero")
    return goal, numbers
