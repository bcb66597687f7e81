"""Liu 2015, chapters 3 and 4: the pattern, the posture strategies, knee energy and arm swing."""

from __future__ import annotations

from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np

from nao_gait.analysis.figures import legend_below, new_figure, plan_figure, save
from nao_gait.analysis.plan import plan_velocities
from nao_gait.model.dimensions import NAO_LEG
from nao_gait.model.joints import KNEE, LEG_PITCH_MOTOR, VOLTAGE
from nao_gait.papers import Comparison, Section, in_parallel
from nao_gait.parameters import files
from nao_gait.signals import Array, Velocity
from nao_gait.sim.build import Build
from nao_gait.sim.trials import Rig

_SPEEDS = (0.09, 0.19, 0.24)
_PUBLISHED = {"hip": ("0.086", "0.192", "0.237"), "ankle": ("0.078", "0.174", "0.234"), "off": ("fell",) * 3}
_PRESETS = {"liu2015": "the thesis's method", "lola": "our defaults"}
_OPEN_LOOP = ("natural.trim_rate", 0.0)  # the thesis has no speed feedback, and that would meet any figure
# Tables 4.4 and 4.5: speed, then the waist's highest and the foot's lift. The conventional walk stays at 0.318 m.
_ENERGY_WALKS = {0.05: (0.332, 0.020), 0.10: (0.332, 0.020), 0.15: (0.327, 0.024), 0.20: (0.322, 0.024)}
_PUBLISHED_SAVINGS = ("15", "20", "a loss", "a loss")
_ROBOTS = 3


class Walk(NamedTuple):
    fell: bool
    speed: float  # m/s, with the start and the stop
    tilt: Array  # roll and pitch in each cycle
    knee_currents: Array  # A, left and right
    yaw_moments: Array  # N·m on the foot that carries more


def walk(preset: str, speed: float, seconds: float, seed: int | None, *settings: tuple[str, object]) -> Walk:
    parameters = files.load(preset, overrides={"gait.generator": "natural", **dict(settings)})
    build = Build() if seed is None else Build.drawn(seed)
    rig, rows, cycle = Rig(parameters, build).wake(), [], parameters.robot.cycle
    simulation, amperes = rig.simulation, 1.0 / (LEG_PITCH_MOTOR.torque_constant * build.gear_efficiency)
    for index in range(round((seconds + 2.0) / cycle)):
        rig.run(cycle, Velocity(speed * (index * cycle < seconds)))
        loaded = max(simulation.sole_wrenches, key=lambda wrench: wrench[2])
        rows.append((simulation.attitude[:2], simulation.motor_torques[list(KNEE)] * amperes, loaded[5]))
        if simulation.fell:
            break
    return Walk(simulation.fell, rig.travel[0] / seconds, *map(np.array, zip(*rows)))


def run(folder: Path) -> list[Section]:
    pattern = plan_velocities(files.load("liu2015"), [(3.0, Velocity(0.19))])
    save(plan_figure(pattern, "Liu 2015, figures 3.14 to 3.17: the pattern at 0.19 m/s"), folder / "2015_pattern.png")
    return [_strategies(folder), _energy(folder), _arm_swing(folder)]


def _times(values: Array) -> Array:
    return files.load().robot.cycle * np.arange(len(values), dtype=float)


def _speed_and_pitch(result: Walk) -> str:
    pitch = np.abs(result.tilt[:, 1] - result.tilt[0, 1]).max()
    return "fell" if result.fell else f"{result.speed:.3f}, pitch within {pitch:.2f} rad"


def _strategies(folder: Path) -> Section:
    cases = {(s, v): (v, 15.0, None, ("posture.strategy", s)) for s in _PUBLISHED for v in _SPEEDS}
    open_loop = in_parallel(walk, [(preset, *case, _OPEN_LOOP) for preset in _PRESETS for case in cases.values()])
    with_feedback, rows = in_parallel(walk, [("lola", *case) for case in cases.values()]), []
    figure, axes = new_figure("Liu 2015, figures 3.21 and 4.6 to 4.12: torso pitch", 3, 3, sharex=True)
    for ((strategy, speed), case), panel in zip(cases.items(), axes):
        walks = [open_loop[(preset, *case, _OPEN_LOOP)] for preset in _PRESETS]
        (papers, ours), fed_back = map(_speed_and_pitch, walks), with_feedback[("lola", *case)]
        ours += "; with speed feedback " + ("fell" if fed_back.fell else f"{fed_back.speed:.3f}")
        rows.append(Comparison(f"{strategy}, {speed} m/s", _PUBLISHED[strategy][_SPEEDS.index(speed)], papers, ours))
        for result, label in zip(walks, _PRESETS.values()):
            panel.plot(_times(result.tilt), result.tilt[:, 1] - result.tilt[0, 1], linewidth=0.8, label=label)
        panel.set(
            title=f"strategy {strategy}, {speed} m/s", ylabel="rad", xlabel="time (s)" if strategy == "off" else ""
        )
    legend_below(figure)
    save(figure, folder / "2015_strategies.png")
    remark = (
        "The thesis's robot fell without posture control. Ours pitches further then, but stays up: its floor is"
        " flat, and its gears and servos damp the swing. The thesis's distances come from the legs' kinematics. Ours"
        " are true, and without our speed feedback they exceed the plan, as the soft servos overshoot at the step rate."
    )
    return Section("Mean speed over 15 s, in m/s", rows, remark)


