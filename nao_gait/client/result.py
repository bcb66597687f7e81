"""What a call of `Nao` gives back."""

from __future__ import annotations

from collections.abc import Callable

from nao_gait.client.state import State
from nao_gait.gait.goals import Ending

Judge = Callable[[State], tuple[Ending, str]]  # how the motion has ended, and why


class Result:
    """A motion that has ended, or that goes on if it was started with `wait=False`. It is true once it has arrived."""

    def __init__(self, look: Callable[[], object], judge: Judge, cancel: Callable[[], object]) -> None:
        self._look, self._judge, self._cancel = look, judge, cancel
        self._outcome, self._reason = Ending.ACTIVE, ""

    @property
    def outcome(self) -> Ending:
        """One of "arrived", "blocked", "fell", "cancelled" and "failed"; "active" until the motion has ended."""
        if self._outcome is Ending.ACTIVE:
            self._look()
        return self._outcome

    @property
    def reason(self) -> str:
        """Why it has ended, in words."""
        return self._reason

    @property
    def done(self) -> bool:
        """Whether it has ended, in any way."""
        return self.outcome is not Ending.ACTIVE

    def wait(self) -> Result:
        """Until it has ended."""
        while not self.done:
            pass
        return self

    def cancel(self) -> Result:
        """End it now, and wait for that."""
        if not self.done:
            self._cancel()
        return self.wait()

    def _follow(self, state: State) -> bool:
        """Whether it goes on."""
        self._outcome, self._reason = self._judge(state)
        return self._outcome is Ending.ACTIVE

    def _abandon(self) -> None:
        self._outcome, self._reason = Ending.CANCELLED, "the robot was closed"

    def __bool__(self) -> bool:
        return self.outcome is Ending.ARRIVED

    def __repr__(self) -> str:
        return f"{self._outcome}: {self._reason}" if self._reason not in ("", self._outcome) else str(self._outcome)
