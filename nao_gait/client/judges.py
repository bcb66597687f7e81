"""How each kind of motion is known to have ended."""

from __future__ import annotations

from collections.abc import Collection

from nao_gait.client.state import CHECKING, State
from nao_gait.gait.goals import Ending
from nao_gait.signals import Mode

UP = Mode.STANDING, Mode.WALKING, Mode.STOPPING
LOW = Mode.CROUCHING, Mode.SITTING
_DOWN = Mode.FALLING, Mode.FALLEN
_GOES_ON = Ending.ACTIVE, ""


def _mishap(state: State) -> tuple[Ending, str]:
    return Ending.FELL if state.mode in _DOWN else Ending.FAILED, f"{state.mode.value}: {state.reason}"


def mode_change(passing: Collection[Mode], reached: Collection[Mode], state: State) -> tuple[Ending, str]:
    if state.mode in passing or state.mode is Mode.FALLING:
        return _GOES_ON
    return (Ending.ARRIVED, state.mode.value) if state.mode in reached else _mishap(state)


def walk(number: int, state: State) -> tuple[Ending, str]:
    """It is over once the robot has come to rest, unless a newer one has taken its place."""
    own = next((walk for walk in state.walks if walk.number == number), None)
    if not own:
        return Ending.CANCELLED, "replaced by another goal"
    if own.ending is Ending.ACTIVE or (own is state.walks[-1] and state.mode in (Mode.STOPPING, Mode.FALLING)):
        return _GOES_ON
    return _mishap(state) if own is state.walks[-1] and state.mode is Mode.FALLEN else (own.ending, own.reason)


def performance(number: int, state: State) -> tuple[Ending, str]:
    """One that has been cut short is over once the gait has the legs again."""
    own = next((each for each in state.performances if each.number == number), None)
    if not own:
        return Ending.CANCELLED, "replaced by others"
    begun = [each for each in state.performances if each.ending is not Ending.REFUSED and each.reason != CHECKING]
    if begun and own is begun[-1]:
        if state.mode in (Mode.PLAYING, Mode.FALLING):
            return Ending.ACTIVE, own.reason
        if state.mode is Mode.FALLEN and own.ending is not Ending.ACTIVE:
            return _mishap(state)
    return own.ending, own.reason


class GestureJudge:
    """It takes its time, counted from when the robot stands."""

    def __init__(self, start: float, seconds: float) -> None:
        self.is_cancelled, self._start, self._seconds = False, start, seconds

    def __call__(self, state: State) -> tuple[Ending, str]:
        if self.is_cancelled:
            return Ending.CANCELLED, "cancelled"
        if state.mode is Mode.WAKING:
            self._start = state.time
        elif state.mode not in (*UP, Mode.LIFTED, *LOW):
            return _mishap(state)
        return (Ending.ARRIVED, "arrived") if state.time > self._start + self._seconds else _GOES_ON
