"""What Autonomous Life does with the virtual robot, as the manual of NAOqi 2.1 describes it."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from nao_gait.model.poses import CROUCH, STAND
from nao_gait.numerics import Floats
from nao_gait.safety.lying import is_down, is_on_feet
from nao_gait.virtual.body import Body
from nao_gait.virtual.naoqi_services import ALAutonomousLife, ALMotion

_POSTURE_TIME = 2.0  # s into a stand or a crouch
_DOUBLE_PRESS = 0.6  # s from one release of the chest button to the next
_BREATHING = ("Legs", "LArm", "RArm")


class Life:
    """Turned on, it stiffens the robot and stands it up. Turned off, it crouches the robot and releases it.

    A robot that is not on its feet keeps its pose. While Life moves the robot, its targets beat everyone else's.
    """

    def __init__(self, service: ALAutonomousLife, motion: ALMotion, body: Body) -> None:
        self._service, self._motion, self._body = service, motion, body
        self._on = self._pressed = False
        self._since_press = math.inf
        self._task: Iterator[bool] = iter(())

    def step(self) -> None:
        self._watch_button()
        if (on := self._service.getState() != "disabled") != self._on:
            self._on, self._task = on, self._wake_up() if on else self._rest()
            for chain in _BREATHING:
                self._motion.setBreathEnabled(chain, on)
        if not next(self._task, False) and not on:
            self._service._at_rest.set()

    def _watch_button(self) -> None:
        was_pressed, self._pressed = self._pressed, self._body.chest_button > 0.5
        self._since_press += self._body.cycle
        if was_pressed and not self._pressed:
            is_double = self._since_press < _DOUBLE_PRESS
            self._since_press = math.inf if is_double else 0.0
            if is_double:
                self._service._enter("disabled" if self._on else "solitary")

    def _wake_up(self) -> Iterator[bool]:
        self._motion.setStiffnesses("Body", 1.0)
        yield from self._go_to(STAND)

    def _rest(self) -> Iterator[bool]:
        yield from self._go_to(CROUCH)
        self._motion.setStiffnesses("Body", 0.0)
        while self._body.stiffnesses.any():
            yield True

    def _go_to(self, pose: Floats) -> Iterator[bool]:
        start, tilt = self._body.positions.copy(), self._body.simulation.attitude[:2]
        if not is_on_feet(tuple(start), tilt) or is_down(tuple(start), tilt):
            return
        for phase in np.linspace(0.0, math.pi, round(_POSTURE_TIME / self._body.cycle)):
            self._motion.setAngles("Body", (start + (pose - start) * (1.0 - math.cos(phase)) / 2.0).tolist(), 1.0)
            yield True
