"""Beyond the thesis: moves the running step's landing spot to where it catches the robot."""

from __future__ import annotations

import math

from nao_gait.estimation.centre_of_mass import OMEGA
from nao_gait.model.dimensions import SOLE_BOX
from nao_gait.model.joints import OUTWARD
from nao_gait.numerics import approach, clamp
from nao_gait.parameters.balance import Balance
from nao_gait.signals import Estimate

_HEEL, _TOE, _INNER, _OUTER = SOLE_BOX
_LANDED = 15.0  # N
_NOTICEABLE = 0.005  # m


class Catch:
    """One for each step. The shift is that of the swing foot from the support foot."""

    def __init__(self, swing_side: int, length: float, width: float, slack: float = 0.0) -> None:
        """`length` and `width` are those of the step as planned. `slack` is added to the bands ahead and behind."""
        self.ahead = self.aside = 0.0  # m; aside is outward
        self.margins = (0.0, 0.0)  # m that the capture point may yet move before the step does, ahead and aside
        self.pace = 1.0  # factor on the speed at which the step unfolds
        self._side, self._length, self._width, self._slack = swing_side, length, width, slack
        self._wanted_ahead = self._wanted_aside = 0.0
        self._too_near = -math.inf

    @property
    def engaged(self) -> bool:
        return abs(self.ahead) > _NOTICEABLE or self.aside > _NOTICEABLE

    def update(self, estimate: Estimate, time_left: float, swing_speed: float, p: Balance) -> None:
        """`swing_speed` is what the plan already asks of the foot, forward."""
        support, outward = 3 * (1 - self._side), OUTWARD[self._side]
        ahead = estimate.capture_point.x - estimate.soles[support]
        aside = outward * (estimate.capture_point.y - estimate.soles[support + 1])
        # Where the capture point is at the landing, at best: the support foot may do all it can until then.
        # A threat is followed only a little way, as its noise grows as fast as it does.
        growths = (
            math.exp(OMEGA * (min(time_left, p.foresight) + p.joint_delay)),
            math.exp(OMEGA * (time_left + p.joint_delay)),
        )
        toe, heel = _TOE - p.toe_margin, _HEEL + p.heel_margin
        too_far = toe + (ahead - toe) * growths[ahead < toe] - max(self._length, 0.0) - p.band_ahead - self._slack
        too_near = self._length - p.band_behind - self._slack - heel - (ahead - heel) * growths[ahead > heel]
        # A landing's impact throws the estimate back for one cycle, so that has to be seen twice.
        too_near, self._too_near = too_near if too_near < self._too_near else self._too_near, too_near
        too_wide = -_INNER + (aside + _INNER) * growths[0] - self._width - p.band_aside
        self.margins = -max(too_far, too_near), -too_wide
        if not p.stepping or estimate.foot_loads[self._side] > _LANDED > estimate.foot_loads[1 - self._side]:
            return
        self.pace = 1.0 + p.haste * abs(self.ahead)
        # The wish only grows within a step: a foot that changes its mind lands nowhere.
        if too_far > 0.0:
            self._wanted_ahead = max(self._wanted_ahead, min(p.step_gain * too_far, p.longest_ahead - self._length))
        elif too_near > 0.0:
            self._wanted_ahead = min(self._wanted_ahead, max(-p.step_gain * too_near, -p.longest_behind - self._length))
        if too_wide > 0.0:
            self._wanted_aside = max(self._wanted_aside, min(p.side_step_gain * too_wide, p.widest - self._width))
        if self._wanted_ahead != self.ahead:
            # The plan's speed and the shift's add up, so the shift gets only what is left of the foot's.
            slowest, fastest = (min(-p.foot_speed - swing_speed, 0.0), max(p.foot_speed - swing_speed, 0.0))
            self.ahead += clamp(self._wanted_ahead - self.ahead, slowest * estimate.dt, fastest * estimate.dt)
        self.aside = approach(self.aside, self._wanted_aside, p.side_speed * estimate.dt)
