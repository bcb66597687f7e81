"""What the keys of `nao-gait drive` do, and what its screen shows."""

from __future__ import annotations

import math
import random
import time
from typing import TYPE_CHECKING

from nao_gait.client.local_robot import LocalRobot
from nao_gait.numerics import clamp
from nao_gait.signals import STILL, Mode, Velocity
from nao_gait.tools.controls import Controls, LocalControls
from nao_gait.tools.held_key import HeldKey
from nao_gait.tools.stamina_lines import stamina_lines
from nao_gait.tools.steering import mode_line
from nao_gait.tools.terminal import Terminal
from nao_gait.vectors import Vector2

if TYPE_CHECKING:
    from nao_gait.runtime.remote_robot import RemoteRobot

# For a speed of 1 m/s.
_WALKS = {
    "w": Velocity(1.0), "s": Velocity(-0.7), "a": Velocity(yaw=5.0), "d": Velocity(yaw=-5.0),
    "q": Velocity(1.0, yaw=3.0), "e": Velocity(1.0, yaw=-3.0), "z": Velocity(y=0.6), "c": Velocity(y=-0.6),
}  # fmt: skip
_WALKS |= {"up": _WALKS["w"], "down": _WALKS["s"], "left": _WALKS["a"], "right": _WALKS["d"]}
_LOOKS = {"j": (0.05, 0.0), "l": (-0.05, 0.0), "i": (0.0, -0.03), "k": (0.0, 0.03)}  # rad for each repeat
_SPEED_CHANGES = {"+": 0.025, "=": 0.025, "-": -0.025}  # m/s
_SPEEDS = 0.025, 0.6  # m/s
_SERVICES = {" ": "stop", "1": "wake", "2": "get_up", "0": "rest", "r": "sim/reset"}
_PUSH = 2.0  # N·s, from a random side
_HINTS = dict.fromkeys((Mode.LIMP, Mode.STIFF), " (press 1 to wake it)") | {Mode.FALLEN: " (press 2 to get it up)"}
_STAMINA = "Hottest", "Charge", "Left"
_END = "\x04"  # Ctrl-D
_SILENCE = 2.0  # s without a status, from which the user would steer blind
_HELP = (
    "Hold  w s  forward, back    a d  turn    q e  curve    z c  sidestep",
    "Look  i k  up, down         j l  left, right           o  look ahead",
    "Press 1  wake   2  get up   0  rest   Space  stop   + -  speed   Ctrl-C  quit",
    "MuJoCo p  push   r  back to the start",
)


def _speeds(velocity: Velocity) -> str:
    return f"{velocity.x:+.2f} m/s ahead  {velocity.y:+.2f} m/s left  {velocity.yaw:+.2f} rad/s"


def _controls_of(robot: RemoteRobot | LocalRobot) -> Controls:
    if isinstance(robot, LocalRobot):
        return LocalControls(robot)
    from nao_gait.tools.node_controls import NodeControls

    return NodeControls(robot, list(_SERVICES.values()))


class KeyboardDriver:
    def __init__(self, robot: RemoteRobot | LocalRobot, speed: float, repeat_delay: float) -> None:
        self._robot, self._speed, self._held = robot, clamp(speed, *_SPEEDS), HeldKey(repeat_delay)
        self._controls = _controls_of(robot)

    def run(self, terminal: Terminal) -> None:
        """Until Ctrl-D or an exception. Either way, the robot is stopped and looks ahead."""
        try:
            while _END not in (keys := terminal.keys()):
                for key in keys:
                    self._press(key)
                way = _WALKS.get(self._held.at(time.monotonic()), STILL) if self._robot.silence < _SILENCE else STILL
                self._controls.walk(Velocity(*(self._speed * part for part in way)))
                terminal.show(self._screen())
                self._controls.spin()
        finally:
            self._controls.close()

    def _press(self, key: str) -> None:
        repeated = key == self._held.at(now := time.monotonic())
        self._held.press(key, now)
        if key in _LOOKS:
            self._controls.look(*_LOOKS[key])
        elif key in _SPEED_CHANGES:
            self._speed = clamp(self._speed + _SPEED_CHANGES[key], *_SPEEDS)
        elif key in _SERVICES and not repeated:
            self._controls.call(_SERVICES[key])
        elif key == "p" and not repeated:
            impulse = Vector2.unit(random.uniform(0.0, math.tau)) * _PUSH
            self._controls.push(impulse.x, impulse.y)
        elif key == "o":
            self._controls.look_ahead()

    def _screen(self) -> list[str]:
        robot, controls = self._robot, self._controls
        status, head = controls.status, controls.head
        notes = [f"Warning  {warning}" for warning in controls.warnings]
        if robot.silence >= _SILENCE:
            notes.insert(0, f"Warning  no news from the robot for {robot.silence:.0f} s, so no key walks")
        if controls.refusal:
            notes.insert(0, f"Refused  {controls.refusal}")
        return [
            f"Robot    {robot.namespace}",
            f"Mode     {mode_line(robot)}" + _HINTS.get(status.mode, ""),
            f"Keys     {self._speed:.3f} m/s",
            f"Asked    {_speeds(status.requested)}",
            f"Speed    {_speeds(status.applied)}",
            "Head     " + (f"{head[0]:+.2f} rad left  {head[1]:+.2f} rad down" if head else "not held"),
            *(f"{label:9}{text}" for label, text in zip(_STAMINA, stamina_lines(controls.stamina).values())),
            *(notes or ["Warnings none"]),
            "",
            *_HELP,
        ]
