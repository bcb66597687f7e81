"""Options that several subcommands take."""

from __future__ import annotations

import argparse
import json
import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path

from nao_gait.errors import UserError
from nao_gait.parameters import SPECS, Parameters, files
from nao_gait.resources import write_whole
from nao_gait.ros.base.graph import AUTO, EXTERNAL_HELP, LAYOUT_HELP, LAYOUTS, why_no_ros
from nao_gait.runtime.file_check import check_files
from nao_gait.sim.room import WORLD_HELP

AddParser = Callable[..., argparse.ArgumentParser]

# Parameters that have an option of the same name.
_FLAGS = (
    "sim.seed", "sim.build", "sim.view", "robot.calibration", "naoqi.ip", "naoqi.port", "naoqi.model", "lola.socket",
    "lola.variant", "lola.ssh", "sim.world", "gait.generator", "sim.twin",
)  # fmt: skip


def finite(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise argparse.ArgumentTypeError(f"{text!r} is not a number")
    return value


def positive(text: str) -> float:
    with suppress(argparse.ArgumentTypeError):
        if (value := finite(text)) > 0.0:
            return value
    raise argparse.ArgumentTypeError(f"{text!r} is not a number above zero")


def count(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number above zero")
    return int(text)


def _setting(text: str) -> tuple[str, object]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{text!r} is not of the form NAME=VALUE")
    return name, files.from_text(name, value)


def add_parameter_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--preset", help=f"{files.PRESET_HELP}; the link is the back end's unless named")
    parser.add_argument("--generator", choices=files.GENERATOR_NAMES, help="the gait (default reactive)")
    add_change_options(parser, "the preset")


def add_change_options(parser: argparse.ArgumentParser, base: str) -> None:
    parser.add_argument(
        "--params", metavar="FILE", action="append", default=[], help=f"a parameter file on top of {base}"
    )
    parser.add_argument(
        "--set", metavar="NAME=VALUE", type=_setting, action="append", default=[], help="one parameter, on top of all"
    )


def add_layout_option(parser: argparse.ArgumentParser, default: str) -> None:
    parser.add_argument("--processes", choices=(AUTO, *LAYOUTS), default=default, help=LAYOUT_HELP)
    parser.add_argument("--external", metavar="NAME", action="append", default=[], help=EXTERNAL_HELP)


def add_record_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--record", metavar="FILE.mcap", help="record the run, for report and replay")


def add_recording_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path, help="an MCAP file, or a folder from ros2 bag")
    parser.add_argument("--namespace", help="which robot, if it holds several")


def add_twin_options(parser: argparse.ArgumentParser, calibration: bool = True) -> None:
    parser.add_argument("--twin", metavar="FILE", help="simulate the robot in this file from nao-gait identify")
    if calibration:
        parser.add_argument("--calibration", metavar="FILE", help="from nao-gait calibrate")


def add_simulator_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--seed", type=int, help="draws the simulated robot and its noise (default 0)")
    parser.add_argument("--build", choices=SPECS["sim.build"].choices, help="which simulated robot (default drawn)")
    parser.add_argument("--view", action="store_true", default=None, help="open the simulator's window")
    parser.add_argument("--world", help=f"{WORLD_HELP} (default flat)")


def add_robot_options(parser: argparse.ArgumentParser, backends: tuple[str, ...]) -> None:
    parser.add_argument(
        "--robot", choices=backends, default="naoqi", help="the back end (default naoqi, or lola with --ssh)"
    )
    parser.add_argument("--ssh", metavar="USER@HOST", help="lola: reach a V6 from this computer, with your SSH key")
    parser.add_argument("--ip", metavar="HOST", help="naoqi: the robot's address; NAO_PASSWORD gives a password")
    parser.add_argument("--port", type=int, help="naoqi: its port, if not the usual one")
    add_socket_options(parser)


def add_steering_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--namespace", help="which robot, if several are running; / for one without a namespace")
    parser.add_argument(
        "--wait", metavar="SECONDS", type=positive, default=8.0, help="how long to look for the robot (default 8)"
    )


def add_socket_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--socket", metavar="PATH", help="lola: the socket, or HOST:PORT (default /tmp/robocup)")
    parser.add_argument("--variant", choices=SPECS["lola.variant"].choices, help="lola: a robot, or a simulator")


def parameters_of(args: argparse.Namespace, defaults: Mapping[str, object] | None = None) -> Parameters:
    """`defaults` are the subcommand's own, and lie between the preset and the user's files."""
    flags = {name: getattr(args, name.partition(".")[2], None) for name in _FLAGS}
    flags["robot.external"] = ",".join(getattr(args, "external", [])) or None
    flags["record.file"] = getattr(args, "record", None)
    overrides = {name: value for name, value in flags.items() if value is not None} | dict(args.set)
    backend = getattr(args, "robot", "sim")
    if backend == "naoqi" and overrides.get("lola.ssh") and not getattr(args, "ip", None):
        backend = "lola"
    if backend == "gazebo":
        backend, overrides["lola.variant"] = "lola", "gazebo"
    parameters = files.load_for(backend, args.preset, [defaults or {}, *args.params], overrides)
    check_files(parameters)
    return parameters


def require_twin_for_calibration(args: argparse.Namespace, parameters: Parameters) -> None:
    """For commands that simulate many robots."""
    if args.calibration and not parameters.sim.twin:
        raise UserError("a calibration is of one robot, so --calibration needs that robot's --twin")


def require_ros(purpose: str) -> None:
    if reason := why_no_ros():
        raise UserError(f"{purpose} needs ROS 2, but {reason}: use ./run in a checkout, or a colcon workspace")


def prepare_output(path: Path) -> None:
    """Find out before a run, not after it, that its result cannot be saved."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        existed = path.exists()
        path.open("a").close()
        if not existed:
            path.unlink()
    except OSError as error:
        raise UserError(f"cannot write {path}: {error.strerror}") from None


def write_text(path: Path, text: str) -> None:
    """Whole or not at all. Raises UserError."""
    try:
        write_whole(path, text.encode())
    except OSError as error:
        raise UserError(f"cannot write {path}: {error.strerror}") from None


def write_json(path: Path, content: object) -> None:
    """What is not finite becomes null, as JSON has no such numbers."""
    write_text(path, json.dumps(json.loads(json.dumps(content), parse_constant=lambda _: None), indent=2) + "\n")
