"""Whether the motors are ours. Only then may a command reach them, so we never release what another holds."""

from __future__ import annotations

from nao_gait.problems import Cause, Problem
from nao_gait.signals import NAOQI_HAS_MOTORS, TRY_AGAIN


def _taken(how: str) -> Problem:
    return Problem.of(Cause.MOTORS_TAKEN, f"{NAOQI_HAS_MOTORS}, {how}")


LIFE_ENDS = _taken(f"and sits the robot down to end Autonomous Life; {TRY_AGAIN}")
LIFE_TOOK = _taken("as Autonomous Life has come on; wake turns it off")
MOTORS_CUT = _taken("and has turned them off, as it does in a restart; call wake again")
MOVED = _taken("and moved the robot as its own motion ended; call wake again")
_STIFFENING = 25  # cycles within which our stiffness has to show in ALMemory


class Custody:
    """A command with stiffness asks for the motors. Once they are lost, it takes a limp command to ask anew."""

    def __init__(self) -> None:
        self.ours = False
        self.loss = ""  # why the present commands are void
        self._stiff_for = 0  # cycles

    def update(self, asks: bool, motors_off: bool, life: bool) -> None:
        """Whether the command has any stiffness, the robot reports none, and Autonomous Life has the robot."""
        self._stiff_for = self._stiff_for + 1 if asks else 0
        if self.ours and life:
            self.lose(LIFE_TOOK)
        elif self.ours and motors_off and not 0 < self._stiff_for <= _STIFFENING:
            self.lose(MOTORS_CUT)
        if not asks:
            self.loss = ""

    def reconnect(self) -> None:
        """A robot that we had released may have been stiffened by anyone meanwhile."""
        self.ours &= self._stiff_for > 0

    def lose(self, reason: str) -> None:
        self.ours, self.loss = False, reason
