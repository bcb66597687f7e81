"""`nao-gait up`: start the nodes and wait for `wake`."""

from __future__ import annotations

import argparse

from nao_gait.errors import UserError
from nao_gait.ros.base.graph import AUTO
from nao_gait.tools import options

_STEERING = {
    "wake": "stand up",
    "drive": "walk and look about with the keyboard",
    "walk-to 0.5 0 0": "walk half a metre ahead",
    "status": "tell the mode and the warnings",
    "stop": "come to a stand",
    "rest": "crouch and release the motors",
}


def register(add_parser: options.AddParser) -> None:
    parser = add_parser("up", help="start the nodes and wait for wake and cmd_vel", description=__doc__)
    options.add_robot_options(parser, ("sim", "naoqi", "lola", "gazebo"))
    options.add_twin_options(parser)
    options.add_parameter_options(parser)
    options.add_record_option(parser)
    options.add_simulator_options(parser)
    options.add_layout_option(parser, AUTO)
    parser.add_argument("--namespace", default="", help="of all nodes and topics")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    parameters = options.parameters_of(args)
    if args.twin and not parameters.simulated:
        raise UserError("--twin is for a simulator; a robot takes the file from tune --twin, with --params")
    options.require_ros("up")
    from nao_gait.runtime.suite import running_suite

    with running_suite(parameters, args.processes, args.namespace) as (process, _):
        option = f" --namespace {name}" if (name := args.namespace.strip("/")) else ""
        print("Starting the nodes. Ctrl-C sits the robot down. Steer it from another terminal:")
        for command, purpose in _STEERING.items():
            print(f"  nao-gait {command + option:{16 + len(option)}} {purpose}", flush=True)
        process.run()
    return 0
