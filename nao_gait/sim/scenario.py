"""What a simulated robot is put through, by the nodes or by `Walker`."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, Protocol

from nao_gait.animation.gestures import GESTURES
from nao_gait.errors import FileError
from nao_gait.reading.table import Row, read_table
from nao_gait.signals import STILL, Answer, Mode, Velocity
from nao_gait.vectors import ORIGIN, Vector2

if TYPE_CHECKING:
    from nao_gait.sim.simulation import Simulation


class Client(Protocol):
    """A controller with a robot attached."""

    @property
    def mode(self) -> Mode: ...

    def wake(self) -> Answer: ...

    def get_up(self) -> Answer: ...

    def rest(self) -> Answer: ...

    def play(self, gesture: str) -> Answer: ...

    def cycle(self, request: Velocity) -> None:
        """Run one control cycle with this request in force."""


class Leg(NamedTuple):
    title: str
    seconds: float
    request: Velocity = STILL
    push: Vector2 = ORIGIN  # N·s on the torso at its start


class GetUp(Leg):
    """It ends once the robot stands. A fall in the leg before it does not end the run."""


class Gesture(Leg):
    """It begins with the gesture that its title names."""


class Scenario(NamedTuple):
    """The robot wakes before its legs, and stops and rests after them."""

    legs: tuple[Leg, ...]
    settings: Mapping[str, object] = {}


_SIT, _WAKE, _STOP, _REST = Leg("sit", 0.1), Leg("wake", 2.9), Leg("stop", 2.0), Leg("rest", 3.0)
_GET_UP = GetUp("get up", 25.0)
_STROLL = Velocity(0.15)
SCENARIOS = {
    "tour": Scenario((
        Leg("walk forward", 4.5, Velocity(x=0.2)),
        Leg("walk sideways", 3.0, Velocity(y=0.1)),
        Leg("turn", 2.0, Velocity(yaw=1.0)),
        Leg("walk a curve", 2.5, Velocity(x=0.15, yaw=0.6)),
    )),
    "pushes": Scenario((
        Leg("a nudge from behind", 2.0, push=Vector2(1.0, 0.0)),
        Leg("a push from behind", 3.0, push=Vector2(2.5, 0.0)),
        Leg("a push from the front", 3.0, push=Vector2(-2.0, 0.0)),
        Leg("walk", 2.0, _STROLL),
        Leg("a push from behind, walking", 2.5, _STROLL, Vector2(2.0, 0.0)),
        Leg("a push from the side, walking", 2.5, _STROLL, Vector2(0.0, 1.0)),
    )),
    "get-up": Scenario((
        Leg("walk", 3.0, _STROLL),
        Leg("a blow from the front", 2.0, push=Vector2(-7.0, 0.0)),
        _GET_UP,
        Leg("walk on", 3.0, _STROLL),
    )),
    "slope": Scenario((Leg("up, across and down the ramp", 25.0, _STROLL),), {"sim.world": "ramp"}),
    "tiles": Scenario((Leg("across the tiles", 20.0, _STROLL),), {"sim.world": "tiles"}),
}  # fmt: skip


def read_scenario(path: Path) -> Scenario:
    """A table with one leg in each row. Raises FileError, which names the file and the line."""
    try:
        rows = read_table(path, ("seconds",), ("x", "y", "yaw", "push_x", "push_y", "get_up", "play"))
        if not rows:
            raise FileError("has no rows")
        return Scenario(tuple(map(_leg, rows)))
    except FileError as error:
        raise FileError(f"{path}: {error}") from None


def _leg(row: Row) -> Leg:
    request = Velocity(
        row.number("x", -1.0, 1.0, "m/s"), row.number("y", -1.0, 1.0, "m/s"), row.number("yaw", -5.0, 5.0, "rad/s")
    )
    push = Vector2(row.number("push_x", -20.0, 20.0, "N·s"), row.number("push_y", -20.0, 20.0, "N·s"))
    seconds, gesture = row.number("seconds", 0.1, 3600.0, "s"), row.cells.get("play", "").lower()
    if row.number("get_up", 0.0, 1.0, ""):
        if any(request) or push or gesture:
            raise FileError(f"line {row.line}: a row that gets up can have no velocity and no push, and plays nothing")
        return _GET_UP._replace(seconds=seconds)
    if gesture in GESTURES:
        return Gesture(gesture, seconds, request, push)
    if gesture not in ("", "0"):
        raise FileError(f"line {row.line}: play is {gesture!r}; use one of {', '.join(GESTURES)}")
    title = "walk at {:g} m/s, {:g} m/s, {:g} rad/s".format(*request) if any(request) else "stand"
    return Leg(title + f", pushed with {push.length:g} N·s" * bool(push), seconds, request, push)


def run_scenario(
    scenario: Scenario, pilot: Client, simulation: Simulation, seconds: float, report: Callable[[str], None]
) -> str:
    """For `seconds` at most. A fall ends it, once the robot lies still, unless the next leg is a get-up.

    So does a robot that sits down, will not rise or refuses a gesture. It returns the reason for that, or nothing.
    """
    end, legs = 0.0, (_SIT, _GET_UP if simulation.down else _WAKE, *scenario.legs, _STOP, _REST)
    has_sat = ""
    for leg, following in zip(legs, (*legs[1:], _REST)):
        gets_up = isinstance(leg, GetUp)
        may_lie = gets_up or isinstance(following, GetUp)
        if simulation.time >= seconds - 1e-9 or (simulation.down and not (gets_up or leg is _SIT)):
            break
        report(f"{simulation.time:5.1f} s  {leg.title}")
        while gets_up and pilot.mode is Mode.FALLING:
            pilot.cycle(STILL)
        if gets_up or leg is _WAKE or leg is _REST:
            answer = pilot.get_up() if gets_up else pilot.wake() if leg is _WAKE else pilot.rest()
            if not answer.accepted:
                report(answer.reason)
                if not simulation.down:
                    return answer.reason
        if isinstance(leg, Gesture) and not (answer := pilot.play(leg.title)).accepted:
            return answer.reason
        if leg.push:
            simulation.push(leg.push)
        end += leg.seconds
        while simulation.time < min(end, seconds) - 1e-9 and (may_lie or not simulation.down):
            pilot.cycle(leg.request)
            if gets_up and pilot.mode is Mode.STANDING:
                end = simulation.time
            if pilot.mode is Mode.RESTING and not (leg is _REST or gets_up or has_sat):
                has_sat = f"it sat down at {simulation.time:.1f} s: {getattr(pilot, 'reason', 'no reason is known')}"
                report(f"{simulation.time:5.1f} s  sits down unasked")
            if has_sat and pilot.mode is Mode.LIMP:
                return has_sat
    end = simulation.time + 1.5
    while simulation.down and pilot.mode is not Mode.FALLEN and simulation.time < end:
        pilot.cycle(STILL)
    return has_sat


def summary(pilot: Client, simulation: Simulation) -> dict[str, object]:
    """What truly happened."""
    x, y, heading = simulation.pose
    return {
        "fell": simulation.fell,
        "down": simulation.down,
        "seconds": round(simulation.time, 3),
        "distance_m": simulation.path_length,
        "final_x_m": x,
        "final_y_m": y,
        "final_heading_deg": math.degrees(heading),
        "final_mode": pilot.mode.value,
    }
