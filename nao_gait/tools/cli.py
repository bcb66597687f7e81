"""The `nao-gait` command: one module for each subcommand."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Sequence

from nao_gait.errors import UserError
from nao_gait.resources import version
from nao_gait.runtime.interrupts import clean_interrupts
from nao_gait.tools import (
    bench,
    calibrate,
    compare,
    describe,
    doctor,
    drive,
    identify,
    plan,
    play,
    remeasure,
    replay,
    report,
    reproduce,
    serve,
    sim,
    simulator,
    status,
    triggers,
    tune,
    up,
    walk_to,
)

_COMMANDS = (
    sim, up, triggers, status, walk_to, play, drive, simulator, serve, doctor, calibrate, identify, tune, report,
    replay, plan, reproduce, bench, compare, remeasure, describe,
)  # fmt: skip


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="nao-gait", description="A walk for the NAO robot.")
    parser.add_argument("--version", action="version", version=f"nao-gait {version()}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for command in _COMMANDS:
        command.register(commands.add_parser)
    args = parser.parse_args(argv)
    try:
        with clean_interrupts():
            return int(args.run(args))
    except BrokenPipeError:  # as after `| head`; Python would complain again as it flushes the output
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except UserError as error:
        print(f"nao-gait: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("nao-gait: interrupted", file=sys.stderr)
        return 130
