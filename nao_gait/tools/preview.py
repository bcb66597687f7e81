"""An animation on a simulated robot, in a window or into a video."""

from __future__ import annotations

import argparse
from contextlib import ExitStack, closing

from nao_gait.errors import UserError
from nao_gait.robots import with_calibration
from nao_gait.robots.simulated import SimulatedRobot
from nao_gait.runtime.walker_client import WalkerClient
from nao_gait.signals import STILL, Mode
from nao_gait.sim.film import Film
from nao_gait.sim.terrain import terrain
from nao_gait.sim.viewer import has_display
from nao_gait.tools import options

_PAUSE = 0.7  # s of standing, before and after it
_UNHURRIED = 100.0  # times real time


def preview(args: argparse.Namespace) -> tuple[str, bool]:
    """What became of it, and whether it played to its end."""
    if not (view := not args.video and has_display()) and not args.video:
        print("No display is available, so it plays unseen. --video FILE.gif makes a film of it.", flush=True)
    parameters = options.parameters_of(args, {"sim.speed": 1.0 if view else _UNHURRIED, "sim.view": view})
    with ExitStack() as stack:
        robot = stack.enter_context(closing(SimulatedRobot(parameters)))
        client, simulation = stack.enter_context(closing(WalkerClient(with_calibration(robot)))), robot.simulation

        def stand(*passing: Mode) -> None:
            end = simulation.time + _PAUSE
            while simulation.time < end or client.mode in passing:
                client.cycle(STILL)

        client.get_up()
        stand(Mode.WAKING, Mode.GETTING_UP)
        supervisor = client.walker.supervisor
        try:
            ready = supervisor.checking(args.animation)()
        except UserError as error:
            return str(error), False
        if args.video:
            options.prepare_output(args.video)
            film = Film(args.video, simulation, terrain(parameters.sim), ready.animation.seconds)
            robot.on_step = stack.enter_context(closing(film)).follow
        stand()
        performance = supervisor.play(ready)
        while client.walker.is_performing:
            client.cycle(STILL)
        stand(Mode.STOPPING, Mode.FALLING)
        played = performance.ending == "arrived" and not simulation.fell
        outcome = "stayed upright" if played else "FELL" if simulation.fell else "DID NOT FINISH"
        return f"{performance.reason}. The simulated robot {outcome}." + f" Video: {args.video}" * bool(
            args.video
        ), played
