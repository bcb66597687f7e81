"""`nao-gait push` and `nao-gait reset`: shove a running robot in MuJoCo, or put it back at its start."""

from __future__ import annotations

import argparse
import re
from contextlib import closing

from nao_gait.client.nao import Nao
from nao_gait.client.ways import running_robot
from nao_gait.tools import options


def register(add_parser: options.AddParser) -> None:
    parser = add_parser("push", help="shove a simulated robot", description="Shove a running robot in MuJoCo.")
    parser._negative_number_matcher = re.compile(r"-\.?\d")  # before Python 3.14, -1e-2 counts as an option
    parser.add_argument("x", metavar="X", nargs="?", type=options.finite, default=2.5, help="N·s ahead (default 2.5)")
    parser.add_argument(
        "y", metavar="Y", nargs="?", type=options.finite, default=0.0, help="N·s to the left (default 0)"
    )
    options.add_steering_options(parser)
    parser.set_defaults(run=push)
    purpose = "put a simulated robot back at its start"
    parser = add_parser("reset", help=purpose, description=f"{purpose.capitalize()}, limp, cool and charged.")
    options.add_steering_options(parser)
    parser.set_defaults(run=reset)


def push(args: argparse.Namespace) -> int:
    with closing(running_robot(args.namespace, args.wait)) as link:
        link.order("push", args.x, args.y)
    print(f"pushed with {args.x:g} N·s ahead and {args.y:g} N·s to the left")
    return 0


def reset(args: argparse.Namespace) -> int:
    with Nao.connect(args.namespace, args.wait) as nao:
        nao.reset()
    print("it is back at its start; nao-gait wake stands it up")
    return 0
