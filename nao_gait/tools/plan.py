"""`nao-gait plan`: draw a gait without physics, and export its joint trajectory."""

from __future__ import annotations

import argparse
import math
from pathlib import Path
from typing import Any

import numpy as np

from nao_gait.analysis.plan import Plan, plan_footsteps, plan_goal, plan_velocities
from nao_gait.errors import UserError
from nao_gait.gait.footstep_file import footsteps_from
from nao_gait.model.joints import JOINT_NAMES
from nao_gait.parameters import Parameters
from nao_gait.planar import Pose
from nao_gait.signals import Velocity
from nao_gait.tools import options

_LONGEST = 300.0  # s
_FARTHEST = 20.0  # m


def register(add_parser: options.AddParser) -> None:
    parser = add_parser("plan", help="draw a gait without physics, and export its joint angles", description=__doc__)
    what = parser.add_mutually_exclusive_group()
    triple: dict[str, Any] = {"nargs": 3, "type": options.finite, "metavar": ("X", "Y", "YAW")}
    what.add_argument("--to", **triple, help="walk to this pose, in m and rad (default 0.4 0 0)")
    what.add_argument("--velocity", **triple, help="walk at this velocity, in m/s and rad/s")
    what.add_argument("--footsteps", metavar="FILE", type=Path, help="take the steps of a CSV file: side, x, y, yaw")
    parser.add_argument("--seconds", type=options.positive, default=3.0, help="of --velocity (default 3)")
    parser.add_argument("--out", metavar="DIR", type=Path, default=Path("plan"), help="gets plan.png and joints.csv")
    options.add_parameter_options(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from nao_gait.analysis.figures import plan_figure, save

    parameters = options.parameters_of(args)
    plan, what = _plan(args, parameters)
    picture, table = args.out / "plan.png", args.out / "joints.csv"
    for path in (picture, table):
        options.prepare_output(path)
    save(plan_figure(plan, f"{parameters.gait.generator}: {what}"), picture)
    header = ",".join(("time", *JOINT_NAMES))
    np.savetxt(table, np.column_stack([plan.time, plan.joints]), "%.6f", ",", header=header, comments="")
    x, y, yaw = (plan.torso[-1] - plan.torso[0])[[0, 1, 5]]
    print(
        f"{len(plan.footprints) - 2} steps in {plan.time[-1]:.2f} s move the torso by {x:.3f} m, {y:.3f} m,"
        f" {yaw:.3f} rad."
    )
    if not plan.reachable.all():
        print(f"In {(plan.reachable == 0).sum()} cycles a sole is out of reach, and the angles are only the nearest.")
    print(f"Picture: {picture}\nJoint angles, in s and rad: {table}")
    return 0


def _plan(args: argparse.Namespace, parameters: Parameters) -> tuple[Plan, str]:
    if args.footsteps:
        with footsteps_from(args.footsteps) as steps:
            return plan_footsteps(parameters, steps), args.footsteps.name
    if args.velocity:
        if args.seconds > _LONGEST:
            raise UserError(f"--seconds may be {_LONGEST:.0f} at most")
        plan = plan_velocities(parameters, [(args.seconds, Velocity(*args.velocity))])
        return plan, "{:g} m/s ahead, {:g} m/s left, {:g} rad/s".format(*args.velocity)
    goal = Pose(*args.to or (0.4, 0.0, 0.0))
    if goal.point.length > _FARTHEST or abs(goal.yaw) > math.tau:
        raise UserError(f"--to takes m and rad: up to {_FARTHEST:.0f} m away, and a yaw within ±2π")
    return plan_goal(parameters, goal), "to {:g} m ahead, {:g} m left, {:g} rad".format(*goal)
