"""`nao-gait calibrate`: store a robot's IMU mounting, force cells and gyro scale, and any joint offsets given.

The robot must be on its feet on a level floor. It moves only with --walk.
"""

from __future__ import annotations

import argparse
import shlex
import signal
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from nao_gait.calibration.file import Calibration
from nao_gait.errors import UserError
from nao_gait.identification.calibration_run import CalibrationRun
from nao_gait.identification.calibration_walk import SECONDS, cautious
from nao_gait.parameters import Parameters
from nao_gait.parameters.changes import risks
from nao_gait.robots import Robot, connect
from nao_gait.tools import options


def register(add_parser: options.AddParser) -> None:
    parser = add_parser("calibrate", help="measure and store a robot's calibration", description=__doc__)
    parser.add_argument("file", type=Path, help="the calibration file; its joint offsets and comments are kept")
    parser.add_argument(
        "--walk", action="store_true", help="also walk for a minute, for each cell, the gyro and a twin"
    )
    parser.add_argument("--record", metavar="FILE.mcap", help="where that walk goes (default: beside the file)")
    parser.add_argument(
        "--offset",
        metavar="JOINT=RAD",
        action="append",
        default=[],
        help="what this joint's encoder reads when the joint is truly at zero",
    )
    parser.add_argument("--offsets-only", action="store_true", help="change only the offsets, without a robot")
    options.add_robot_options(parser, ("naoqi", "lola"))
    options.add_parameter_options(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    beside = {"record.file": f"{args.file.with_suffix('')}.mcap"} if args.walk and args.file.name else {}
    args.set = [*args.set, ("robot.calibration", "")]  # the sensors have to be raw
    parameters = cautious(options.parameters_of(args, beside))
    for risk in risks(parameters).values():
        print(f"Note: {risk}.")
    if parameters.record.file and Path(parameters.record.file).resolve() == args.file.resolve():
        raise UserError(f"the calibration and the recording cannot both go to {args.file}")
    options.prepare_output(args.file)
    known = args.file.exists()
    calibration = (Calibration.load(args.file) if known else Calibration()).updated(dict(map(_offset, args.offset)))
    if not args.offsets_only:
        with closing(connect(parameters, observe=not args.walk)) as raw:
            calibration = _measured(raw, parameters, args.walk, calibration)
    calibration.save(args.file)
    print("IMU mounting (roll, pitch): " + ", ".join(f"{angle:.4f}" for angle in calibration.imu_mounting) + " rad")
    print("FSR gains: " + " ".join(f"{gain:.2f}" for gain in calibration.fsr_gains))
    print("Gyro scale (x, y, z): " + ", ".join(f"{scale:.3f}" for scale in calibration.gyro_scale))
    print(f"Saved. Use it with calibration:={args.file} or --calibration {args.file}")
    return 0


def _offset(text: str) -> tuple[str, float]:
    joint, _, value = text.partition("=")
    try:
        return f"joint_offsets.{joint}", float(value)
    except ValueError:
        raise UserError(f"--offset {text!r} is not of the form JOINT=RAD, such as LHipRoll=0.01") from None


def measure(robot: Robot, parameters: Parameters, walk: bool) -> Calibration:
    """Of a robot whose sensors are raw."""
    return _measured(robot, parameters, walk, Calibration())


def _measured(robot: Robot, parameters: Parameters, walk: bool, known: Calibration) -> Calibration:
    with closing(CalibrationRun(robot, parameters, known)) as calibration_run:
        print("Measuring at rest; do not touch the robot.", flush=True)
        calibration_run.rest()
        if walk:
            print(f"Walking for {SECONDS:.0f} s, within a square metre. Ctrl-C sits the robot down.", flush=True)
            with _caught_signals() as interrupts:
                calibration_run.walk(lambda: bool(interrupts))
        calibration, unknown = calibration_run.result()
    for name, cause in unknown.items():
        print(f"{name} is not measured, because {cause}.")
    for path in calibration_run.recordings[:1] if parameters.record.file else ():
        print(f"To fit a twin to this walk: nao-gait identify {shlex.quote(str(path))} --out twin.yaml")
    return calibration


@contextmanager
def _caught_signals() -> Iterator[list[int]]:
    """They are only noted, so that the robot is sat down first."""
    numbers = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGTSTP)
    interrupts: list[int] = []
    handlers = [signal.signal(number, lambda caught, _: interrupts.append(caught)) for number in numbers]
    try:
        yield interrupts
    finally:
        for number, handler in zip(numbers, handlers):
            signal.signal(number, handler)
