"""From a run's log to a twin, with a check on the part of the run that the fit has not seen."""

from __future__ import annotations

import math
import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from scipy.ndimage import uniform_filter1d
from tqdm import tqdm

from nao_gait.identification import drives, sensors
from nao_gait.identification.findings import Findings
from nao_gait.identification.log import Log, Mask, stretches
from nao_gait.identification.motion import LONG_CYCLE, Motion
from nao_gait.identification.rollouts import LONGEST_DEAD_TIME, SETTLING, Played, Rollouts
from nao_gait.identification.tilt import slope, smoothed_tilt
from nao_gait.model.joints import LEGS, SIDES
from nao_gait.numerics import Floats
from nao_gait.parameters import files
from nao_gait.signals import Array
from nao_gait.sim.build import Build
from nao_gait.sim.twin import ALL, BY_JOINT, LEG_JOINTS, Fitted, Twin, within_range

WINDOWS = 56  # at most, however long the run is
_WINDOW = 0.42  # s
_FEW, _FEWEST = 12, 8  # windows for the rough fit, and in all
_HELD_OUT = 4  # every fourth window
_LEVEL = 0.1  # rad of slope, with the errors of the IMU's mounting and of the accelerometer
_STEPPING = 1.0  # rad/s over all leg joints

# What more data would not mend, from fits to two simulators whose truth is known. Gains and such are shares.
_COMMON_ERRORS = {
    "dead_time": 0.001, "servo_gain": 0.05, "gear_efficiency": 0.08, "play": 0.0007, "gear_friction": 0.003,
    "load": 0.05, "rotor_inertia": 0.1,
}  # fmt: skip
_OWN_ERRORS = {"servo_gain": 0.025, "gear_efficiency": 0.025, "play": 0.0005}
_DRAWN_IN = 0.15  # of a joint's difference from the others, as the fit expects them to be alike
_SHARES = ("servo_gain", "gear_efficiency", "rotor_inertia")
_GOOD_FIT = 0.08  # of the joints' distance from their targets; with more left unexplained, those errors grow
_WORST_FIT, _WORST_CHECK = 0.3, 2.0  # likewise; and times the error in the windows that were fitted
_UNEVEN = 0.004  # s of scatter in the dead time
_TOLD = 0.75  # of a value's first doubt, at most, may be left


class Check(NamedTuple):
    """On the windows that the fit has not seen."""

    times: Array  # s, by window and frame
    commands: Array
    measured: Played
    twin: Played
    default: Played  # the nominal simulated robot

    def joint_error(self, played: Played) -> float:
        """rad rms."""
        return _rms((played.joints - self.measured.joints)[self._counting])

    def tilt_error(self, played: Played) -> float:
        return _rms((played.tilt - self.measured.tilt)[self._counting])

    @property
    def _counting(self) -> Mask:
        return np.asarray(self.times - self.times[:, :1] >= SETTLING)


@dataclass
class Identification:
    link: str
    findings: Findings = field(default_factory=Findings)
    remarks: list[str] = field(default_factory=list)
    check: Check | None = None

    @property
    def twin(self) -> Twin:
        values = self.findings.values.items()
        return Twin(
            {name: Fitted(within_range(name, value), float(doubt)) for name, (value, doubt) in values}, self.link
        )


def nominal_dead_time(link: str) -> float:
    return Build.dead_time + files.load(link).sim.link_delay


def identify(log: Log, windows: int = WINDOWS) -> Identification:
    """With a progress bar on a terminal."""
    motion, result = Motion(log), Identification("lola" if log.cycle < LONG_CYCLE else "naoqi")
    findings = result.findings
    result.remarks += [f"{time:.1f} s are left out, as {cause}." for cause, time in log.left_out.items() if time > 0.1]
    sensors.fit_mounting(motion, findings)
    sensors.fit_gyro_scale(motion, findings)
    if len(starts := _window_starts(motion, windows)) < _FEWEST:
        _give_up(findings, "the recording has too little undisturbed walking on a level floor")
    else:
        _fit_drives(motion, starts, result)
    sensors.fit_cells(motion, findings)
    offsets = zip(LEG_JOINTS, log.joint_offsets[LEGS].tolist())
    findings.values |= {f"joint_offsets.{joint}": Fitted(offset, 0.0) for joint, offset in offsets if offset}
    return result


