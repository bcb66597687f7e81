"""The parts of `nao-gait bench`: which figures each has, on which robots, and how their runs are summed up."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from nao_gait.benchmarks import timed_figures
from nao_gait.benchmarks.catalogue import (
    FAULTS,
    FIGURES,
    GET_UPS,
    HALTS,
    LEG_GESTURES,
    PUSHES,
    SCORECARD,
    SQUARE_TITLES,
    UPSETS,
    fault_name,
)
from nao_gait.benchmarks.figure import Cell, Figure, Statistic, Variant, rms
from nao_gait.benchmarks.timed_tasks import BUSY_WALK, GET_UP, ON_THE_ATOM, WALK
from nao_gait.benchmarks.trials.arms import MOTIONS
from nao_gait.benchmarks.trials.reflexes import REFLEX_TRIALS
from nao_gait.errors import UserError
from nao_gait.parameters import Parameters
from nao_gait.ros.base.graph import AUTO, why_no_ros
from nao_gait.signals import Array

Cells = Mapping[str, Cell | Mapping[str, Cell]]  # by row, and by column if there are several; these are the JSON's keys

_SPRINTS = "sprints_over_tiles_percent"
_MEANS = ("joystick_followed", _SPRINTS, "landing_n", "cost_of_transport", "swing_error_mm")  # the rest are the worst
_RUNS_PER_SEED = {_SPRINTS: 10, "crosses_16_deg": 2}  # a yes or no tells less than a number


@dataclass(frozen=True)
class Bench:
    parameters: Parameters
    first_seed: int = 0
    runs: int = 0  # for each cell, in place of the part's own number
    build: str = ""  # in place of the part's own
    text: str = ""  # picks figures or reflexes
    seconds: float = 60.0  # of a walk for deadlines
    label: str = ""  # tells its variants from those of another bench

    @property
    def builds(self) -> tuple[str, ...]:
        return (self.build,) if self.build else ("nominal", "worn")

    def cell(
        self,
        figure: Figure | str,
        runs: int,
        statistic: Statistic = np.mean,
        build: str = "drawn",
        change: tuple[str, Mapping[str, object]] = ("", {}),
    ) -> Cell:
        """A `change` is a name, and values for parameters."""
        figure, build = FIGURES[figure] if isinstance(figure, str) else figure, self.build or build
        seeds = range(self.first_seed, self.first_seed + (self.runs or runs) * _RUNS_PER_SEED.get(figure.name, 1))
        parameters = self.parameters.updated({"sim.seed": seeds[-1], "sim.build": build, **change[1]})
        return Cell(
            Variant.of(" ".join(filter(None, (self.label, build, change[0]))), parameters), figure, seeds, statistic
        )

    def on_each_build(self, figure: str, runs: int, statistic: Statistic = np.mean) -> dict[str, Cell]:
        return {build: self.cell(figure, runs, statistic, build) for build in self.builds}


def flat(cells: Cells) -> list[Cell]:
    return [cell for row in cells.values() for cell in (row.values() if isinstance(row, Mapping) else [row])]


def scorecard(bench: Bench) -> dict[str, dict[str, Cell]]:
    if not (names := [name for name in SCORECARD if bench.text in name]):
        raise UserError(f"no figure's name holds {bench.text!r}; they are {', '.join(SCORECARD)}")
    return {
        name: bench.on_each_build(name, 4, np.mean if name in _MEANS else max if "error" in name else min)
        for name in names
    }


def joystick(bench: Bench) -> dict[str, Cell]:
    return {
        "joystick_runs": bench.cell("joystick_falls", 20, len),
        "joystick_falls": bench.cell("joystick_falls", 20, sum),
        "joystick_mean_followed": bench.cell("joystick_followed", 20),
        "joystick_recovery_steps": bench.cell("joystick_recovery_steps", 20, sum),
    }


def full_stick(bench: Bench) -> dict[str, Cell]:
    falls = bench.cell("full_stick_falls", 20, sum)
    return {"full_stick_runs": falls._replace(statistic=len), "full_stick_falls": falls}


def alarms(bench: Bench) -> dict[str, Cell]:
    return {
        "full_stick_runs": bench.cell("falls_on_mixed_floors", 20, len),
        "full_stick_falls": bench.cell("falls_on_mixed_floors", 20, sum),
        "runs_with_a_false_alarm": bench.cell("false_alarm", 20, sum),
    }


def _in_four(crossed: Array) -> float:
    return 4.0 * float(np.mean(crossed))


def reflexes(bench: Bench) -> dict[str, dict[str, Cell]]:
    if not (chosen := {name: reflex for name, reflex in REFLEX_TRIALS.items() if bench.text in name}):
        raise UserError(f"no reflex's name holds {bench.text!r}; they are {', '.join(REFLEX_TRIALS)}")
    rows: dict[str, dict[str, Cell]] = {}
    for name, reflex in chosen.items():
        changes = {"": (f"with {name}", reflex.on), " off": (f"without {name}", reflex.off)}
        for trial in reflex.trials:
            figure, statistic = (trial, np.mean) if trial in FIGURES else ("crosses_16_deg", _in_four)
            rows[f"{name}: {trial}"] = {
                build + off: bench.cell(figure, 2, statistic, build, change)
                for build in bench.builds
                for off, change in changes.items()
            }
    return rows


def stand(bench: Bench) -> dict[str, dict[str, Cell]]:
    worst = {"hottest_leg_motor_w": max, "first_step_s": max} | {f"push_{name}_n_s": min for name in PUSHES}
    changes = {"": ("cool", {"stand.cool": True}), " bent": ("bent", {"stand.cool": False})}
    return {
        name: {
            build + bent: bench.cell(name, 4, statistic, build, change)
            for bent, change in changes.items()
            for build in bench.builds
        }
        for name, statistic in worst.items()
    }


def heat(bench: Bench) -> dict[str, dict[str, Cell]]:
    bent = ("bent", {"stand.cool": False})
    return {
        "minutes_standing": bench.on_each_build("minutes_standing", 1),
        "minutes_standing_bent": {b: bench.cell("minutes_standing", 1, np.mean, b, bent) for b in bench.builds},
        **{name: bench.on_each_build(name, 1) for name in ("minutes_at_0.2_m_s", "minutes_at_top_speed")},
        **lesson(bench),
    }


def lesson(bench: Bench) -> dict[str, dict[str, Cell]]:
    return {"minutes_of_a_lesson": bench.on_each_build("minutes_of_a_lesson", 1, min)}


def calm(bench: Bench) -> dict[str, dict[str, Cell]]:
    changes = {"": ("", {}), " brisk": ("brisk", {"calm.share": 0.0})}
    names = "heat_at_0.1_m_s_w", "heat_at_0.2_m_s_w", "landing_n", *(f"push_walk_{name}_n_s" for name in PUSHES)
    return {
        name: {
            build + brisk: bench.cell(name, 4, np.mean, build, change)
            for brisk, change in changes.items()
            for build in bench.builds
        }
        for name in names
    }


def arms(bench: Bench) -> dict[str, dict[str, Cell]]:
    return {f"{name}_m_s": bench.on_each_build(f"{name}_m_s", 10, min) for name in MOTIONS}


def falls(bench: Bench) -> dict[str, dict[str, Cell]]:
    return {
        "head_mean_n": bench.on_each_build("head_mean_n", 5),
        "head_worst_n": bench.on_each_build("head_worst_n", 5, max),
    }


def _of_a_get_up(bench: Bench, start: str, figure: str, statistic: Statistic) -> Cell:
    """There are more ways to be knocked over than to lie."""
    cell = bench.cell(figure, 20, statistic)
    rounds = range(cell.seeds.start, cell.seeds.start + 5 * len(cell.seeds))
    return cell._replace(seeds=rounds) if start == "knocked_over" else cell


def get_ups(bench: Bench) -> dict[str, dict[str, Cell]]:
    columns: dict[str, tuple[str, Statistic]] = {
        "runs": ("", len), "got_up": ("", sum), "median_s": ("_s", np.median), "head_n": ("_head_n", np.median),
        "worst_head_n": ("_head_n", max),
    }  # fmt: skip
    return {
        start: {head: _of_a_get_up(bench, start, f"get_up_{start}{end}", how) for head, (end, how) in columns.items()}
        for start in GET_UPS
    }


def lost_in_a_fall(bench: Bench) -> dict[str, Cell]:
    return {
        "position_error_rms_m": _of_a_get_up(bench, "knocked_over", "fall_position_error_m", rms),
        "heading_error_rms_deg": _of_a_get_up(bench, "knocked_over", "fall_heading_error_deg", rms),
        "heading_error_worst_deg": _of_a_get_up(bench, "knocked_over", "fall_heading_error_deg", max),
    }


def get_up(bench: Bench) -> Cells:
    return {**get_ups(bench), **lost_in_a_fall(bench)}


def halts(bench: Bench) -> dict[str, dict[str, Cell]]:
    return {
        f"falls_in_a_halt_from_{min(speed, bench.parameters.limits.forward):g}_m_s": {
            kind: bench.cell(f"falls_in_a_{kind}_halt_from_{name}", 20, sum) for kind in ("guarded", "frozen")
        }
        for name, speed in HALTS.items()
    }


def ssh(bench: Bench) -> dict[str, Cell]:
    return {name: bench.cell(name, 100, sum) for name in ("troubled_over_ssh", "toppled_by_a_pulled_cable")}


def quiet(bench: Bench) -> dict[str, Cell]:
    cells = {state: bench.cell(f"recovery_steps_{state}", 2, sum, "worn") for state in ("standing", "walking")}
    return {
        f"recovery_steps_{state}_{bench.build or 'worn'}_{seed}": cell._replace(seeds=range(seed, seed + 1))
        for state, cell in cells.items()
        for seed in cell.seeds
    }


def _within_5_deg(errors: Array) -> int:
    return int((errors < 5.0).sum())


COUNTS = (len, sum, _within_5_deg)  # the statistics that give whole numbers


def odometry(bench: Bench) -> dict[str, Cell]:
    cells = {"falls": bench.cell("square_falls", 20, sum)} | {name: bench.cell(name, 20, max) for name in SQUARE_TITLES}
    for size in ("small", "large"):
        heading = cells[f"{size}_square_heading_deg"]
        cells[f"{size}_square_heading_rms_deg"] = heading._replace(statistic=rms)
        cells[f"{size}_square_robots_within_5_deg"] = heading._replace(statistic=_within_5_deg)
    return cells


def forward_scale(bench: Bench) -> dict[str, Cell]:
    return {"odometry_forward_scale": bench.cell("odometry_forward_scale", 40)}


def animations(bench: Bench) -> dict[str, dict[str, Cell]]:
    return {name: {upset: bench.cell(f"falls_in_{name}_{upset}", 20, sum) for upset in UPSETS} for name in LEG_GESTURES}


def postures(bench: Bench) -> dict[str, dict[str, Cell]]:
    columns: dict[str, tuple[str, Statistic]] = {
        "sat": ("", sum),
        "seconds": ("_s", np.mean),
        "head_n": ("_head_n", max),
    }
    return {
        start: {head: bench.cell(f"sat_from_the_{start}{end}", 40, how) for head, (end, how) in columns.items()}
        for start in ("stand", "floor")
    }


def faults(bench: Bench) -> dict[str, dict[str, Cell]]:
    columns: dict[str, tuple[str, Statistic]] = {
        "robots": ("fell", len), "fell": ("fell", sum), "named": ("named", sum), "stopped": ("stopped", sum),
        "speed_error": ("speed_error", max),
    }  # fmt: skip
    return {
        ": ".join(case): {
            head: bench.cell(fault_name(*case, outcome), 12, statistic)
            for head, (outcome, statistic) in columns.items()
        }
        for case in FAULTS
    }


def _one_robot(bench: Bench, figure: Figure) -> Cell:
    """A time is the median of its runs, which a stall of the computer leaves alone."""
    return bench.cell(figure, 1, np.median, bench.parameters.sim.build)


def compute(bench: Bench) -> dict[str, Cell]:
    figures = timed_figures.stages() + ([] if why_no_ros() else timed_figures.latencies())
    return {figure.name: _one_robot(bench, figure) for figure in figures}


def endurance(bench: Bench) -> dict[str, Cell]:
    return {figure.name: _one_robot(bench, figure) for figure in timed_figures.endurance()}


def deadlines(bench: Bench) -> dict[str, dict[str, Cell]]:
    walks = {AUTO: (AUTO, 1.0, WALK), "separate": ("separate", 1.0, WALK), "auto_slowed": (AUTO, ON_THE_ATOM, WALK)}
    walks |= {f"auto_slowed_{task}": (AUTO, ON_THE_ATOM, task) for task in (BUSY_WALK, GET_UP)}
    return {
        walk: {
            name: _one_robot(bench, figure)
            for name, figure in timed_figures.punctuality(layout, bench.seconds, slowdown, task).items()
        }
        for walk, (layout, slowdown, task) in walks.items()
    }


def failures(bench: Bench) -> dict[str, dict[str, Cell]]:
    return {
        f"without_{victim}": {
            name: bench.cell(figure, 5, sum, bench.parameters.sim.build) for name, figure in row.items()
        }
        for victim, row in timed_figures.failures().items()
    }


PARTS: dict[str, Callable[[Bench], Cells]] = {
    part.__name__.replace("_", "-"): part
    for part in (
        scorecard, joystick, compute, odometry, forward_scale, full_stick, reflexes, stand, heat, arms, falls, get_up,
        quiet, halts, ssh, faults, alarms, deadlines, failures, endurance, lesson, calm, animations, postures,
    )
} | {"spread": odometry}  # fmt: skip
