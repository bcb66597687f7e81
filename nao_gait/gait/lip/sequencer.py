"""Re-entrance (section V): which step comes next, whatever is requested and whenever."""

from __future__ import annotations

from typing import NamedTuple

from nao_gait.gait.foot_placement import cleared, largest_turn, to_end, turned_about
from nao_gait.gait.generator import Cadence, Request
from nao_gait.gait.limits import accelerate, capped
from nao_gait.gait.lip.patterns import turn_leader
from nao_gait.gait.speed_feedback import SpeedFeedback
from nao_gait.gait.stance import Foot, Stance
from nao_gait.model.joints import LEFT, OUTWARD, RIGHT
from nao_gait.parameters import Parameters
from nao_gait.signals import STILL, Velocity

_TINY = 1e-6  # m or rad


class Move(NamedTuple):
    """One step, by where the swing foot ends in the walk frame."""

    side: int
    end: Foot = Foot()
    velocity: Velocity = STILL
    turning: bool = False  # on the spot, which has primitives and a step time of its own
    halts: bool = False  # whatever is requested meanwhile

    @property
    def closes(self) -> bool:
        return max(map(abs, self.end)) < _TINY


def cadence(parameters: Parameters) -> Cadence:
    p = parameters.lip
    ahead, back, aside = (step / p.step_time for step in (p.max_step_forward, p.max_step_backward, p.max_step_sideways))
    limits = capped(parameters.limits, ahead, back, aside / 2.0, p.max_step_turn / p.turn_step_time / 2.0, p.agility)
    return Cadence(limits, p.step_time, p.turn_step_time)


def _is_turn(velocity: Velocity) -> bool:
    return bool(velocity.yaw) and not (velocity.x or velocity.y)


class Sequencer:
    def __init__(self, stance: Stance) -> None:
        self.speed_feedback = SpeedFeedback()
        self._stance = stance

    def first(self, request: Request, parameters: Parameters) -> Move:
        if isinstance(request, Velocity):
            wanted = self._permitted(request, parameters)
            side = RIGHT if (wanted.y or wanted.yaw) < 0.0 else LEFT
            side = turn_leader(wanted.yaw, parameters.lip.turn_centre) if _is_turn(wanted) else side
        else:
            side = request[0].side
        return self.after(Move(1 - side), request, parameters) or Move(side)

    def after(self, last: Move, request: Request, parameters: Parameters) -> Move | None:
        """None if the robot is to halt. It changes nothing, so it also serves to look ahead."""
        side, p = 1 - last.side, parameters.lip
        if not isinstance(request, Velocity):
            if not request:
                return None if last.closes else Move(side, turning=last.turning)
            end = to_end(request[0], self._stance.width)
            turning = abs(end.x) < _TINY and (abs(end.yaw) > _TINY or (last.turning and abs(end.y) < _TINY))
            return Move(side, end, Velocity(2.0 * end.x / p.step_time), turning)

        wanted = self._permitted(request, parameters)
        if last.halts or (p.halt_between and last.velocity != STILL and last.turning != _is_turn(wanted)):
            wanted = STILL
        halts = p.halt_between and wanted == STILL
        if last.turning and abs(last.end.yaw) > _TINY:  # a turn's second foot always follows
            return Move(side, velocity=last.velocity if wanted != STILL else STILL, turning=True, halts=halts)
        period = p.turn_step_time if last.turning else p.step_time
        velocity = accelerate(last.velocity, wanted, period, cadence(parameters).limits)
        if velocity == STILL and (wanted == STILL or not last.closes):
            return None if last.closes else Move(side, halts=halts)
        if _is_turn(velocity) and not last.closes:  # the turn's primitives start from parallel feet
            return Move(side, velocity=velocity)
        return self._turn(side, velocity, parameters) if _is_turn(velocity) else self._walk(last, velocity, parameters)

    def _permitted(self, request: Velocity, parameters: Parameters) -> Velocity:
        """Without the extension a walk does not turn, so the larger part of the request wins."""
        if parameters.lip.turn_while_walking or not request.yaw:
            return request
        limits = cadence(parameters).limits
        walks = max(abs(request.x) / limits.forward, abs(request.y) / limits.sideways) > abs(request.yaw) / limits.turn
        return request._replace(yaw=0.0) if walks else Velocity(yaw=request.yaw)

    def _turn(self, side: int, velocity: Velocity, parameters: Parameters) -> Move:
        p, stance = parameters.lip, self._stance
        if side != turn_leader(velocity.yaw, p.turn_centre):  # a step on the spot gives the leader its turn
            return Move(side, velocity=velocity, turning=True)
        angle = 2.0 * p.turn_step_time * self.speed_feedback.apply(velocity).yaw
        angle = largest_turn(side, max(min(angle, p.max_step_turn), -p.max_step_turn), p.turn_centre, stance)
        return Move(side, turned_about(side, angle, p.turn_centre, stance.width), velocity, turning=True)

    def _walk(self, last: Move, velocity: Velocity, parameters: Parameters) -> Move:
        side, p = 1 - last.side, parameters.lip
        x, y, yaw = (p.step_time * value for value in self.speed_feedback.apply(velocity))
        if x * last.end.x < 0.0 and abs(x) > abs(last.end.x):  # a sudden reversal: first a step on the spot
            return Move(side, Foot(*(-value for value in last.end)), velocity)
        # Only the leading foot steps aside or turns, and it turns only from parallel feet: so they never collide.
        aside = y if y * OUTWARD[side] > 0.0 else 0.0
        turn = yaw if yaw * OUTWARD[side] > 0.0 and abs(last.end.yaw) < _TINY else 0.0
        return Move(side, cleared(side, Foot(x / 2.0, aside, 0.0, turn), self._stance), velocity)
