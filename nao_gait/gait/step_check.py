"""Whether a list of footsteps can be walked, found out before the robot moves."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from nao_gait.errors import UserError
from nao_gait.gait.foot_placement import inner_edge, to_end
from nao_gait.gait.generator import Cadence
from nao_gait.gait.limits import effort
from nao_gait.gait.stance import Foot, Stance
from nao_gait.kinematics.inverse import solve_world
from nao_gait.kinematics.spatial import Transform
from nao_gait.model.joints import OUTWARD, SIDES
from nao_gait.signals import Footstep, Velocity

MAX_STEPS = 200
SIDE_NAMES = {"left": 0, "right": 1}
STEP_FRAME = "each step is in the other sole's frame, not the world's"
_SLACK = 1.02  # the paper's step count lets a step exceed its maximum by a millimetre
_LEAST_BLEND = 2.0  # a lower one guards against a stick that is thrown about, which a list is not


class FootstepError(UserError):
    def __init__(self, index: int, cause: str) -> None:
        super().__init__(f"step {index} {cause}" if index >= 0 else cause)
        self.index, self.cause = index, cause


def checked(
    steps: Iterable[Any], stance: Stance, cadence: Cadence, max_change: float, max_growth: float = math.inf
) -> list[Footstep]:
    """The steps as Footsteps; a side may also be "left" or "right". Raises FootstepError.

    From one step to the next, the length may change by `max_change`, and grow by `max_growth`.
    """
    accepted: list[Footstep] = []
    reachable: set[Footstep] = set()
    length = 0.0
    for index, raw in enumerate(steps):
        if index >= MAX_STEPS:
            raise FootstepError(index, f"is one too many; a list holds {MAX_STEPS} steps at most")
        step = _parsed(index, raw)
        end = to_end(step, stance.width)
        if accepted and step.side == accepted[-1].side:
            raise FootstepError(index, "moves the same foot as the step before; the feet must take turns")
        if step not in reachable and (cause := _objection(step, end, stance, cadence)):
            raise FootstepError(index, f"{cause}; {STEP_FRAME}")
        if abs(2.0 * end.x - length) > max_change * _SLACK:
            raise FootstepError(
                index, f"is out of reach from the step before: their lengths differ by over {max_change} m"
            )
        head_start = abs(length) if end.x * length > 0.0 else -0.4 * abs(length)  # reversing costs some too
        if abs(2.0 * end.x) - head_start > max_growth * _SLACK:
            raise FootstepError(
                index, f"is over {max_growth} m longer than the step before, which would topple this gait"
            )
        accepted.append(step)
        reachable.add(step)
        length = 2.0 * end.x
    if not accepted:
        raise FootstepError(-1, "the list holds no steps")
    if abs(length) > max_change * _SLACK:
        raise FootstepError(len(accepted) - 1, f"is too long to stop from; the last step may be {max_change} m at most")
    return accepted


def _parsed(index: int, raw: Any) -> Footstep:
    try:
        side, *numbers = raw
        step = Footstep(SIDES.index(SIDE_NAMES.get(side, side)), *map(float, numbers))
    except (TypeError, ValueError, OverflowError):
        raise FootstepError(index, "is not a side (left or right) with x, y and yaw") from None
    if not all(map(math.isfinite, step)):
        raise FootstepError(index, "is not finite")
    return step


def _objection(step: Footstep, end: Foot, stance: Stance, cadence: Cadence) -> str:
    if math.hypot(step.x, step.y) > 1.0 or abs(step.yaw) > math.pi / 2:
        return "is out of reach; the units are m and rad"
    if 2.0 * inner_edge(step.side, end, stance.width) < stance.foot_gap - 1e-9:
        beside = OUTWARD[step.side] * stance.width
        return f"collides with the other foot, or crosses its line; beside it is y = {beside:.3f} m"
    soles = [stance.sole(side, end if side == step.side else Foot(*(-value for value in end))) for side in SIDES]
    # The gaits lower or sway the body a little, so the legs' length is judged at the limits below.
    x, y, z, roll, pitch = stance.torso()
    torso, left, right = map(Transform.from_pose, ((x, y, min(z, 0.31), roll, pitch), *soles))
    if not solve_world(torso, left, right).reachable:
        return "is out of the legs' reach"
    period = cadence.step_time if abs(end.x) > 1e-6 else cadence.turn_step_time
    aside = max(OUTWARD[step.side] * end.y, 0.0) / cadence.step_time
    velocity = Velocity(2.0 * end.x / cadence.step_time, aside, end.yaw / period / cadence.turn_opening)
    limits = replace(cadence.limits, blend=max(cadence.limits.blend, _LEAST_BLEND))
    if (excess := effort(velocity, limits)) > _SLACK:
        return f"is out of reach within the speed limits, which allow {1.0 / excess:.0%} of it"
    return ""
