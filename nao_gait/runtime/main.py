"""The executable that runs nodes: `nodes NAME... [--ros-args ...]`."""

from __future__ import annotations

import argparse
import os
import sys

from nao_gait.errors import UserError
from nao_gait.parameters import SPECS, files
from nao_gait.ros.base.graph import NODES, WALKER
from nao_gait.runtime.find_robot import ask_robot
from nao_gait.runtime.interrupts import clean_interrupts
from nao_gait.runtime.process import NodeProcess


def main() -> int:
    split = sys.argv.index("--ros-args") if "--ros-args" in sys.argv else len(sys.argv)
    parser = argparse.ArgumentParser(description="Run nodes of nao_gait in one process.")
    parser.add_argument("names", nargs="+", choices=[*NODES, WALKER])
    parser.add_argument(
        "--robot", choices=(*SPECS["robot.backend"].choices, "gazebo"), help="the back end; a stage asks the robot node"
    )
    parser.add_argument("--preset", help=files.PRESET_HELP)
    parser.add_argument("--external", help="the stages for which the user runs other nodes")
    parser.add_argument("--parent", type=int, help="end when this process is no longer the parent")
    parser.add_argument("--direct", action="store_true", help="be one of the two processes of the direct layout")
    args = parser.parse_args(sys.argv[1:split])
    try:
        with clean_interrupts():
            _run(args, sys.argv[split:])
    except UserError as error:
        print(f"nao_gait: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:  # while starting, so before any motor is on
        pass
    return 0


def _run(args: argparse.Namespace, ros_args: list[str]) -> None:
    link: dict[str, object] = {"robot.backend": args.robot or "sim"}
    if args.robot == "gazebo":
        link = {"robot.backend": "lola", "lola.variant": "gazebo"}
    elif not args.robot and not {"robot", WALKER}.intersection(args.names):
        link = ask_robot(ros_args)
    if args.external:
        link["robot.external"] = args.external
    parameters = files.load_for(str(link["robot.backend"]), args.preset, [], link)
    with NodeProcess(args.names, parameters, ros_args, direct=args.direct) as process:
        process.run(lambda: args.parent in (None, os.getppid()))


if __name__ == "__main__":
    sys.exit(main())
