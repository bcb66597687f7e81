"""`nao-gait drive`: hold keys to walk and to look about. Letting go stops the robot."""

from __future__ import annotations

import argparse
from contextlib import suppress

from nao_gait.tools import options
from nao_gait.tools.steering import robot_of
from nao_gait.tools.terminal import require_terminal, whole_terminal


def register(add_parser: options.AddParser) -> None:
    parser = add_parser("drive", help="walk and look about with the keyboard", description=__doc__)
    parser.add_argument("--speed", type=options.positive, default=0.1, help="m/s forward, at first (default 0.1)")
    parser.add_argument(
        "--repeat-delay",
        metavar="SECONDS",
        type=options.positive,
        default=0.7,
        help="a little more than your keyboard waits before it repeats a key; a tap walks for so long (default 0.7)",
    )
    options.add_steering_options(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    require_terminal("drive")
    with robot_of(args) as robot:
        from nao_gait.tools.keyboard_driver import KeyboardDriver

        driver = KeyboardDriver(robot, args.speed, args.repeat_delay)
        with suppress(KeyboardInterrupt, EOFError), whole_terminal() as terminal:
            driver.run(terminal)
    return 0