def _energy(folder: Path) -> Section:
    def settings(waist: float, lift: float, bob: float) -> tuple[tuple[str, object], ...]:
        shape = {"lift": lift, "lift_per_forward": 0.0, "bob": bob, "crouch_per_speed": 0.0, "min_knee_bend": 0.11}
        stance = (("gait.hip_height", waist - NAO_LEG.hip_down), ("gait.lean", 0.0))
        return (*stance, *((f"natural.{name}", value) for name, value in shape.items()))

    gaits = {
        "stretched": {speed: settings(*values, 0.001) for speed, values in _ENERGY_WALKS.items()},
        "bent": {speed: settings(0.318, 0.020, 0.0) for speed in _ENERGY_WALKS},
    }
    cases = {
        (preset, gait, speed, seed): (preset, speed, 20.0, seed, *gaits[gait][speed])
        for preset, gait, speed, seed in product(_PRESETS, gaits, _ENERGY_WALKS, range(_ROBOTS))
    }
    done, cycle = in_parallel(walk, cases.values()), files.load().robot.cycle
    figure, (currents, energies) = new_figure("Liu 2015, figures 4.13 to 4.15: the knees' effort", 1, 2)
    joules = {}
    for preset, gait in product(_PRESETS, gaits):
        for speed in _ENERGY_WALKS:
            walks = [done[cases[preset, gait, speed, seed]] for seed in range(_ROBOTS)]
            # Equations 4.16 and 4.17.
            joules[preset, gait, speed] = np.mean(
                [np.nan if w.fell else VOLTAGE * np.abs(w.knee_currents).sum() * cycle for w in walks]
            )
        curve = [joules[preset, gait, speed] for speed in _ENERGY_WALKS]
        energies.plot(list(_ENERGY_WALKS), curve, "o-", label=f"{gait}, {_PRESETS[preset]}")
    for gait in gaits:
        shown = np.abs(done[cases["liu2015", gait, 0.10, 0]].knee_currents[400:600, 0])
        currents.plot(_times(shown), shown, linewidth=0.9, label=f"{gait}, {_PRESETS['liu2015']}")
    currents.set(xlabel="time (s)", ylabel="current (A)", title="left knee at 0.10 m/s")
    energies.set(xlabel="speed (m/s)", ylabel="energy of one walk (J)", ylim=(0, 1.05 * energies.get_ylim()[1]))
    energies.set_title("both knees; a gap is a fall")
    legend_below(figure, 2)
    save(figure, folder / "2015_energy.png")

    def saving(preset: str, speed: float) -> str:
        stretched, bent = joules[preset, "stretched", speed], joules[preset, "bent", speed]
        if np.isnan(stretched + bent):
            return "fell"
        return f"{100 * (1 - stretched / bent):.0f} ({stretched:.0f} J against {bent:.0f} J)"

    rows = [
        Comparison(f"{speed:.2f} m/s", published, *(saving(preset, speed) for preset in _PRESETS))
        for speed, published in zip(_ENERGY_WALKS, _PUBLISHED_SAVINGS)
    ]
    remark = (
        f"The mean of {_ROBOTS} robots, with the thesis's heights and lifts in both columns. Current is motor"
        " torque over the torque constant. The saving shrinks with speed, as the waist sinks and the lift grows, but"
        " need not turn into a loss: our bent-knee walk is this generator at a level 0.318 m, where the thesis used"
        " another gait."
    )
    return Section("Knee energy saved against a bent-knee walk, in %", rows, remark)


def _arm_swing(folder: Path) -> Section:
    speeds = (0.11, 0.157, 0.194)
    arms = {"still": (("arms.swing", False),), "swinging": (("arms.swing", True), ("arms.gain", 1.0))}
    done = in_parallel(
        walk, [(p, v, 8.0, None, *settings) for p, v, settings in product(_PRESETS, speeds, arms.values())]
    )
    figure, axes = new_figure("Liu 2015, section 4.4: yaw moment on the support foot", 1, 3, sharey=True)
    rows = []
    for speed, panel in zip(speeds, axes):
        sizes: dict[str, list[str]] = {preset: [] for preset in _PRESETS}
        for preset, (name, settings) in product(_PRESETS, arms.items()):
            result = done[(preset, speed, 8.0, None, *settings)]
            steady = result.yaw_moments[250:650]
            sizes[preset].append("fell" if result.fell else f"{np.sqrt(np.mean(steady**2)):.3f}")
            if preset == "liu2015":
                panel.plot(_times(steady[:100]), steady[:100], label=f"arms {name}")
        panel.set(title=f"{speed} m/s, the thesis's method", xlabel="time (s)", ylabel="N·m")
        what, published = f"{speed} m/s: arms still, swinging", "not measured; unstable with swing"
        rows.append(Comparison(what, published, *map(", ".join, sizes.values())))
    legend_below(figure)
    save(figure, folder / "2015_arm_swing.png")
    remark = (
        "The swing is equation 4.20's. The arms lag their commands as the legs do, and the equation leaves out the"
        " landings and the sideways rocking, so only a part of the moment can cancel."
    )
    return Section("Yaw moment, N·m rms", rows, remark)
