"""`nao-gait calibrate`: store a robot's IMU mounting and FSR calibration, and any joint offsets given.

The robot must be on its feet on a level floor. It moves only with --walk.
"""

from __future__ import annotations

import argparse
import signal
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from nao_gait.errors import UserError
from nao_gait.parameters import Parameters
from nao_gait.parameters.changes import risks
from nao_gait.robots import Robot, connect
from nao_gait.robots.calibration import CalibratedRobot, Calibration
from nao_gait.robots.control_loop import cycles
from nao_gait.signals import STILL, Mode, Velocity
from nao_gait.tools import options
from nao_gait.walker import Walker

_REST = 4.0  # s
# Back and forth and to either side: it is the reversals that make the weight visit every cell.
_MARCH = [Velocity(0.1), Velocity(-0.1), Velocity(y=0.08), Velocity(y=-0.08)] * 6
_LEG_TIME = 1.0  # s
_RISE = [STILL] * 4


def register(add_parser: options.AddParser) -> None:
    parser = add_parser("calibrate", help="measure and store a robot's calibration", description=__doc__)
    parser.add_argument("file", type=Path, help="the calibration file; its joint offsets and comments are kept")
    parser.add_argument("--walk", action="store_true", help="also take small steps for 24 s, to calibrate each cell")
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
    parameters = options.parameters_of(args).updated(
        {"robot.calibration": "", "estimator.learn_mounting": True, "estimator.calibrate_fsr": True}
    )
    for risk in risks(parameters).values():
        print(f"Note: {risk}.")
    options.prepare_output(args.file)
    known = args.file.exists()
    calibration = (Calibration.load(args.file) if known else Calibration()).updated(dict(map(_offset, args.offset)))
    if not args.offsets_only:
        with closing(connect(parameters, observe=not args.walk)) as raw:
            robot = CalibratedRobot(raw, Calibration(joint_offsets=calibration.joint_offsets))
            measured = measure(robot, parameters, args.walk)
        # At rest only the cells' sum shows, which must not replace what a walk has found for each.
        keep_cells = not args.walk and calibration.fsr_gains != Calibration().fsr_gains
        calibration = replace(calibration if keep_cells else measured, imu_mounting=measured.imu_mounting,
                              joint_offsets=calibration.joint_offsets)  # fmt: skip
    calibration.save(args.file)
    print("IMU mounting (roll, pitch): " + ", ".join(f"{angle:.4f}" for angle in calibration.imu_mounting) + " rad")
    print("FSR gains: " + " ".join(f"{gain:.2f}" for gain in calibration.fsr_gains))
    print(f"Saved. Use it with calibration:={args.file} or --calibration {args.file}")
    return 0


def _offset(text: str) -> tuple[str, float]:
    joint, _, value = text.partition("=")
    try:
        return f"joint_offsets.{joint}", float(value)
    except ValueError:
        raise UserError(f"--offset {text!r} is not of the form JOINT=RAD, such as LHipRoll=0.01") from None


def measure(robot: Robot, parameters: Parameters, walk: bool) -> Calibration:
    walker = Walker(parameters)
    print("Measuring at rest; do not touch the robot.", flush=True)
    for _ in cycles(robot, walker, _REST):
        pass
    if not walker.estimator.mounting.known:
        raise UserError(
            "the robot was not still with both feet flat and loaded on a level floor, so nothing was saved;"
            " nao-gait doctor shows what it senses"
        )
    if walk:
        _march(robot, walker)
    feet = walker.estimator.feet
    return Calibration(walker.estimator.mounting.tilt, tuple(feet.gains), tuple(feet.zeros))


def _march(robot: Robot, walker: Walker) -> None:
    if not (answer := walker.wake()).accepted:
        raise UserError(answer.reason)
    print("Walking. Ctrl-C sits the robot down.", flush=True)
    numbers = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGTSTP)
    interrupts: list[int] = []
    handlers = [signal.signal(number, lambda caught, _: interrupts.append(caught)) for number in numbers]
    try:
        trouble = _follow_march(robot, walker, interrupts)
        walker.rest()
        for _ in cycles(robot, walker, 20.0):
            if walker.guard.limp:
                break
    finally:
        for number, handler in zip(numbers, handlers):
            signal.signal(number, handler)
    if trouble:
        raise UserError(f"the walk ended early ({trouble}), so nothing was saved")


def _follow_march(robot: Robot, walker: Walker, interrupts: list[int]) -> str:
    for request in _RISE + _MARCH:
        for _ in cycles(robot, walker, _LEG_TIME, request):
            if interrupts or walker.status.mode not in (Mode.WAKING, Mode.STANDING, Mode.WALKING):
                return "interrupted" if interrupts else walker.status.reason
    return ""
