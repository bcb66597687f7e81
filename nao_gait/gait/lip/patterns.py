"""The paper's walks as footsteps, each with the step that closes the feet."""

from __future__ import annotations

import math

from nao_gait.gait.foot_placement import to_footstep, turned_about
from nao_gait.gait.stance import Foot
from nao_gait.model.joints import LEFT, OUTWARD, RIGHT
from nao_gait.parameters import Parameters
from nao_gait.signals import Footstep

_NEGLIGIBLE = 0.001  # m or rad
_SOLE_MIDDLE = 0.025  # m ahead of the ankle


def step_count(forward: float, sideways: float, max_forward: float, max_sideways: float) -> int:
    """The paper's procedure. It leaves out the step that closes a forward or diagonal walk."""
    ahead = math.ceil((abs(forward) - _NEGLIGIBLE) / max_forward)
    aside = 2 * math.ceil((abs(sideways) - _NEGLIGIBLE) / max_sideways)
    return max(ahead + ahead % 2 * (aside > 0), aside)


def translation(forward: float, sideways: float, parameters: Parameters) -> list[Footstep]:
    """Equations 18 and 19. The leading foot goes first, as the pre-step may not exist for the other."""
    p, width, leader = parameters.lip, parameters.gait.stance_width, RIGHT if sideways < 0.0 else LEFT
    count = step_count(
        forward, sideways, p.max_step_forward if forward > 0.0 else p.max_step_backward, p.max_step_sideways
    )
    sides = [(leader + index) % 2 for index in range(count)]
    steps = [Footstep(s, forward / count, OUTWARD[s] * width + (s == leader) * 2.0 * sideways / count) for s in sides]
    if count and abs(forward) > _NEGLIGIBLE:
        steps.append(Footstep(1 - sides[-1], 0.0, -OUTWARD[sides[-1]] * width))
    return steps


def turn_leader(angle: float, centre: float) -> int:
    """The foot that turns first. About a centre near the toes, it is the heels that have to part."""
    return LEFT if (angle > 0.0) == (centre < _SOLE_MIDDLE) else RIGHT


def rotation(angle: float, parameters: Parameters) -> list[Footstep]:
    """Pairs of steps about `lip.turn_centre`: one foot turns, and the other follows."""
    p, width = parameters.lip, parameters.gait.stance_width
    count, leader = math.ceil((abs(angle) - _NEGLIGIBLE) / p.max_step_turn), turn_leader(angle, p.turn_centre)
    opened = turned_about(leader, angle / max(count, 1), p.turn_centre, width)
    return [to_footstep(leader, opened, width), to_footstep(1 - leader, Foot(), width)] * count
