"""Hugel and Jouandeau 2012: the drawn walks, and the speeds."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from nao_gait.analysis.figures import SIDE_COLOURS, legend_below, new_figure, save
from nao_gait.estimation.body_in_odom import outline
from nao_gait.gait.lip import patterns
from nao_gait.gait.lip.generator import LipGenerator, Phase
from nao_gait.gait.stance import Stance
from nao_gait.papers import Comparison, Row, Section, in_parallel
from nao_gait.parameters import Parameters, files
from nao_gait.planar import Pose
from nao_gait.signals import Estimate, Footstep, Velocity
from nao_gait.sim.build import Build
from nao_gait.vectors import Vector2

_DT = 0.001  # s
_REQUESTS = {"forward, m/s": Velocity(0.22), "turning, rad/s": Velocity(yaw=1.0)}


class Trace(NamedTuple):
    path: list[Vector2]  # of the centre of mass
    supports: list[tuple[int, Pose]]  # the side and sole of each step's desired ZMP
    zmps: list[Vector2]  # each step's real one


def trace(parameters: Parameters, steps: Sequence[Footstep]) -> Trace:
    generator, waiting, result = LipGenerator(parameters, Stance(parameters.gait)), deque(steps), Trace([], [], [])
    blind = Estimate.at_rest(_DT)
    while generator.step(blind, waiting, parameters) and not generator.standing:
        result.path.append(generator.centre_of_mass)
        if generator.phase is Phase.STEP and len(result.zmps) < len(steps) - len(waiting):
            support = 1 - generator.footsteps[0].side
            result.supports.append((support, generator.track.soles[support]))
            result.zmps.append(generator.zmp)
    return result


def _columns(points: Sequence[Vector2]) -> tuple[list[float], list[float]]:
    return [point.x for point in points], [point.y for point in points]


def _held(preset: str, request: Velocity, feedback: bool) -> str:
    from nao_gait.sim.trials import Rig

    settings = {"gait.generator": "lip"} | ({} if feedback else {"lip.trim_rate": 0.0})
    rig = Rig(files.load(preset, overrides=settings), Build()).wake()
    rig.run(4.0, request)
    made = rig.run(8.0, request)
    rig.run(3.0)
    return "fell" if rig.simulation.fell else f"{made.x if request.x else made.yaw:.3f}"


def run(folder: Path) -> list[Section]:
    p = files.load("hugel2012")
    wide = p.updated({"lip.max_step_turn": math.radians(45.0)})
    walks = {
        "0.4 m forward": trace(p, patterns.translation(0.4, 0.0, p)),
        "40° in one step": trace(p, patterns.rotation(math.radians(40.0), p)),
        "90° in two steps": trace(wide, patterns.rotation(math.radians(90.0), wide)),
    }
    figure, axes = new_figure("Hugel and Jouandeau 2012, figures 3 to 5", 1, 3, width_ratios=(2, 1, 1))
    for (name, walk), panel in zip(walks.items(), axes):
        for side, sole in walk.supports:
            label, corners = ("left foot", "right foot")[side], _columns(outline(side, sole))
            panel.fill(*corners, fill=False, edgecolor=SIDE_COLOURS[side], linestyle=":", label=label)
        curves = (walk.path, [sole.point for _, sole in walk.supports], walk.zmps)
        for points, style, label in zip(curves, ("k-", "g+", "r.-"), ("centre of mass", "desired ZMP", "real ZMP")):
            panel.plot(*_columns(points), style, linewidth=0.9, label=label)
        panel.plot(*_columns(walk.path[:1]), "ko", markersize=4, label="start")
        panel.set(title=name, xlabel="x (m)", ylabel="y (m)", aspect="equal")
    legend_below(figure, 6)
    save(figure, folder / "2012_walks.png")

    forward, turn, _ = walks.values()
    offsets = [(zmp - sole.point) * 1e3 for zmp, (_, sole) in zip(forward.zmps, forward.supports)]
    drawn = [
        Row("0.4 m: steps, without the closing one", "6 by its procedure", str(len(offsets) - 1)),
        Row("0.4 m: first real ZMP, mm ahead of the ankle", "behind it", f"{offsets[0].x:.1f}"),
        Row("0.4 m: last real ZMP, mm ahead of the ankle", "ahead of it", f"{offsets[-1].x:.1f}"),
        Row("0.4 m: furthest of the others, mm", "near the ankles", f"{max(map(abs, offsets[1:-1])):.1f}"),
        Row(
            "40°: first real ZMP, mm from the ankle",
            "drawn only",
            f"{1e3 * abs(turn.zmps[0] - turn.supports[0][1].point):.1f}",
        ),
        Row("90°: steps within the limit of 40°", "2", str(len(patterns.rotation(math.pi / 2, p)) // 2)),
    ]
    ways = (("hugel2012", False), ("lola", False), ("lola", True))
    held = in_parallel(_held, [(preset, request, on) for preset, on in ways for request in _REQUESTS.values()])
    speeds = []
    for name, request in _REQUESTS.items():
        papers, open_loop, ours = (held[preset, request, on] for preset, on in ways)
        ours = f"{open_loop}; with speed feedback {ours}"
        speeds.append(Comparison(name, str(request.x or request.yaw), papers, ours))
    return [
        Section(
            "Planned walks",
            drawn,
            "The paper's 90° in two steps breaks its own limit, so that picture is drawn with 45°.",
        ),
        Section(
            "True speed in physics, asked for the published one",
            speeds,
            "The paper ran without feedback in SimSpark. Our robot has soft servos that lag by 48 ms, so the swing"
            " foot sags and drags. Its values also start at full stride. Our defaults add posture control, ramps and"
            " speed feedback. That feedback would meet any figure, so only the number without it says anything"
            " about the pattern.",
        ),
    ]
