"""`nao-gait sim`: a scenario on a simulated robot."""

from __future__ import annotations

import argparse
import gc
import logging
import math
import os
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from nao_gait.errors import UserError
from nao_gait.robots import Robot, with_calibration
from nao_gait.ros.base.graph import external_stages, why_no_ros
from nao_gait.runtime.walker_client import WalkerClient
from nao_gait.sim.odometer import Odometer
from nao_gait.sim.scenario import SCENARIOS, Client, Scenario, read_scenario, run_scenario, summary
from nao_gait.sim.terrain import terrain
from nao_gait.tools import options


def register(add_parser: options.AddParser) -> None:
    parser = add_parser("sim", help="watch a simulated NAO wake, walk, turn and rest", description=__doc__)
    parser.add_argument("--seconds", type=options.positive, default=math.inf, help="cut the run short")
    parser.add_argument(
        "--scenario", default="tour", help=f"{', '.join(SCENARIOS)}, or a CSV file (default tour, 20 s)"
    )
    parser.add_argument(
        "--video", metavar="FILE", type=Path, nargs="?", const=True, help="a .gif or .mp4 (default: run.gif in --out)"
    )
    options.add_record_option(parser)
    parser.add_argument(
        "--out", metavar="DIR", type=Path, default=Path("sim_run"), help="gets summary.json, and any fall"
    )
    options.add_parameter_options(parser)
    options.add_simulator_options(parser)
    options.add_twin_options(parser)
    parser.add_argument("--no-ros", action="store_true", help="run Walker instead of the nodes")
    options.add_layout_option(parser, "one")
    parser.add_argument(
        "--namespace",
        default=f"nao_sim_{os.getpid()}",
        help="by default one of its own, so that the tour's commands cannot reach another robot",
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from nao_gait.robots.simulated import SimulatedRobot
    from nao_gait.sim.film import Film

    scenario = _scenario(args.scenario)
    own = {"sim.speed": 1.0 if args.view else 100.0, "record.fall_folder": str(args.out), **scenario.settings}
    parameters, video = options.parameters_of(args, own), args.out / "run.gif" if args.video is True else args.video
    output = args.out / "summary.json"
    options.prepare_output(output)
    without_ros = "--no-ros was given" if args.no_ros else why_no_ros()
    if (external := external_stages(parameters)) and without_ros:
        raise UserError(f"an external stage needs the ROS nodes, but {without_ros}")
    if without_ros:
        print(f"Running without ROS, through Walker: {without_ros}.")
    else:
        print(f"Running the ROS 2 nodes in the namespace /{args.namespace.strip('/')}.", flush=True)

    if external:
        remapping = f"--ros-args -r __ns:=/{args.namespace.strip('/')}"
        print(f"Waiting up to a minute for your {' and '.join(external)}. Start it with {remapping}", flush=True)
    robot = SimulatedRobot(parameters)
    calibrated = with_calibration(robot)
    odometer = Odometer(robot.simulation)
    followers = [odometer.follow]

    def follow() -> None:
        for follower in followers:
            follower()

    robot.on_step = follow
    with closing(robot), ExitStack() as stack:
        if video:
            options.prepare_output(video)
            seconds = min(args.seconds, sum(leg.seconds for leg in scenario.legs))
            film = Film(video, robot.simulation, terrain(parameters.sim), seconds)
            followers.append(stack.enter_context(closing(film)).follow)
        client = stack.enter_context(_client(calibrated, args, bool(without_ros)))
        gc.freeze()  # as the nodes do, or a full collection would show as latency
        stack.callback(gc.unfreeze)
        cut_short = run_scenario(scenario, client, robot.simulation, args.seconds, lambda line: print(line, flush=True))
        result = summary(client, robot.simulation)
    result |= {
        "cut_short": cut_short,
        "ros": not without_ros,
        "seed": parameters.sim.seed,
        "build": parameters.sim.build,
    }
    rose = result["fell"] or parameters.sim.start not in ("crouched", "slumped")
    if result["down"]:
        outcome = "FELL" if result["fell"] else "is STILL DOWN"
    else:
        outcome = "DID NOT FINISH" if cut_short else "got up" if rose else "stayed upright"
    outcome += f" ({cut_short})" * bool(cut_short)
    print(
        f"The robot {outcome}. It walked {odometer.walked:.2f} m"
        f" in {result['seconds']:.1f} s, ended {odometer.from_start:.2f} m from its start,"
        f" and is now {result['final_mode']}."
    )
    options.write_json(output, result)
    print(f"Summary: {output}" + f"\nVideo: {video}" * bool(video))
    return 1 if result["down"] or cut_short else 0


def _scenario(name: str) -> Scenario:
    if name not in SCENARIOS and not Path(name).exists():
        raise UserError(f"{name} is no file, nor one of the scenarios {', '.join(SCENARIOS)}")
    return SCENARIOS.get(name) or read_scenario(Path(name))


@contextmanager
def _client(robot: Robot, args: argparse.Namespace, without_ros: bool) -> Iterator[Client]:
    if without_ros:
        logging.basicConfig(level=logging.INFO, format="%(message)s")
        with closing(WalkerClient(robot)) as client:
            yield client
        return
    from nao_gait.runtime.node_client import NodeClient
    from nao_gait.runtime.suite import running_suite

    with running_suite(robot.parameters, args.processes, args.namespace, robot) as (process, _):
        yield NodeClient(process)
