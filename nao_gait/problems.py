"""A back end's reasons why the robot must not be up. Decisions go by the cause; the sentence is for people."""

from __future__ import annotations

from enum import IntEnum


class Cause(IntEnum):
    NONE = 0
    OTHER = 1
    CHEST_BUTTON = 2
    HEAD_SENSORS = 3
    MOTORS_TAKEN = 4  # something else moves the joints, and our commands are ignored until one is limp
    OVERHEATED = 5
    CONNECTING = 6  # it ends by itself, one way or the other


class Problem(str):
    """A sentence that knows its cause."""

    cause = Cause.OTHER

    @classmethod
    def of(cls, cause: Cause, sentence: str) -> Problem:
        problem = cls(sentence)
        problem.cause = cause
        return problem


def cause_of(problem: str) -> Cause:
    return problem.cause if isinstance(problem, Problem) else Cause.OTHER if problem else Cause.NONE
