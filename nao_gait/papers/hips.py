"""Hugel and Jouandeau 2014: the torso's yaw in three walks, and what the approximate methods cost."""

from __future__ import annotations

import math
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from nao_gait.analysis.figures import legend_below, new_figure, save
from nao_gait.analysis.plan import Plan, plan_footsteps
from nao_gait.gait.lip import patterns
from nao_gait.kinematics.inverse import solve_world
from nao_gait.kinematics.spatial import Transform, from_euler
from nao_gait.model.dimensions import SSL_3D_LEG
from nao_gait.model.joints import LEFT, RIGHT
from nao_gait.papers import Row, Section
from nao_gait.papers.approximate_ik import METHODS, foot_error
from nao_gait.parameters import files
from nao_gait.signals import Array

_LEANS = (0, 20)  # degrees
_PUBLISHED_YAW = {0: "0", 20: "about 4"}


def walks() -> dict[str, Plan]:
    """Section 5's, sampled as there."""
    p = files.load(
        "hugel2012",
        overrides={"robot.cycle": 0.02, "lip.turn_step_time": 0.24, "gait.stance_width": 2 * SSL_3D_LEG.hip_out},
    )
    steps = {
        "0.1 m forward": patterns.translation(0.1, 0.0, p),
        "0.1 m sideways": patterns.translation(0.0, 0.1, p),
        "60° turn": patterns.rotation(math.radians(60.0), p),
    }
    return {name: plan_footsteps(p, footsteps) for name, footsteps in steps.items()}


def poses(plan: Plan, lean_deg: float) -> Iterator[tuple[Transform, list[Transform], int]]:
    """The torso, the soles and the support side."""
    for torso, soles in zip(plan.torso.tolist(), plan.soles.tolist()):
        feet = [Transform(tuple(sole[:3]), from_euler(yaw=sole[3])) for sole in soles]
        support = RIGHT if soles[LEFT][2] > soles[RIGHT][2] else LEFT
        yield Transform(tuple(torso[:3]), from_euler(pitch=math.radians(lean_deg))), feet, support


def yaw_and_coupled_angle(plan: Plan, lean_deg: float) -> Array:
    """The paper's phi_R and theta_1 over the walk, in degrees, for its simulation league's legs."""
    solved = [solve_world(torso, feet[0], feet[1], SSL_3D_LEG, None) for torso, feet, _ in poses(plan, lean_deg)]
    return np.degrees([(yaw - legs.torso_yaw, legs.angles[0]) for legs, yaw in zip(solved, plan.soles[:, RIGHT, 3])])


def run(folder: Path) -> list[Section]:
    plans, angles = walks(), []
    figure, axes = new_figure("Hugel and Jouandeau 2014, figures 6 to 8", 2, 3, sharex="col")
    for (name, plan), top, bottom in zip(plans.items(), axes[:3], axes[3:]):
        for lean, style in zip(_LEANS, ("--", "-")):
            curves = yaw_and_coupled_angle(plan, lean)
            for curve, label, colour in zip(curves.T, ("right foot's yaw", "coupled joint"), ("tab:purple", "black")):
                top.plot(plan.time, curve, style, color=colour, label=f"{label}, lean {lean}°")
            turns, (yaw, coupled) = "turn" in name, np.ptp(curves, axis=0)
            case = f"{name}, lean {lean}°"
            angles.append(
                Row(f"{case}: yaw, ° peak to peak", "drawn only" if turns else _PUBLISHED_YAW[lean], f"{yaw:.2f}")
            )
            angles.append(
                Row(f"{case}: coupled joint, ° peak to peak", "drawn only" if turns or lean else "0", f"{coupled:.2f}")
            )
        for values, label in zip(
            (*plan.torso[:, :2].T, *plan.soles[:, :, 2].T),
            ("torso's x", "torso's y", "left foot's z", "right foot's z"),
        ):
            bottom.plot(plan.time, values, label=label)
        top.set(title=name, ylabel="degrees")
        bottom.set(xlabel="time (s)", ylabel="m")
    legend_below(figure)
    save(figure, folder / "2014_yaw.png")
    remark = (
        "The paper gives neither the torso's height nor the foot's lift; ours are 0.30 m and 20 mm, and other"
        " plausible ones move the yaw by a degree or two. Its side step yaws more one way than the other; ours"
        " swings about equally."
    )
    return [Section("Torso yaw and coupled joint", angles, remark), _approximations(plans, folder)]


def _approximations(plans: dict[str, Plan], folder: Path) -> Section:
    figure, axes = new_figure("Error of the swing sole's worst corner, at 20° of lean", 1, 3)
    rows = []
    for method, solve in METHODS.items():
        worst = []
        for (name, plan), panel in zip(plans.items(), axes):
            cases = list(poses(plan, _LEANS[-1]))
            errors = [1e3 * foot_error(solve(*case, SSL_3D_LEG), *case[1:], SSL_3D_LEG) for case in cases]
            worst.append(f"{max(errors):.2f}")
            panel.plot(plan.time, errors, label=method)
            panel.set(title=name, xlabel="time (s)", ylabel="mm")
        rows.append(
            Row(f"{method}: forward, sideways, turn (mm)", "0" if method == "exact" else "not zero", ", ".join(worst))
        )
    legend_below(figure)
    save(figure, folder / "2014_approximations.png")
    remark = (
        "The paper names the three methods without figures, and they are built here from its description of them."
        " The gain of the iteration is our choice. Each error is that of the swing sole, seen from the support sole."
    )
    return Section("Foot error at 20° of lean", rows, remark)
