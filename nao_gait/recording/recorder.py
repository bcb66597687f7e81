"""Records a run, and keeps its last seconds for a fall. It only hands entries on: another process writes them."""

from __future__ import annotations

import logging
import os
import time
from collections import deque
from collections.abc import Mapping
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

from nao_gait.behaviour.supervisor import Supervisor
from nao_gait.calibration.file import Calibration
from nao_gait.errors import UserError
from nao_gait.numerics import Floats
from nao_gait.parameters import Parameters, Value
from nao_gait.recording.entry import FORMAT, Entry, Event
from nao_gait.recording.sink import Sink
from nao_gait.resources import user_folder
from nao_gait.safety.hazards import is_slumped, lean
from nao_gait.signals import Mode

_log = logging.getLogger(__name__)
_BEFORE, _AFTER = 10.1, 1.2  # s around a fall
_DOWN, _UP = 0.9, 0.5  # rad of lean
_NO_LIBRARIES = 'recording needs two libraries: run "pip install mcap rosbags"'


def _warnings_in(entry: Entry) -> list[Event]:
    return [event for event in entry.events if event[0] == "warnings"]


def _is_slumped(entry: Entry) -> bool:
    return is_slumped(entry.readings.joint_positions, entry.estimate.tilt)


class Recorder:
    """Call `add` after each cycle in which the supervisor ran, and `close` at the end."""

    def __init__(self, supervisor: Supervisor, groups: tuple[str, ...] | None = None) -> None:
        """The supervisor's parameters are trusted for these `groups`, or all; `note_parameters` gives the others."""
        self.paths: list[Path] = []
        self._supervisor, self._groups = supervisor, groups
        self._seen: Parameters | None = None
        self._values: dict[str, Value] = {}
        self._events: list[Event] = [("start", {"format": FORMAT, "whole": True})]
        self._calibration: list[Event] = []
        self._guards_warnings: tuple[str, ...] = ()
        self._warnings: tuple[str, ...] = ()  # as last recorded
        self._before_recent: list[Event] = []  # the warnings that were in force at the start of those
        self._recent: deque[Entry] = deque()
        self._span, self._since_fall, self._armed = 0.0, -1.0, False
        self._sinks: list[Sink] = []
        self._can_write = bool(find_spec("mcap") and find_spec("rosbags"))
        name = supervisor.parameters.record.file
        if name and not self._can_write:
            raise UserError(_NO_LIBRARIES)
        if not self._can_write:
            _log.warning("falls will not be saved, as %s", _NO_LIBRARIES)
        self._whole = self._open(Path(name).expanduser()) if name else None

    def note_parameters(self, values: Mapping[str, Value]) -> None:
        if changed := {name: value for name, value in values.items() if self._values.get(name) != value}:
            self._values |= changed
            self._events.append(("parameters", changed))
            if path := changed.get("robot.calibration"):
                with suppress(UserError):  # the robot's node has refused it, or is on another computer
                    self.note_calibration(Calibration.load(Path(str(path))))

    def note_calibration(self, calibration: Calibration) -> None:
        """The one that the frames have passed through."""
        self._calibration = [("calibration", calibration.values())]
        self._events += self._calibration

    def note_leds(self, colours: Mapping[str, Floats]) -> None:
        self._events.append(("leds", dict(colours)))

    def note_warnings(self, of_the_guard: tuple[str, ...]) -> None:
        self._guards_warnings = of_the_guard

    def add(self, stamp: int, latency: float) -> None:
        supervisor = self._supervisor
        if not (supervisor.latest and supervisor.output):
            return
        if (used := supervisor.output[2]) is not self._seen:
            self._seen, groups = used, self._groups
            self.note_parameters(
                {n: v for n, v in used.values().items() if groups is None or n.partition(".")[0] in groups}
            )
        if (warnings := self._guards_warnings + supervisor.warnings) != self._warnings:
            self._warnings = warnings
            self._events.append(("warnings", warnings))
        events, self._events = self._events + supervisor.orders, []
        entry = Entry(stamp, events, *supervisor.latest, *supervisor.output[:2], supervisor.status, latency)
        if self._whole:
            self._whole.put(entry)
        self._watch_for_a_fall(entry)
        if self._sinks:
            self._sinks = [sink for sink in self._sinks if sink.pump()]

    def close(self) -> None:
        if self._since_fall >= 0.0:
            self._save_fall()
        for sink in self._sinks:
            sink.finish()
        self._sinks, self._whole = [], None

    def _watch_for_a_fall(self, entry: Entry) -> None:
        self._recent.append(entry)
        self._span += entry.readings.dt
        while self._span - self._recent[0].readings.dt > _BEFORE + _AFTER:
            oldest = self._recent.popleft()
            self._span -= oldest.readings.dt
            if oldest.events:
                self._before_recent = _warnings_in(oldest) or self._before_recent
        angle = lean(entry.estimate.tilt)
        if self._since_fall >= 0.0:
            self._since_fall += entry.readings.dt
            if self._since_fall >= _AFTER - entry.readings.dt:
                self._save_fall()
        elif entry.status.mode is Mode.SITTING:  # it bows deeply on its way down
            self._armed = False
        elif self._armed and (entry.status.mode is Mode.FALLING or (angle > _DOWN and not _is_slumped(entry))):
            self._since_fall, self._armed = 0.0, False
        elif entry.readings.stiff and angle < _UP and entry.status.mode is not Mode.GETTING_UP:
            self._armed = self._can_write
        elif not entry.readings.stiff and not self._recent[0].readings.stiff:
            self._armed = False  # whoever lays a resting robot down has not dropped it

    def _save_fall(self) -> None:
        self._since_fall, (first, *rest) = -1.0, self._recent
        folder = self._supervisor.parameters.record.fall_folder
        name = time.strftime(f"fall_%Y-%m-%d_%H%M%S_{os.getpid()}.mcap")
        try:
            sink = self._open((Path(folder).expanduser() if folder else user_folder() / "falls") / name)
        except UserError as error:
            _log.error("the fall is not saved: %s", error)
            return
        head: list[Event] = [("start", {"format": FORMAT, "whole": False}), ("parameters", dict(self._values))]
        for entry in (
            first._replace(events=head + self._calibration + (_warnings_in(first) or self._before_recent)),
            *rest,
        ):
            sink.put(entry)
        sink.is_last = True

    def _open(self, path: Path) -> Sink:
        self._sinks.append(sink := Sink(path, in_real_time=not self._supervisor.parameters.simulated))
        self.paths.append(sink.path)
        _log.info("recording to %s", sink.path)
        return sink
