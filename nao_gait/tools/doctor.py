"""`nao-gait doctor`: check a robot before its first walk, without moving it or changing its settings."""

from __future__ import annotations

import argparse
from contextlib import ExitStack, closing

from nao_gait.errors import UserError
from nao_gait.parameters.changes import risks
from nao_gait.problems import Cause, cause_of
from nao_gait.robots import connect
from nao_gait.robots.checkup import Finding, examine, life_findings, link_findings
from nao_gait.robots.control_loop import cycles
from nao_gait.runtime.driver_check import DriverCheck
from nao_gait.tools import options
from nao_gait.walker import Walker

_SECONDS = 3.0


def register(add_parser: options.AddParser) -> None:
    parser = add_parser("doctor", help="check a robot without moving it", description=__doc__)
    options.add_robot_options(parser, ("naoqi", "lola"))
    parser.add_argument("--namespace", default="", help="naoqi: of a running naoqi_driver, whose delay is measured")
    options.add_parameter_options(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    parameters = options.parameters_of(args).updated({"naoqi.sensors": "qi"})
    with ExitStack() as stack:
        check = None
        if parameters.robot.backend == "naoqi":
            check = stack.enter_context(closing(DriverCheck(parameters, getattr(args, "namespace", ""))))
        robot = stack.enter_context(closing(connect(parameters, observe=True)))
        try:
            samples = list(cycles(robot, walker := Walker(parameters), _SECONDS))
            findings = [Finding("ok", "connection", robot.name), *link_findings(robot), *examine(samples, parameters)]
            if cause_of(problem := robot.problem) is Cause.OVERHEATED:
                findings.append(Finding("FAIL", "motor boards", *problem.split(". ", 1)))
            fault = walker.readings.fault if walker.readings else ""
            findings += [Finding("FAIL" if text in fault else "warn", "plausibility", text) for text in walker.warnings]
            findings += [Finding("warn", "parameters", risk) for risk in risks(parameters).values()]
            findings += [*life_findings(robot), check.finding()] if check else []
        except UserError as error:
            findings = [Finding("FAIL", "connection", *str(error).split(". ", 1))]
    for level, subject, text, advice in findings:
        print(f"{level:5}{subject}: {text}" + (f"\n     -> {advice}" if advice else ""))
    failed = any(finding.level == "FAIL" for finding in findings)
    print("Do not walk yet." if failed else "Ready for a first walk.")
    return int(failed)
