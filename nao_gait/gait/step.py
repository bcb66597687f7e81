"""One step of the reactive gait: planned once, then sampled by phase."""

from __future__ import annotations

from dataclasses import dataclass

from nao_gait.gait.curves import arc
from nao_gait.gait.stance import Foot
from nao_gait.model.joints import OUTWARD
from nao_gait.numerics import smoothstep
from nao_gait.parameters.gait import Reactive
from nao_gait.signals import Velocity

_PUSH_OFF_PEAK = 0.8  # phase
# Backward and forward. It lengthens the stride, which no speed feedback takes back for a listed step.
_LISTED_PUSH_OFF = (1.2, 0.3)


@dataclass(frozen=True)
class Step:
    swing_side: int
    swing_start: Foot
    support_start: Foot
    swing_end: Foot  # the support foot ends opposite, so the body ends midway between the feet
    lift: float
    duration: float
    shape: Reactive  # as it was when planned: a change in mid-step would make the feet jump
    bow: float = 0.0  # m by which the swing foot's path curves outward
    push_share: float = 1.0  # of `shape.push_off`
    earliest_arrival: float = 0.0  # phase before which the swing foot has not come ahead and turned

    @classmethod
    def plan(
        cls,
        swing_side: int,
        feet: list[Foot],
        velocity: Velocity,
        lift_share: float,
        stretch: float,
        p: Reactive,
        cruising: bool = False,
    ) -> Step:
        """The step that makes `velocity` if it takes its planned time. A `cruising` one keeps the feet wider."""
        outward = OUTWARD[swing_side]
        period = stretch * (p.step_time + p.step_time_per_turn * velocity.yaw**2)
        # Only the leading foot can step aside, so it covers two steps' distance. Toes open far, but close little.
        aside = 2.0 * velocity.y * period if velocity.y * outward > 0.0 else 0.0
        aside += outward * p.widening * cruising
        turn_share = p.turn_opening if velocity.yaw * outward > 0.0 else 1.0 - p.turn_opening
        end = Foot(velocity.x * period / 2.0, aside / 2.0, 0.0, turn_share * velocity.yaw * period)
        lift = p.lift + period * (
            p.lift_per_forward * abs(velocity.x)
            + p.lift_per_sideways * 2.0 * abs(velocity.y)
            + p.lift_per_turn * abs(velocity.yaw)
        )
        return cls(
            swing_side,
            feet[swing_side],
            feet[1 - swing_side],
            end,
            lift * lift_share,
            period,
            p,
            p.swing_out * cruising,
        )

    @classmethod
    def to(cls, swing_side: int, feet: list[Foot], end: Foot, p: Reactive) -> Step:
        """The step that ends there."""
        lift = p.lift + 2.0 * (p.lift_per_forward * abs(end.x) + p.lift_per_sideways * abs(end.y))
        return cls(
            swing_side,
            feet[swing_side],
            feet[1 - swing_side],
            end,
            lift,
            p.step_time,
            p,
            push_share=_LISTED_PUSH_OFF[end.x > 0.0],
            earliest_arrival=p.listed_swing_end,
        )

    def feet(self, phase: float) -> tuple[Foot, Foot]:
        """The swing foot and the support foot. Past phase 1 they wait for the landing."""
        p, end, swing, support = self.shape, self.swing_end, self.swing_start, self.support_start
        steady, eased = min(phase, 1.0), smoothstep(phase / p.swing_end)
        way = min(phase / max(p.swing_end, self.earliest_arrival), 1.0)
        arriving = smoothstep(way)
        turned = arriving + p.turn_evenness * (steady - arriving)
        carried = arriving + p.swing_evenness * (way - arriving)
        left_over = 1.0 - smoothstep(2.0 * phase)  # of the lift of a step that ended early
        under_body = Foot(
            support.x - (end.x + support.x) * steady,
            support.y - (end.y + support.y) * (eased + p.sideways_evenness * (steady - eased)),
            support.z * left_over - self.push_share * p.push_off * abs(end.x) * arc(phase, _PUSH_OFF_PEAK),
            support.yaw - (end.yaw + support.yaw) * turned,
        )

        # The swing is planned from the support foot, so the sole leaves and meets the floor without sliding.
        bow = OUTWARD[self.swing_side] * self.bow * arc(phase, 0.5)
        in_air = Foot(
            under_body.x + (swing.x - support.x) * (1.0 - carried) + 2.0 * end.x * carried,
            under_body.y + (swing.y - support.y) * (1.0 - eased) + 2.0 * end.y * eased + bow,
            swing.z * left_over + self.lift * arc(phase, p.lift_peak),
            under_body.yaw + (swing.yaw - support.yaw) * (1.0 - turned) + 2.0 * end.yaw * turned,
        )
        return in_air, under_body
