"""Liu 2015, chapter 7: the strategies on the thesis's pendulum; and chapter 2's measures on a planned walk."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np
from scipy.linalg import expm

from nao_gait.analysis.figures import legend_below, new_figure, save
from nao_gait.analysis.plan import plan_velocities
from nao_gait.analysis.stability import Run
from nao_gait.balance.strategies import BangBang
from nao_gait.model.joints import LEFT
from nao_gait.papers import Row, Section
from nao_gait.papers.flywheel import THESIS, THESIS_LQR_WEIGHTS
from nao_gait.parameters import files
from nao_gait.signals import Array, Velocity

Pair = tuple[float, float]

_DT, _SECONDS = 0.001, 1.0
_LOST = 0.6  # m
# Each start's position and velocity, and whether the thesis has it recover.
HIP_STARTS = {(-0.1, 0.7): True, (0.1, -0.6): True, (0.0, -0.55): False, (0.0, 0.8): False}
COMBINED_STARTS = {(0.0, 0.8): True, (0.0, 1.1): False}
PD_STARTS = {(-0.4, 2.3): True, (0.42, -2.3): True, (-0.32, 2.3): False, (0.37, -2.3): False}


def _follow(start: Pair, advance: Callable[[float, float, float], Pair]) -> Array:
    states = [start]
    for time in np.arange(0.0, _SECONDS, _DT):
        states.append(advance(time, *states[-1]))
    return np.array(states)


def open_loop(start: Pair, zmp: float, profile: BangBang) -> Array:
    """Position and velocity in each millisecond. The torque switches at its exact times, as any error grows."""

    def advance(time: float, position: float, velocity: float) -> Pair:
        cuts = sorted({time, time + _DT, *(t for t in profile[1:] if time < t < time + _DT)})
        for begin, end in pairwise(cuts):
            position, velocity = THESIS.propagate(position, velocity, zmp, profile.torque_at(begin), end - begin)
        return position, velocity

    return _follow(start, advance)


def under_pd(start: Pair, kp: float, kd: float) -> Array:
    return _follow(start, lambda _, x, v: THESIS.propagate(x, v, THESIS.pd_zmp(x, v, kp, kd), 0.0, _DT))


def recovers(states: Array) -> bool:
    position, velocity = states[-1]
    return bool(THESIS.sole[0] - 1e-3 < THESIS.capture_point(position, velocity) < THESIS.sole[1] + 1e-3)


def under_lqr(speed: float) -> tuple[Array, Array]:
    """States and inputs, without limits, over 2 s."""
    (a, b), gain = THESIS.state_space(), THESIS.lqr_gain(*THESIS_LQR_WEIGHTS)
    states = np.array([expm((a - b @ gain) * time) @ (0.0, 0.0, speed, 0.0) for time in np.arange(0.0, 2.0, 0.01)])
    return states, -states @ gain.T


def run(folder: Path) -> list[Section]:
    w, no_hips = THESIS.omega, BangBang(0.0, 0.0, 0.0)
    ankle_starts = {(0.0, 0.5): True, (0.0, 0.65): False, (0.05, -0.5): True, (0.0, -0.4): False}
    cases: dict[str, tuple[Pair, dict[Pair, bool], Callable[[Pair], Array]]] = {
        "ankle (7.4)": (
            THESIS.sole,
            ankle_starts,
            lambda s: open_loop(s, THESIS.ankle_zmp(THESIS.capture_point(*s)), no_hips),
        ),
        "PD ankle (7.7)": (THESIS.sole, PD_STARTS, lambda s: under_pd(s, 72.0, 12.0)),
        "hip (7.9)": (
            THESIS.hip_bounds(),
            HIP_STARTS,
            lambda s: open_loop(s, 0.0, THESIS.hip_profile(THESIS.capture_point(*s))),
        ),
        "combined (7.11)": (
            THESIS.combined_bounds(),
            COMBINED_STARTS,
            lambda s: open_loop(s, *THESIS.combined(THESIS.capture_point(*s))),
        ),
    }
    figure, axes = new_figure("Liu 2015, chapter 7: the centre of mass, and each strategy's bounds", 2, 2)
    rows, span = [], np.array([-0.45, 0.45])
    for (name, (bounds, starts, strategy)), panel in zip(cases.items(), axes):
        panel.fill_between(
            span, *(w * (bound - span) for bound in bounds), color="tab:green", alpha=0.15, label="within the bounds"
        )
        for start, published in starts.items():
            states = strategy(start)
            panel.plot(
                *states[np.abs(states[:, 0]) < _LOST].T,
                "o-",
                markevery=[0],
                color="green" if recovers(states) else "red",
                label=("recovers" if recovers(states) else "falls") + ", starting at the dot",
            )
            if starts is not ankle_starts:
                words = ("recovers" if good else "falls" for good in (published, recovers(states)))
                rows.append(Row(f"{name} from {start[0]} m, {start[1]} m/s", *words))
        panel.set(title=name, xlabel="position (m)", ylabel="velocity (m/s)", xlim=span, ylim=(-2.5, 2.5))
    legend_below(figure)
    save(figure, folder / "2015_balance.png")
    limited = replace(THESIS, torque=3.22, speed=6.4)
    for label, model in (("the thesis's 16 N·m", THESIS), ("a NAO's 3.22 N·m and 6.4 rad/s", limited)):
        speeds = "{:.2f}, {:.2f}".format(*(w * bound for bound in model.combined_bounds()))
        rows.append(
            Row(f"combined: fastest start back and ahead with {label}", "drawn only" if model is THESIS else "", speeds)
        )
    remark = (
        "With the ZMP held inside the sole, the printed PD gains lose one start that the thesis counts as stable."
        " With kp = 35.8 the law acts on the capture point alone, and all four recover."
    )
    _draw_measures(folder)
    return [Section("Balance strategies", rows, remark), _lqr(folder)]


def _lqr(folder: Path) -> Section:
    states, inputs = under_lqr(0.9475)
    figure, axes = new_figure("Liu 2015, figures 7.13 and 7.14: the LQR, from 0.9475 m/s", 2, 2, sharex=True)
    curves = {
        "centre of mass (m)": states[:, 0],
        "upper body (rad)": states[:, 1],
        "ZMP (m)": inputs[:, 0],
        "hip torque (N·m)": inputs[:, 1],
    }
    limits, rows = ("", THESIS.angles[1], THESIS.sole[1], THESIS.torque), []
    for (label, values), panel, limit in zip(curves.items(), axes, limits):
        panel.plot(0.01 * np.arange(len(values)), values)
        panel.set(ylabel=label, xlabel="time (s)")
        if limit:
            panel.axhline(limit, color="red", linestyle=":", label="the thesis's limit")
            rows.append(Row(f"largest {label}", f"its limit is {limit:.3g}", f"{np.abs(values).max():.3g}"))
    legend_below(figure)
    save(figure, folder / "2015_lqr.png")
    return Section(
        "LQR",
        rows,
        "It converges as in the thesis, but only by breaking all three limits, so the live controller does not use it.",
    )


def _draw_measures(folder: Path) -> None:
    plan = plan_velocities(files.load(overrides={"gait.generator": "lip"}), [(2.0, Velocity(0.15))])
    walk = Run(plan.time[1], plan.torso, plan.joints)
    on_left = np.where(plan.soles[:, 1 - LEFT, 2:3] > 0.0, walk.fri(LEFT), np.nan)
    figure, axes = new_figure("Liu 2015, chapter 2: the measures on a planned lip walk", 2, sharex=True)
    for axis, panel in enumerate(axes):
        for label, points in (
            ("centre of mass", walk.centre_of_mass),
            ("ZMP of all links", walk.zmp),
            ("CMP", walk.cmp),
        ):
            panel.plot(plan.time, points[:, axis], linewidth=0.9, label=label)
        panel.plot(plan.time, on_left[:, axis], "k.", markersize=2, label="FRI of the left foot")
        panel.set(ylabel="xy"[axis] + " (m)", xlabel="time (s)")
    axes[0].legend(fontsize="small")
    save(figure, folder / "2015_measures.png")
