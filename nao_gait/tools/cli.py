"""The `nao-gait` command: one module for each subcommand."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Sequence

from nao_gait.errors import UserError
from nao_gait.tools import bench, calibrate, describe, doctor, plan, replay, report, reproduce, serve, sim, tune, up

_COMMANDS = (sim, up, serve, doctor, calibrate, report, replay, plan, reproduce, bench, tune, describe)


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="nao-gait", description="A walk for the NAO robot.")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for command in _COMMANDS:
        command.register(commands.add_parser)
    args = parser.parse_args(argv)
    try:
        return int(args.run(args))
    except UserError as error:
        print(f"nao-gait: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("nao-gait: interrupted", file=sys.stderr)
        return 130