def _window_starts(motion: Motion, most: int) -> list[int]:
    """Each in the middle of a step, when one foot carries. They do not overlap, and are spread over the run."""
    log, frames, before = motion.log, round(_WINDOW / motion.cycle), int(LONGEST_DEAD_TIME / motion.cycle) + 4
    speeds = np.linalg.norm(np.gradient(log.commands[:, LEGS], axis=0), axis=1) / motion.cycle
    steps = uniform_filter1d(speeds, frames) > _STEPPING
    carried = uniform_filter1d(motion.on_feet * 1.0, frames) > 0.7
    good = np.append(log.usable & steps & carried & (slope(motion) < _LEVEL), False)
    middles = [(run.start + run.stop) // 2 for side in SIDES for run in stretches(motion.alone[:, side], 2)]
    starts: list[int] = []
    for start in sorted(middles):
        if start >= (starts[-1] + frames if starts else before) and good[start - before : start + frames + 1].all():
            starts.append(start)
    return _spread(starts, most)


def _spread(starts: list[int], most: int) -> list[int]:
    return [starts[round(index)] for index in np.linspace(0, len(starts) - 1, min(most, len(starts)))]


def _fit_drives(motion: Motion, starts: list[int], result: Identification) -> None:
    log, rates = motion.log, sensors.torso_rates(motion, result.findings)
    tilt, frames, held = smoothed_tilt(motion, rates), round(_WINDOW / motion.cycle), starts[1::_HELD_OUT]
    seen = [start for start in starts if start not in held]
    few, many, unseen = (Rollouts(motion, rates, tilt, own, frames) for own in (_spread(seen, _FEW), seen, held))
    work = drives.usual_work(len(few.frames), len(seen))
    with tqdm(desc="fitting", total=work, unit="window", leave=False, disable=None) as bar:

        def progress(windows: int) -> None:
            bar.total = max(work, bar.n + windows)
            bar.update(windows)

        pool = ThreadPoolExecutor(os.cpu_count())  # MuJoCo lets other threads run
        try:
            fit = drives.fit_drives(few, many, pool, progress)
        finally:
            pool.shutdown(cancel_futures=True)

    build, default = drives.build_of(fit.x), unseen.play(Build(dead_time=nominal_dead_time(result.link)))
    commands = log.commands[unseen.frames][..., LEGS]
    result.check = Check(log.time[unseen.frames], commands, unseen.measured, unseen.play(build), default)
    fitted, checked = _usual_rms(many.errors(build)), _usual_rms(unseen.errors(build))
    unexplained = max(fitted, checked) / _usual_rms(unseen.measured.joints - commands)
    if fit.dead_time_scatter > _UNEVEN:
        _give_up(result.findings, "the commands' delay kept changing, as over Wi-Fi or on a busy computer")
    elif fit.is_out_of_range or not unexplained < _WORST_FIT:
        _give_up(
            result.findings, "no simulated robot moves as this one did, as if it was held, pushed or on rough ground"
        )
    elif checked > _WORST_CHECK * fitted and unexplained > 2.0 * _GOOD_FIT:
        _give_up(result.findings, "the fit failed on the part of the recording that it had not seen")
    else:
        _note(fit, build, max(unexplained / _GOOD_FIT, 1.0), result.findings)


def _note(fit: drives.DriveFit, build: Build, distrust: float, findings: Findings) -> None:
    doubts = dict(zip(drives.NAMES, np.sqrt(fit.covariance.diagonal()).tolist()))
    doubts["dead_time"] = math.hypot(doubts["dead_time"], fit.dead_time_scatter)
    left = dict(zip(drives.NAMES, fit.doubts_left))
    own = dict(zip(BY_JOINT, (build.servo_gains, build.gear_efficiencies, build.plays)))
    for kind, error in _COMMON_ERRORS.items():
        name, doubt = f"{kind}.{ALL}" if kind in own else kind, math.hypot(doubts[kind], distrust * error)
        if left[kind] > _TOLD:
            findings.unknown[name] = "it made too little difference to this walk"
            continue
        value = _typical(kind, own[kind]) if kind in own else getattr(build, "backpack" if kind == "load" else kind)
        findings.values[name] = Fitted(value, doubt * (value if kind in _SHARES else 1.0))
        for joint, value in zip(LEG_JOINTS, own.get(kind, ())):
            name = f"{kind}.{joint}"
            if left[name] > _TOLD:
                findings.unknown[name] = "the joint did too little to tell it from the others"
            else:
                drawn_in = _DRAWN_IN * fit.x[drives.NAMES.index(name)]
                total = math.hypot(doubt, doubts[name], distrust * _OWN_ERRORS[kind], drawn_in)
                findings.values[name] = Fitted(value, total * (value if kind in _SHARES else 1.0))


def _typical(kind: str, values: Floats) -> float:
    """One worn joint does not move it. A gain is that of the pitch joints, which do the most work."""
    pairs = list(zip(LEG_JOINTS, values))[1:]
    return float(np.median([value for joint, value in pairs if kind != "servo_gain" or joint.endswith("Pitch")]))


def _give_up(findings: Findings, cause: str) -> None:
    findings.unknown |= {f"{kind}.{ALL}" if kind in BY_JOINT else kind: cause for kind in _COMMON_ERRORS}


def _usual_rms(errors: Array) -> float:
    """A few windows with a push or a stumble in them do not move it."""
    return float(np.percentile([_rms(window) for window in errors], 60))


def _rms(errors: Array) -> float:
    return float(np.sqrt(np.mean(np.square(errors))))
