"""The executable that runs nodes: `nodes NAME... [--ros-args ...]`."""

from __future__ import annotations

import argparse
import os
import sys

from nao_gait.errors import UserError
from nao_gait.nodes.graph import NODES, WALKER
from nao_gait.nodes.process import NodeProcess
from nao_gait.parameters import SPECS, files


def main() -> int:
    split = sys.argv.index("--ros-args") if "--ros-args" in sys.argv else len(sys.argv)
    parser = argparse.ArgumentParser(description="Run nodes of nao_gait in one process.")
    parser.add_argument("names", nargs="+", choices=[*NODES, WALKER])
    parser.add_argument("--robot", default="sim", choices=SPECS["robot.backend"].choices, help="the back end")
    parser.add_argument("--preset", choices=files.PRESETS)
    parser.add_argument("--parent", type=int, help="end when this process is no longer the parent")
    parser.add_argument("--direct", action="store_true", help="be one of the two processes of the direct layout")
    args = parser.parse_args(sys.argv[1:split])
    try:
        parameters = files.load_for(args.robot, args.preset, [], {})
        with NodeProcess(args.names, parameters, sys.argv[split:], direct=args.direct) as process:
            process.run(lambda: args.parent in (None, os.getppid()))
    except UserError as error:
        print(f"nao_gait: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:  # while starting, so before any motor is on
        pass
    return 0


if __name__ == "__main__":
    sys.exit(main())
