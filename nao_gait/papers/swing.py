"""Liu 2015, chapters 5 and 6: the torque-driven leg."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache
from pathlib import Path

import numpy as np
from scipy.integrate import solve_ivp
from scipy.interpolate import CubicSpline

from nao_gait.analysis.figures import new_figure, save
from nao_gait.analysis.plan import plan_velocities
from nao_gait.model.joints import ANKLE_ROLL, HIP_ROLL, LEFT
from nao_gait.papers import Row, Section, in_parallel
from nao_gait.papers.dynamics.impedance import Target, full_law, simple_law
from nao_gait.papers.dynamics.model import LegModel
from nao_gait.papers.dynamics.planar import PlanarLeg
from nao_gait.papers.dynamics.spatial import SpatialLeg
from nao_gait.papers.dynamics.tracking import Gains, Motion, Tracker, slotine_li
from nao_gait.papers.leg_rig import LegRig
from nao_gait.parameters import files
from nao_gait.signals import Array, Velocity

DT = 0.001  # s
_STEPS = {"planar": (-60, 45, -30), "3D": (-18, -30, 30, -45, -20)}  # degrees
# Section 5.4.1.1: amplitude in rad and frequency in Hz. Each joint adds two sines to the joint above.
_SINES = np.array([[(0.8, 0.05), (0.25, 1.0)], [(0.4, 0.03), (0.15, 1.5)], [(0.6, 0.04), (0.1, 2.0)]])
_THESIS_ADAPTATION = np.array([0.5, 0.1, 0.1, 0.3, 0.08, 0.04, 9.0, 15.0, 6.0])
CASES = (("planar", "step", 3.0), ("planar", "sines", 12.0), ("3D", "step", 3.0), ("3D", "gait", 8.0))
LANDING_TARGET = Target(np.array([0.5, 0.5, 0.001]), np.array([20.0, 20.0, 0.04]), np.array([400.0, 400.0, 0.8]))


def _sines(time: float) -> Motion:
    size, rate = _SINES[..., 0], math.tau * _SINES[..., 1]
    terms = size * np.sin(rate * time), size * rate * np.cos(rate * time), -size * rate**2 * np.sin(rate * time)
    return Motion(*(np.cumsum(term.sum(axis=1)) for term in terms))


@cache
def _reference(leg: str, signal: str) -> Callable[[float], Motion]:
    if signal == "sines":
        return _sines
    if signal == "step":
        goal = np.radians(_STEPS[leg])
        return lambda _: Motion(goal, 0.0 * goal, 0.0 * goal)
    # Table 5.2's timing, at a stride that the NAO's legs reach.
    slow = {"natural.step_time": 0.4, "natural.double_support": 0.1, "natural.sway": 0.03, "gait.hip_height": 0.225}
    plan = plan_velocities(files.load("liu2015", [{"gait.slow_steps": False}], slow), [(10.0, Velocity(0.2))])
    spline = CubicSpline(plan.time, plan.joints[:, HIP_ROLL[LEFT] : ANKLE_ROLL[LEFT] + 1])
    return lambda time: Motion(*(spline(time, order) for order in range(3)))


def _usable(leg: str) -> tuple[LegModel, Gains]:
    """Gains that are stable at 1 kHz."""
    if leg == "planar":
        return PlanarLeg(), Gains(0.3 * np.eye(3), 20.0, np.repeat([1e-5, 0.1], [6, 3]))
    return SpatialLeg(), Gains(
        np.diag([0.3, 0.3, 0.3, 0.2, 0.1]), 20.0, np.tile(np.repeat([0.02, 5e-4, 2e-6], [1, 3, 6]), 5)
    )


def tracking_errors(leg: str, signal: str, seconds: float, adaptive: bool) -> Array:
    """In MuJoCo, for each millisecond and joint."""
    (model, gains), wanted = _usable(leg), _reference(leg, signal)
    tracker = Tracker(model, gains if adaptive else Gains(gains.damping, gains.bandwidth), DT)
    rig, errors = LegRig(model, wanted(0.0).position * (signal != "step"), DT), []
    for time in np.arange(0.0, seconds, DT):
        rig.step(tracker.torque(*rig.state, wanted(time)))
        errors.append(rig.state[0] - wanted(time + DT).position)
    return np.array(errors)


def _continuous_step(adaptive: bool) -> tuple[float, float]:
    """With the thesis's own gains and, as there, a stiff solver: the largest torque and the final error."""
    model, wanted = PlanarLeg(), _reference("planar", "step")(0.0)
    gains, torques = Gains(100.0 * np.eye(3), 200.0, _THESIS_ADAPTATION * adaptive), []

    def rates(_: float, state: Array) -> Array:
        q, velocity, estimate = state[:3], state[3:6], state[6:]
        torque, learning = slotine_li(model, gains, estimate, q, velocity, wanted)
        torques.append(np.abs(torque).max())
        return np.concatenate([velocity, np.linalg.solve(model.inertia(q), torque - model.bias(q, velocity)), learning])

    end = solve_ivp(rates, (0.0, 2.5), np.zeros(15), method="BDF", rtol=1e-6, atol=1e-9).y[:3, -1]
    return torques[0], float(np.abs(end - wanted.position).max())


