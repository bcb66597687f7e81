"""The tables of the README, and those of Benchmarks that are measured in simulated time."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from nao_gait.benchmarks import parts
from nao_gait.benchmarks.catalogue import (
    DIRECTIONS,
    GET_UPS,
    PUSHES,
    QUIET_MINUTES,
    SQUARE_TITLES,
)
from nao_gait.benchmarks.figure import Cell
from nao_gait.benchmarks.parts import Bench
from nao_gait.benchmarks.trials.reflexes import REFLEX_TRIALS
from nao_gait.manual.registry import BUILDS, bench, command, figure_title, table
from nao_gait.manual.table import Entry, Table, gain, joined, mean, rate, unless_equal, value
from nao_gait.parameters import files

_SPEEDS = [f"{name}_{unit.replace('/', '_')}" for name, (_, unit) in DIRECTIONS.items()]
_FULL_STICK_RUNS, _GET_UP_RUNS = 100, 10


def _worst(row: Mapping[str, Cell]) -> list[Entry]:
    """The mean, and in brackets the worst robot if the bench gives that."""
    return [unless_equal("{} ({})", mean(c), value(c)) if c.statistic in (min, max) else mean(c) for c in row.values()]


def _unrepeated(texts: Iterable[str], ditto: str = "") -> list[str]:
    texts = list(texts)
    return [ditto if text == before else text for text, before in zip(texts, [None, *texts])]


@table
def headline() -> Table:
    card, minutes = parts.scorecard(bench()), parts.heat(bench())
    rows = {
        "forward, backward, sideways (m/s)": [card[name] for name in _SPEEDS[:3]],
        "turn (rad/s)": [card["turn_rad_s"]],
        "uneven tiles (mm)": [card["tiles_mm"]],
        "a ramp with both its edges: up, down (°)": [card["ramp_up_deg"], card["ramp_down_deg"]],
        "push standing: forward, backward, sideways (N·s)": [card[f"push_stand_{way}_n_s"] for way in PUSHES],
        "push walking: forward, backward, sideways (N·s)": [card[f"push_walk_{way}_n_s"] for way in PUSHES],
        "minutes until heat slows it: at 0.2 m/s, at top speed": list(minutes.values())[2:4],
        "minutes of a lesson of 45, with walking and standing in turn": [minutes["minutes_of_a_lesson"]],
    }
    return Table(
        "From `nao-gait bench`, in simulation. Each figure is that of the worst of four robots, and the minutes are"
        " those of one. [Benchmarks](docs/benchmarks.md) has the means, their intervals and the methods.",
        ("", "Robot in good order", "Worn robot"),
        [
            [title, *(joined(", ", *(value(row[build], 2) for row in figures)) for build in bench().builds)]
            for title, figures in rows.items()
        ],
    )


@table
def headline_rates() -> Table:
    falls = parts.full_stick(bench(_FULL_STICK_RUNS))["full_stick_falls"]
    knocked = parts.get_ups(bench(_GET_UP_RUNS))["knocked_over"]
    return Table(
        "Each of these runs is on another randomised robot. In brackets is the 95 % interval of the rate.",
        ("", "Runs"),
        [
            ["fell in 30 s at full stick, on a flat floor", rate(falls)],
            ["got up and walked on after being knocked over", rate(knocked["got_up"])],
        ],
    )


@table
def scorecard() -> Table:
    rows = parts.scorecard(bench()).values()
    methods = _unrepeated((row["worn"].figure.method for row in rows), "the same")
    return Table(
        f"{command('scorecard')} takes four robots of each kind, and 40 for the sprints. In brackets is the worst"
        " robot, if they differ. `--figures ramp` measures only the rows of that name.",
        ("Figure", *BUILDS, "Method"),
        [[figure_title(row).removesuffix(", %") if row["worn"].figure.yes else figure_title(row), *_worst(row), method]
         for row, method in zip(rows, methods)],
    )  # fmt: skip


@table
def naoqi() -> Table:
    card = parts.scorecard(Bench(files.load("naoqi"), label="naoqi"))
    return Table(
        "These are the same trials with `--preset naoqi`, whose commands come 36 ms later and every 20 ms.",
        ("Figure", *BUILDS),
        [[figure_title(card[name]), *_worst(card[name])] for name in (*_SPEEDS, "joystick_followed")],
    )


@table
def arms() -> Table:
    motions = (
        "held straight ahead", "held fully back", "swept between those two, each way in 2 s", "the same in 1 s",
        "the same in 0.5 s", "swept from overhead to fully back, each way in 1.5 s",
        "held straight ahead, with 200 g in the hands",
    )  # fmt: skip
    return Table(
        f"{command('arms', 3)} asks for 0.25 m/s while both arms are held or moved. The figure is the true speed"
        " over 10 s, in m/s, of the slowest of three robots. It is zero if that one fell.",
        ("Both arms", *BUILDS),
        [
            [motion, *map(value, row.values())]
            for motion, row in zip(motions, parts.arms(bench(3)).values(), strict=True)
        ],
    )


@table
def get_up() -> Table:
    rows = parts.get_ups(bench(_GET_UP_RUNS))
    return Table(
        f"{command('get-up', _GET_UP_RUNS)} lays robots down in each way. Half of them are worn and half randomised,"
        " on floors with a friction of 0.4 to 1. A run counts if the robot stands within 25 s and then walks. In the"
        " last two rows a robot is knocked over with 7 N·s: in a walk from a random side, and in a stand towards a"
        " wall that is 0.28 to 0.5 m away. The force on the head is each run's peak while the robot gets up.",
        ("Start", "Got up", "Median time, s", "Head, N: median, worst"),
        [
            [start.replace("_", " "), mean(row["got_up"]), value(row["median_s"], 2),
             joined(", ", value(row["head_n"], 2), value(row["worst_head_n"], 2))]
            for start, row in zip(GET_UPS, rows.values())
        ],
    )  # fmt: skip


@table
def odometry_in_a_fall() -> Table:
    return Table(
        "This is what the odometry loses over the rounds in which a walking robot is knocked over and gets up.",
        ("Position, m rms", "Heading, ° rms", "Heading, ° at worst"),
        [[value(cell, 2) for cell in parts.lost_in_a_fall(bench(_GET_UP_RUNS)).values()]],
    )


@table
def long_runs() -> Table:
    falls, quiet = parts.full_stick(bench(_FULL_STICK_RUNS))["full_stick_falls"], list(parts.quiet(bench()).values())
    return Table(
        "The first column is the part of `nao-gait bench --only`. The quiet runs have `sim.heat` off, as a worn"
        " robot would not last them.",
        ("Part", "Run", "Result"),
        [
            [f"`full-stick --runs {_FULL_STICK_RUNS}`", f"randomised robots, each for {falls.figure.method}",
             joined("{} fell", rate(falls))],
            ["`quiet`", f"two worn robots stand for {QUIET_MINUTES:g} minutes without a push",
             joined("{} and {} recovery steps", *map(value, quiet[:2]))],
            ["", "they walk for as long, with a new request every 3 s",
             joined("{} and {} recovery steps", *map(value, quiet[2:]))],
        ],
    )  # fmt: skip


@table
def reflexes() -> Table:
    measured, p, rows = parts.reflexes(bench(4, "drawn")), files.load(), list[list[Entry | str]]()
    for name, reflex in REFLEX_TRIALS.items():
        for index, trial in enumerate(reflex.trials):
            on, off = measured[f"{name}: {trial}"].values()
            default = "off" if p.updated(reflex.off) == p else "on"
            title = f"{on.figure.title.removesuffix(', %') if on.figure.yes else on.figure.title}: {on.figure.method}"
            rows.append([*(("", "") if index else (name, default)), title, mean(on), mean(off), gain(off, on)])
    return Table(
        f"{command('reflexes', 4, ' --build drawn')} runs each [reflex](methods.md#balance) on the trial that it is"
        " for, on the same four randomised robots with it and without, and on more where a run gives only a yes or a"
        " no. `--figures` picks reflexes by name. A difference that is smaller than its interval may be chance.",
        ("Reflex", "Default", "Trial", "With", "Without", "Paired difference"),
        rows,
    )


@table
def estimation() -> Table:
    cells = parts.odometry(bench(10))
    rows: list[list[Entry | str]] = [[title, mean(cells[n]), value(cells[n], 2)] for n, title in SQUARE_TITLES.items()]
    return Table(
        f"{command('odometry', 10)} takes randomised robots. Each goes through `calibrate --walk`. It then walks for"
        " 70 s at 0.2 m/s, turning on the spot at the corners: a large square of 2 m a side, then a small one of 2 m"
        " in all.",
        ("Error", "Mean", "Worst"),
        [*rows, ["falls", mean(cells["falls"]), ""]],
    )


@table
def forward_scale() -> Table:
    (cell,) = parts.forward_scale(bench()).values()
    return Table(
        f"{command('forward-scale')} walks {len(cell.seeds)} randomised robots {cell.figure.method}. For each, it finds"
        " the `odometry.forward_scale` with which the odometry's distance would have been the true one. The default"
        " is set from their mean.",
        ("Mean", "Lowest", "Highest"),
        [[mean(cell), *(value(cell._replace(statistic=end), 4) for end in (min, max))]],
    )
