"""Sends a swinging leg's targets ahead of its plan, by as much as its servos will trail them."""

from __future__ import annotations

from nao_gait.model.joints import HIP_YAW_PITCH, LEGS
from nao_gait.numerics import Floats, blend, clamp, lag_share
from nao_gait.parameters.control import Swing
from nao_gait.signals import ServoState

_SPEED_FILTER = 0.05  # s; the plan's speed jumps at each landing
_MAX_OFFSET = 0.15  # rad
_TYPICAL = ServoState()


class SwingLead:
    """A servo pushes in proportion to its error, and the motor's back EMF brakes in proportion to its speed.

    So a free joint trails its target by a fixed time, which is made up for with that time's share of the planned speed.
    The walk counts on a typical servo to round its plan's corners, so a stiffer one gets them rounded.
    """

    def __init__(self) -> None:
        self._angles: Floats = ()
        self._rounded: Floats = ()
        self._speeds = [0.0] * (LEGS.stop - LEGS.start)

    def correct(
        self,
        dt: float,
        targets: list[float],
        angles: Floats,
        planned_loads: Floats,
        p: Swing,
        servos: ServoState = _TYPICAL,
    ) -> None:
        """Changes `targets`. `angles` are the legs' as planned."""
        before, self._angles = self._angles or angles, angles
        if not dt > 0.0:
            return
        share = lag_share(dt, _SPEED_FILTER)
        self._speeds = [v + share * ((new - old) / dt - v) for v, old, new in zip(self._speeds, before, angles)]
        left, right = (1.0 - planned_loads[0]) * p.lead, (1.0 - planned_loads[1]) * p.lead
        leads = (p.yaw_lead, *(left,) * 5, *(right,) * 5)
        for joint, (lead, speed) in enumerate(zip(leads, self._speeds), HIP_YAW_PITCH):
            targets[joint] += clamp(lead * speed, -_MAX_OFFSET, _MAX_OFFSET)
        for joint, (old, new) in enumerate(zip(before, angles), HIP_YAW_PITCH) if (slack := servos.slack) else ():
            targets[joint] += clamp(p.soft_lead * slack * (new - old) / dt, -_MAX_OFFSET, _MAX_OFFSET)
        lag = p.stiff_lag * servos.harshness
        self._rounded = blend(self._rounded or angles, angles, lag_share(dt, lag)) if lag else ()
        for joint, (rounded, angle) in enumerate(zip(self._rounded, angles), HIP_YAW_PITCH):
            targets[joint] += rounded - angle
