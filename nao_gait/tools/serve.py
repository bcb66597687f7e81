"""`nao-gait serve`: a virtual robot in real time, on which to practise the commands for a physical one."""

from __future__ import annotations

import argparse
import gc
import re
import signal
import threading
from contextlib import ExitStack, closing, suppress
from importlib.util import find_spec
from typing import TYPE_CHECKING

from nao_gait.parameters import Parameters
from nao_gait.ros.base.graph import why_no_ros
from nao_gait.tools import options

if TYPE_CHECKING:
    from nao_gait.virtual.lola import LolaServer
    from nao_gait.virtual.naoqi import NaoqiServer


def register(add_parser: options.AddParser) -> None:
    parser = add_parser("serve", help="run a virtual robot that speaks LoLA or NAOqi", description=__doc__)
    parser.add_argument("robot", choices=("lola", "naoqi", "gazebo"), help="gazebo is a LoLA robot in Gazebo")
    options.add_socket_options(parser)
    parser.add_argument("--port", type=int, help="naoqi: the port on 127.0.0.1 (default 9559)")
    parser.add_argument("--model", choices=("v4", "v5", "v6"), help="naoqi: the robot to imitate (default v5)")
    parser.add_argument("--no-consent", action="store_true", help="naoqi: refuse to turn the fall manager off")
    parser.add_argument("--no-life", action="store_true", help="naoqi: boot without Autonomous Life, and so limp")
    parser.add_argument(
        "--driver",
        choices=("remapped", "slow", "bare", "none"),
        default="remapped",
        help="naoqi: a stand-in for naoqi_driver. remapped (default): as the launch file starts it; slow: remapped, but"
        " configured as shipped; bare: as it starts alone; none",
    )
    parser.add_argument(
        "--call-time",
        metavar="SECONDS",
        type=options.positive,
        default=0.001,
        help="naoqi: how long each of that stand-in's blocking calls takes (default 0.001)",
    )
    parser.add_argument("--namespace", default="", help="naoqi: of that stand-in; gazebo: keeps several Gazebos apart")
    parser.add_argument(
        "--until-sigterm",
        action="store_true",
        help="gazebo: outlast a Ctrl-C, so that the nodes can sit the robot down",
    )
    options.add_parameter_options(parser)
    options.add_simulator_options(parser)
    options.add_twin_options(parser, calibration=False)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    parameters = options.parameters_of(args)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    if args.robot == "gazebo":
        if args.until_sigterm:
            signal.signal(signal.SIGINT, lambda *_: None)
        return _serve_gazebo(parameters, args.namespace.strip("/"))
    from nao_gait.sim.odometer import Odometer

    server: LolaServer | NaoqiServer
    with ExitStack() as stack:
        if args.robot == "lola":
            from nao_gait.virtual import lola

            server = stack.enter_context(closing(lola.LolaServer(parameters)))
        else:
            from nao_gait.virtual import naoqi

            url = f"tcp://127.0.0.1:{parameters.naoqi.port or 9559}"
            life = not getattr(args, "no_life", False)
            server = stack.enter_context(closing(naoqi.NaoqiServer(parameters, url, not args.no_consent, life)))
            _start_driver(stack, server, parameters, args)
        print(f"A virtual NAO is at {server.address}. Ctrl-C ends it.", flush=True)
        odometer = Odometer(simulation := server.body.simulation)
        gc.freeze()
        with suppress(KeyboardInterrupt):
            while True:
                was_down = simulation.down
                server.step()
                odometer.follow()
                if simulation.down and not was_down:
                    print("The robot fell. nao-gait get-up brings it back onto its feet.", flush=True)
    print(
        f"The robot {'FELL' if simulation.fell else 'stayed upright'}."
        f" It walked {odometer.walked:.2f} m, and ended {odometer.from_start:.2f} m from its start."
    )
    return 0


def _serve_gazebo(parameters: Parameters, namespace: str) -> int:
    from nao_gait.virtual.gazebo.server import running_gazebo

    signal.signal(signal.SIGHUP, signal.default_int_handler)
    with suppress(KeyboardInterrupt), running_gazebo(parameters, re.sub(r"\W", "_", namespace)) as gazebo:
        print(f"A NAO in Gazebo is at {parameters.lola.socket}. Ctrl-C ends it.", flush=True)
        try:
            return 1 if gazebo.wait() else 0
        finally:  # launch passes a Ctrl-C on, and that echo must not cut the clean-up short
            for number in (signal.SIGINT, signal.SIGTERM):
                signal.signal(number, signal.SIG_IGN)
    return 0


def _start_driver(stack: ExitStack, server: NaoqiServer, parameters: Parameters, args: argparse.Namespace) -> None:
    if args.driver == "none" or why_no_ros() or find_spec("naoqi_bridge_msgs") is None:
        print("There is no stand-in for naoqi_driver; the joints can go through ALMotion or the DCM.")
        return
    from nao_gait.runtime.process import NodeProcess
    from nao_gait.runtime.suite import namespace_arguments
    from nao_gait.runtime.virtual_driver import STOCK_CONFIG, VirtualDriver

    process = stack.enter_context(NodeProcess([], parameters, namespace_arguments(args.namespace)))
    bare, config = args.driver == "bare", STOCK_CONFIG if args.driver == "slow" else None
    sensors, ended = bare or parameters.naoqi.sensors == "driver", threading.Event()
    process.add(VirtualDriver(server, bare, sensors, args.call_time, config, context=process.context))

    def receive() -> None:
        while not ended.is_set():
            process.spin(0.05)

    thread = threading.Thread(target=receive, name="virtual driver's DDS")
    thread.start()
    stack.callback(thread.join)
    stack.callback(ended.set)
