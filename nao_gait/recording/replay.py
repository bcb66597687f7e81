"""Feeds a recording's sensors and requests through the stages again."""

from __future__ import annotations

import json
import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from nao_gait.animation.files import Source
from nao_gait.behaviour.performances import checked
from nao_gait.errors import FileError, UserError
from nao_gait.numerics import Floats
from nao_gait.parameters import SPECS, Parameters, files
from nao_gait.parameters.history import ALL_BEFORE
from nao_gait.recording.entry import CYCLE, EVENT, FORMAT
from nao_gait.recording.reader import Recording, seconds, signal_of
from nao_gait.safety.clearance import Clearance
from nao_gait.safety.guard import limited_pose
from nao_gait.signals import Mode, Readings, Velocity
from nao_gait.walker import Walker

_LATE = 0.7  # of the cycle; no version of the robot node has given up on a command sooner


class Comparison(NamedTuple):
    time: float
    recorded: Floats  # what the motors got
    replayed: Floats


def _events(recording: Recording) -> Iterator[tuple[str, Any]]:
    for kind, message in recording.messages():
        if kind == EVENT:
            yield message.kind, json.loads(message.arguments)


def is_from_an_earlier_release(recording: Recording) -> bool:
    return next((arguments["format"] < FORMAT for kind, arguments in _events(recording) if kind == "start"), False)


def starting_parameters(recording: Recording) -> Parameters:
    """Each one's first value, which in a suite of several nodes is noted a little after the start."""
    first: dict[str, object] = {}
    start = None
    for kind, arguments in _events(recording):
        if kind == "start":
            start = start or arguments
        elif kind == "parameters":
            first = arguments | first
        if start and first.keys() >= SPECS.keys():
            break
    if not start:
        raise FileError(
            f"{recording.path}: holds no requests and parameters; only a file from --record can be replayed"
        )
    if start["format"] > FORMAT:
        raise FileError(
            f"{recording.path}: its format is {start['format']}, but this nao_gait reads {FORMAT}; upgrade it"
        )
    if not start["whole"]:
        raise FileError(
            f"{recording.path}: begins in mid-run, when the stages' state is unknown; use report, or --record"
        )
    return Parameters().updated(ALL_BEFORE | first)


def replay(
    recording: Recording, changes: Mapping[str, object], late: list[float] | None = None
) -> Iterator[Comparison]:
    """For each cycle in which the stages had the motors. The robot moves as recorded, whatever the replay commands.

    A cycle whose command did not reach the guard in time is left out, and its time is added to `late`.
    """
    start = starting_parameters(recording)
    if (generator := changes.get("gait.generator", start.gait.generator)) != start.gait.generator:
        values = start.values()
        start = start.updated(files.changes_for_generator(values, start.gait.generator, str(generator), walk=start))
    walker = Walker(start.updated(changes))
    command: Floats = ()
    clearance, driven = Clearance(), False  # a robot can be stiff without our doing
    patience = math.inf if start.simulated or start.lola.variant == "webots" else _LATE * start.robot.cycle
    for kind, message in recording.messages():
        if kind == EVENT:
            _obey(walker, message.kind, json.loads(message.arguments), changes)
        elif kind == CYCLE:
            readings = signal_of(Readings, message)
            in_charge = driven and readings.stiff and not readings.takeover
            if command and in_charge and command != readings.applied_positions and message.latency > patience:
                command = ()  # the motors got an older one, and go on from there
                if late is not None:
                    late.append(seconds(message))
            if command and in_charge:
                yield Comparison(seconds(message), readings.applied_positions, command)
            last = command if command and in_charge else readings.applied_positions
            targets = walker.answer(readings)
            command = limited_pose(last, targets.positions, walker.parameters.guard.speed_share * readings.dt)
            clearance = clearance if driven and readings.stiff else Clearance()
            driven = any(targets.stiffnesses)
            stands = walker.status.mode not in (Mode.GETTING_UP, Mode.FALLING, Mode.SITTING)
            command = clearance.limited(last, command, targets.positions, readings.dt, stands)


def _obey(walker: Walker, kind: str, arguments: Any, changes: Mapping[str, object]) -> None:
    supervisor = walker.supervisor
    if kind == "request":
        supervisor.request(Velocity(*arguments))
    elif kind == "parameters":
        walker.set_parameters({**arguments, **changes})
    elif kind in ("walk_to", "walk"):
        getattr(supervisor, kind)(*arguments)
    elif kind == "play":
        source, start, stands = arguments
        with suppress(UserError):  # changed parameters may have made it unsafe
            supervisor.play(checked(Source(*source), tuple(start), stands, walker.parameters))
    elif kind == "go_to_posture":
        supervisor.go_to_posture(arguments)
    elif kind == "cancel_performance":
        for performance in supervisor.performances.running[arguments : arguments + 1]:
            performance.cancel()
    elif kind == "walk_footsteps":
        supervisor.walk_footsteps(arguments)
    elif kind in ("wake", "get_up", "rest", "stop", "cancel"):
        getattr(supervisor, kind)()
    else:
        supervisor.upper_body.obey(kind, arguments)
