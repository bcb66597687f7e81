"""`nao-gait play` and `nao-gait posture`: an animation or a posture, on a running robot. Ctrl-C ends it safely."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING

from nao_gait.tools import options
from nao_gait.tools.terminal import printable

if TYPE_CHECKING:
    from nao_gait.client.nao import Nao
    from nao_gait.client.result import Result


def register(add_parser: options.AddParser) -> None:
    parser = add_parser(
        "play", help="play a gesture or an animation; without one, list the gestures", description=__doc__
    )
    parser.add_argument("animation", metavar="FILE", nargs="?", help="a gesture, or a .py, .xar, .motion or .pos file")
    options.add_steering_options(parser)
    preview = parser.add_argument_group("preview, which moves no running robot")
    preview.add_argument("--preview", action="store_true", help="show it in the simulator's window")
    preview.add_argument("--video", metavar="FILE", type=Path, help="preview it into a .gif or .mp4")
    preview.add_argument("--seed", type=int, help="draws the simulated robot (default 0)")
    options.add_twin_options(parser)
    options.add_parameter_options(parser)
    parser.set_defaults(run=run_play)

    parser = add_parser("posture", help="sit, stand or crouch, with the motors on", description=__doc__)
    parser.add_argument("name", metavar="NAME", help="sit, stand or crouch")
    options.add_steering_options(parser)
    parser.set_defaults(run=run_posture)


def run_play(args: argparse.Namespace) -> int:
    from nao_gait.animation.files import load, source_of
    from nao_gait.animation.gestures import GESTURES
    from nao_gait.errors import UserError

    if args.animation is None and (args.preview or args.video):
        raise UserError("name the gesture or the file to preview")
    if args.animation is None:
        print("\n".join(f"{name:12}{gesture.description}" for name, gesture in GESTURES.items()))
        return 0
    load(source_of(args.animation))  # a bad file needs no robot
    if args.preview or args.video:
        from nao_gait.tools.preview import preview

        return _conclude(*preview(args))
    if any((args.seed is not None, args.twin, args.calibration, args.preset, args.generator, args.params, args.set)):
        raise UserError("those options are for a simulated robot; add --preview, or leave them out")
    return _on_the_robot(args, lambda nao: nao.play(args.animation, wait=False))


def run_posture(args: argparse.Namespace) -> int:
    from nao_gait.behaviour.postures import posture_of

    posture = posture_of(args.name)
    return _on_the_robot(args, lambda nao: nao.go_to_posture(posture.value, wait=False))


def _on_the_robot(args: argparse.Namespace, begin: Callable[[Nao], Result]) -> int:
    from nao_gait.client import ways
    from nao_gait.client.nao import Visitor
    from nao_gait.client.state import NaoError

    with closing(Visitor(ways.running_robot(args.namespace, args.wait))) as nao:
        result = None
        try:
            (result := begin(nao)).wait()
        except NaoError as error:
            return _conclude(str(error), False)
        except KeyboardInterrupt:
            (nao.stop if result is None else result.cancel)()
            raise
        return _conclude(result.reason if result else repr(result), bool(result))


def _conclude(text: str, success: bool) -> int:
    print(printable(text if success else f"nao-gait: {text}"), file=sys.stdout if success else sys.stderr)
    return 0 if success else 1
