"""The tables on faults, heat, safety and the odometry's covariances."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import product

from nao_gait.benchmarks import parts
from nao_gait.benchmarks.catalogue import (
    FAULTS,
    TWIST_AXES,
)
from nao_gait.benchmarks.figure import Cell, rms
from nao_gait.benchmarks.parts import Bench
from nao_gait.benchmarks.trials.performances import PUSH
from nao_gait.manual.registry import BUILDS, bench, command, figure_title, table
from nao_gait.manual.table import Entry, Table, joined, mean, rate, value
from nao_gait.parameters import files
from nao_gait.sim.faults import KINDS, SENSORS

_UNSEEN = 100  # the first seed that `odometry_fit` does not use


@table
def faults() -> Table:
    rows = parts.faults(bench(6, "wide"))

    def entry(row: Mapping[str, Cell]) -> Entry:
        fell = value(row["fell"])
        falls = fell._replace(text=lambda runs: "" if (count := fell.text(runs)) == "0" else f"; **{count} fell**")
        return joined("{}, {}{}", value(row["named"]), value(row["stopped"]), falls)

    def off_speed(sensor: str) -> Entry:
        errors = [value(rows[f"{sensor}: {kind}"]["speed_error"], 1) for kind in KINDS if (sensor, kind) in FAULTS]
        texts = joined(" ", *errors)
        return texts._replace(text=lambda runs: max(texts.text(runs).replace("none", "0").split(), key=float))

    titles = (
        "the whole gyro", "one gyro axis", "the whole accelerometer", "one accelerometer axis", "all encoders",
        "one leg encoder", "one foot's cells", "one cell",
    )  # fmt: skip
    return Table(
        f"{command('faults', 6, ' --build wide')} runs each case on six robots of the wider draw. One stands, four"
        " walk at up to 0.3 m/s, and one at top speed."
        " The part, the size and the moment are random, and the robot is watched for 9 s. Each cell gives"
        " the number of robots on which a warning named the part, then the number that stopped, and any falls. The"
        " last column is the largest error in the speed of a robot that walked on.",
        ("Sensor", *KINDS, "m/s"),
        [
            [title, *(entry(rows[f"{sensor}: {k}"]) if (sensor, k) in FAULTS else "" for k in KINDS), off_speed(sensor)]
            for title, sensor in zip(titles, SENSORS, strict=True)
        ],
    )


@table
def alarms() -> Table:
    cells = parts.alarms(bench(80, "wide"))
    return Table(
        f"{command('alarms', 80, ' --build wide')} walks healthy robots of the wider draw for 30 s each. Their"
        " computers stall, and their gyros are up to 8 % off. A new"
        " random request comes every 1.5 s, and is mostly beyond the speed limits. A quarter each walk on a flat"
        " floor, on 8 mm tiles, on a floor that tips to 8°, and under pushes of 0.5 to 1.5 N·s. Warnings in the last"
        " second before a fall are not counted. In brackets is the 95 % interval of the rate.",
        ("Runs with a warning", "Falls"),
        [[rate(cells["runs_with_a_false_alarm"]), rate(cells["full_stick_falls"])]],
    )


@table
def stand() -> Table:
    return Table(
        f"{command('stand', 3)} measures both stands of the `reactive` gait, 16 s after the robot last moved. Each"
        " figure is that of the worst of three [simulated robots](architecture.md#the-simulated-robot), in good order"
        " (`nominal`) or worn.",
        ("", *(f"{build}, {stand}" for stand, build in product(("cool", "bent"), BUILDS))),
        [[figure_title(row), *(value(cell, 2) for cell in row.values())] for row in parts.stand(bench(3)).values()],
    )


@table
def calm() -> Table:
    return Table(
        f"{command('calm', 3)} gives the mean of three robots of each kind, also with `calm.share` at 0 (brisk). The"
        " heat is that of the hottest leg motor. The landings are on 6 mm tiles, and the pushes come at 0.15 m/s.",
        ("", *(f"{build}, {form}" for form, build in product(("calm", "brisk"), BUILDS))),
        [[figure_title(row), *(value(cell, 2) for cell in row.values())] for row in parts.calm(bench(3)).values()],
    )


@table
def lasting() -> Table:
    titles = (
        "standing", "standing bent, with `stand.cool` off", "walking at 0.2 m/s", "walking at top speed",
        "a lesson of 45 minutes, with a minute at 0.15 m/s and a minute of standing in turn",
    )  # fmt: skip
    return Table(
        f"{command('heat')} gives the minutes until one robot of each kind has to slow down, from 38 °C and 90 % of"
        " charge. After the first 16 s, and in the lesson after those of each minute, it lets heat and charge run ten"
        " times faster than the motion.",
        ("Minutes", *BUILDS),
        [
            [title, *(value(cell, 2) for cell in row.values())]
            for title, row in zip(titles, parts.heat(bench()).values())
        ],
    )


@table
def falls() -> Table:
    return Table(
        f"{command('falls')} knocks five walking robots of each kind over, with 7 N·s from each of eight sides.",
        ("", *BUILDS),
        [[figure_title(row), *map(value, row.values())] for row in parts.falls(bench()).values()],
    )


@table
def animations() -> Table:
    return Table(
        f"{command('animations')} counts the falls of randomised and worn robots, on floors of friction 0.4 to 1."
        f" The stop or the push comes at a random moment. The push has {PUSH:g} N·s, from a random side.",
        ("Falls in", "undisturbed", "stopped", "pushed"),
        [[f"`{name}`", *map(mean, row.values())] for name, row in parts.animations(bench()).items()],
    )


@table
def postures() -> Table:
    naoqi = Bench(files.load("naoqi"), label="naoqi")
    rows = {f"from the {start}": row for start, row in parts.postures(bench()).items()}
    rows["from the stand, with `--preset naoqi`"] = parts.postures(naoqi)["stand"]
    return Table(
        f"{command('postures')} has the same robots sit, rest for 5 s with their motors off, and stand up again. The"
        " force on the head is the worst of all runs, from the crouch on.",
        ("Sitting", "did all three", "s until it sat", "force on the head, N"),
        [[title, mean(row["sat"]), mean(row["seconds"]), value(row["head_n"])] for title, row in rows.items()],
    )


@table
def halts() -> Table:
    columns = parts.halts(bench()).values()
    rows = {"guarded": "by the guard, as when a stage is lost", "frozen": "frozen, as when the link is lost"}
    return Table(
        f"{command('halts')} counts the randomised robots that fall, each halted at another moment of its stride.",
        ("Halt from", "0.2 m/s", "0.3 m/s", "top speed"),
        [[title, *(mean(column[kind]) for column in columns)] for kind, title in rows.items()],
    )


@table
def ssh() -> Table:
    return Table(
        f"{command('ssh')} walks randomised robots at full stick for about 5 s, over a link with the longest round trip"
        " and the most jitter that are accepted. It then freezes their joints, each at another moment.",
        ("Fell, stopped or warned in the walk", "Fell once frozen"),
        [[rate(cell) for cell in parts.ssh(bench()).values()]],
    )


def _journeys(link: str, gyro: bool) -> Bench:
    parameters = files.load(link, overrides={"odometry.use_yaw_gyro": gyro})
    return Bench(parameters, _UNSEEN, 8, label=f"{link} by the {'gyro' if gyro else 'legs'}")


@table
def covariances() -> Table:
    rows = list[list[Entry | str]]()
    for gyro, link in product((True, False), files.LINKS):
        cell = _journeys(link, gyro).cell
        ends = [value(cell(f"journey_{name}", 0, rms), 2) for name in ("position_error_m", "heading_error_deg")]
        shares = [
            joined(", ", *(mean(cell(f"journey_{what}_within_{share}_percent", 0)) for share in (50, 95)))
            for what in ("position", "heading")
        ]
        rows.append([f"`{link}`, {'gyro' if gyro else 'legs'}", joined("{} m, {}°", *ends), *shares])
    return Table(
        f"For each row, eight randomised robots that the fit has not seen (seeds from {_UNSEEN}) walk, turn, sidestep"
        " and stand at random for 60 s. Their gyros are up to 8 % off, and are not calibrated. The last two columns"
        " give the % of the time for which the true error lay within the bounds that `odom` stated."
        " `nao-gait compare` measures these figures as `journey`.",
        ("Link, and source of the heading", "Error after 60 s, rms", "Position within the 50 %, 95 % ellipse",
         "Heading within the 50 %, 95 % bounds"),
        rows,
    )  # fmt: skip


@table
def twist() -> Table:
    cell = _journeys("lola", True).cell
    return Table(
        "These are the twist's rms errors on the same journeys, with `lola` and a gyro.",
        ("", "x, y, z (m/s)", "Roll, pitch, yaw (rad/s)"),
        [
            [state, *(joined(", ", *(value(cell(f"journey_{state}_twist_{axis}", 0, rms), 2) for axis in axes))
                      for axes in (TWIST_AXES[:3], TWIST_AXES[3:]))]
            for state in ("standing", "stepping")
        ],
    )  # fmt: skip