def landing_forces(law: str) -> Array:
    """N in each millisecond, on a sole that sinks at 0.1 m/s and meets the floor 10 mm early."""
    leg, start = PlanarLeg(), np.array([-0.6, 1.2, -0.6])
    top = leg.pose(start)
    rig, forces = LegRig(leg, start, DT, floor=top[1] - 0.01), []
    stiff = Target(LANDING_TARGET.mass, np.array([100.0, 100.0, 0.1]), np.array([8000.0, 8000.0, 10.0]))
    for time in np.arange(0.0, 0.6, DT):
        down = np.array([0.0, -0.1, 0.0])
        wanted = Motion(top + down * min(time, 0.2), down * (time < 0.2), 0.0 * down)
        if law == "6.16":
            torque = full_law(leg, LANDING_TARGET, *rig.state, wanted, np.array([0.0, rig.floor_force, 0.0]))
        else:
            torque = simple_law(leg, LANDING_TARGET if law == "6.17" else stiff, *rig.state, wanted)
        rig.step(torque)
        forces.append(rig.floor_force)
    return np.array(forces)


def run(folder: Path) -> list[Section]:
    done, rows = in_parallel(tracking_errors, [(*case, adaptive) for case in CASES for adaptive in (True, False)]), []
    figure, axes = new_figure("Liu 2015, figures 5.2 to 5.10: the worst joint's tracking error", 2, 2)
    for case, panel in zip(CASES, axes):
        late = []
        for adaptive, label in ((False, "PD"), (True, "adaptive")):
            errors = done[(*case, adaptive)]
            late.append(f"{np.sqrt(np.mean(errors[len(errors) // 2 :] ** 2)):.4f}")
            panel.semilogy(DT * np.arange(len(errors)), np.abs(errors).max(axis=1), linewidth=0.8, label=label)
        panel.set(title="{} leg, {}".format(*case), xlabel="time (s)", ylabel="rad")
        rows.append(Row("{} leg, {}: PD, adaptive (rad rms)".format(*case), "adaptive is better", ", ".join(late)))
    axes[0].legend()
    save(figure, folder / "2015_swing.png")
    for (adaptive,), (torque, error) in in_parallel(_continuous_step, [(False,), (True,)]).items():
        what = f"planar step, the thesis's gains, {'adaptive' if adaptive else 'PD'}"
        rows.append(Row(what, "converges", f"{error:.0e} rad off; {torque:.0f} N·m at first"))
    remark = (
        "The thesis's gains need a control step of microseconds, and a thousand times a NAO's torque, so they are"
        " run only in continuous time. The other rows are from MuJoCo at 1 kHz with gains that are stable there,"
        " over the second half of each run."
    )
    return [Section("Swing-leg tracking", rows, remark), _landing(folder)]


def _landing(folder: Path) -> Section:
    figure, (panel,) = new_figure("Liu 2015, chapter 6: a landing 10 mm early", 1)
    rows = []
    for law, label in (("stiff", "stiff position control"), ("6.16", "equation 6.16"), ("6.17", "equation 6.17")):
        forces = landing_forces(law)
        panel.plot(DT * np.arange(len(forces)), forces, label=label)
        rows.append(Row(f"{label}: peak, final", "not simulated", f"{forces.max():.1f}, {forces[-1]:.1f}"))
    panel.set(xlabel="time (s)", ylabel="floor's force (N)")
    panel.legend()
    save(figure, folder / "2015_impedance.png")
    return Section(
        "Landing force, in N",
        rows,
        "The thesis derives the two laws and stops there. Both should end at 400 N/m × 10 mm.",
    )
