"""Measures a robot's calibration: at rest, and if asked in a walk, which it records."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from nao_gait.calibration.file import Calibration
from nao_gait.errors import UserError
from nao_gait.identification import sensors
from nao_gait.identification.calibration_walk import SECONDS, CalibrationWalk
from nao_gait.identification.findings import Findings
from nao_gait.identification.log import LogWriter
from nao_gait.identification.motion import Motion
from nao_gait.parameters import Parameters
from nao_gait.recording.recorder import Recorder
from nao_gait.robots import Robot
from nao_gait.robots.calibration import CalibratedRobot
from nao_gait.robots.control_loop import cycles
from nao_gait.signals import STILL, Mode, Velocity
from nao_gait.sim.twin import Fitted
from nao_gait.walker import Walker

_REST = 4.0  # s
_LONGEST_RISE, _LONGEST_CROUCH = 12.0, 20.0  # s
_UP = (Mode.WAKING, Mode.STANDING, Mode.WALKING, Mode.STOPPING)  # a loose robot may pause, as if its way were blocked
_LEARNING = {"estimator.learn_mounting": True, "estimator.calibrate_fsr": True}


class CalibrationRun:
    def __init__(self, robot: Robot, parameters: Parameters, known: Calibration) -> None:
        """Of what is `known`, the joint offsets are applied, and whatever the run does not measure is kept."""
        offsets = Calibration(joint_offsets=known.joint_offsets)
        self._robot, self._known = CalibratedRobot(robot, offsets), known
        self._walker, self._log, self._walked = Walker(parameters.updated(_LEARNING)), LogWriter(), False
        self._recorder = Recorder(self._walker.supervisor)
        self._recorder.note_calibration(offsets)

    @property
    def recordings(self) -> list[Path]:
        return self._recorder.paths

    def rest(self) -> None:
        """Nothing moves. Raises UserError."""
        for _ in self._cycles(_REST):
            pass
        if not self._walker.estimator.mounting.known:
            raise UserError(
                "the robot was not still with both feet flat and loaded on a level floor, so nothing was saved;"
                " nao-gait doctor shows what it senses"
            )

    def walk(self, interrupted: Callable[[], bool] = bool) -> None:
        """Unless the link is lost, the robot is then limp in its crouch, however the walk ends. Raises UserError."""
        walker = self._walker
        if not (answer := walker.wake()).accepted:
            raise UserError(answer.reason)
        stance = walker.parameters.gait
        try:
            trouble = self._trouble_in_the_walk(interrupted)
        finally:
            walker.set_parameters({"gait.lean": stance.lean, "gait.side_lean": stance.side_lean})
            walker.rest()
            for _ in self._cycles(_LONGEST_CROUCH):
                if walker.guard.limp:
                    break
        if trouble:
            kept = "".join(f"; what it did until then is in {path}" for path in self.recordings[:1])
            raise UserError(f"the walk ended early ({trouble}), so no calibration was saved{kept}")
        self._walked = True

    def result(self) -> tuple[Calibration, dict[str, str]]:
        """With what the walk could not measure, and why."""
        estimator, known, findings = self._walker.estimator, self._known, Findings()
        calibration = replace(known, imu_mounting=estimator.mounting.tilt)
        # At rest only the cells' sum shows, which must not replace what a walk has found for each.
        if self._walked or known.fsr_gains == Calibration().fsr_gains:
            feet = estimator.feet
            calibration = replace(calibration, fsr_gains=tuple(feet.gains), fsr_zeros=tuple(feet.zeros))
        if self._walked:
            for axis, angle in zip(("roll", "pitch"), calibration.imu_mounting):
                findings.values[f"imu_mounting.{axis}"] = Fitted(angle, 0.0)
            servos = estimator.servos
            delay = servos.state.delay - servos.round_trip  # the next link may be another
            calibration = replace(calibration, servos=(delay, servos.state.softness, servos.briskness))
            sensors.fit_gyro_scale(Motion(self._log.log()), findings)
        scale = tuple(findings.value(f"gyro_scale.{axis}", old) for axis, old in zip("xyz", known.gyro_scale))
        return replace(calibration, gyro_scale=scale), findings.unknown

    def close(self) -> None:
        self._recorder.close()

    def _trouble_in_the_walk(self, interrupted: Callable[[], bool]) -> str:
        walker = self._walker
        for _ in self._cycles(_LONGEST_RISE):
            if interrupted() or walker.status.mode not in (Mode.LIMP, Mode.STIFF, Mode.WAKING):
                break
        if walker.status.mode is Mode.STANDING:
            walk = CalibrationWalk(walker)
            for _ in self._cycles(SECONDS, walk.request):
                if walk.trouble:
                    return walk.trouble
                if interrupted() or walker.status.mode not in _UP:
                    break
            else:
                return ""
        return "interrupted" if interrupted() else walker.status.reason

    def _cycles(self, seconds: float, request: Velocity | Callable[[float], Velocity] = STILL) -> Iterator[None]:
        walker, latency = self._walker, 0.0
        for _, frame, compute_time in cycles(self._robot, walker, seconds, request):
            if walker.readings:
                self._log.add(frame.time, walker.readings, 0.0 if self._robot.lock_step else latency)
                self._recorder.note_warnings(walker.guard.warnings)
                self._recorder.add(round(frame.time * 1e9), latency)
            latency = compute_time
            yield
