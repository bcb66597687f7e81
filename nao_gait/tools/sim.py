"""`nao-gait sim`: the tour on a simulated robot."""

from __future__ import annotations

import argparse
import math
import os
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from nao_gait.nodes.graph import LAYOUTS, why_no_ros
from nao_gait.robots import Robot
from nao_gait.tools import options
from nao_gait.tools.walker_pilot import WalkerPilot

if TYPE_CHECKING:
    from nao_gait.sim.tour import Pilot


def register(add_parser: options.AddParser) -> None:
    parser = add_parser("sim", help="watch a simulated NAO wake, walk, turn and rest", description=__doc__)
    parser.add_argument("--seconds", type=options.positive, default=math.inf, help="cut the 20 s tour short")
    parser.add_argument("--out", metavar="DIR", type=Path, default=Path("sim_run"), help="gets summary.json")
    options.add_parameter_options(parser)
    options.add_simulator_options(parser)
    parser.add_argument("--no-ros", action="store_true", help="run Walker instead of the nodes")
    parser.add_argument("--processes", choices=LAYOUTS, default="one", help=options.LAYOUT_HELP)
    parser.add_argument(
        "--namespace",
        default=f"nao_sim_{os.getpid()}",
        help="by default one of its own, so that the tour's commands cannot reach another robot",
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from nao_gait.robots.simulated import SimulatedRobot
    from nao_gait.sim.tour import run_tour, summary

    parameters = options.parameters_of(args, {"sim.speed": 1.0 if args.view else 100.0})
    output = args.out / "summary.json"
    options.prepare_output(output)
    without_ros = "--no-ros was given" if args.no_ros else why_no_ros()
    if without_ros:
        print(f"Running without ROS, through Walker: {without_ros}.")
    else:
        print(f"Running the ROS 2 nodes in the namespace /{args.namespace.strip('/')}.", flush=True)

    robot = SimulatedRobot(parameters)
    with closing(robot), _pilot(robot, args, bool(without_ros)) as pilot:
        run_tour(pilot, robot.simulation, args.seconds, lambda line: print(line, flush=True))
        result = summary(pilot, robot.simulation)
    result |= {"ros": not without_ros, "seed": parameters.sim.seed, "build": parameters.sim.build}
    print(
        f"The robot {'FELL' if result['fell'] else 'stayed upright'}. It covered {result['distance_m']:.2f} m"
        f" in {result['seconds']:.1f} s and is now {result['final_mode']}."
    )
    options.write_json(output, result)
    print(f"Summary: {output}")
    return 1 if result["fell"] else 0


@contextmanager
def _pilot(robot: Robot, args: argparse.Namespace, without_ros: bool) -> Iterator[Pilot]:
    if without_ros:
        yield WalkerPilot(robot)
        return
    from nao_gait.nodes.pilot import NodePilot
    from nao_gait.nodes.suite import running_suite

    with running_suite(robot.parameters, args.processes, args.namespace, robot) as (process, _):
        yield NodePilot(process)
