"""What a few seconds of a resting robot's sensors say about it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from nao_gait.estimation.attitude import tilt_of
from nao_gait.model.dimensions import CELL_NAMES
from nao_gait.model.joints import JOINT_NAMES, LEGS
from nao_gait.model.links import WEIGHT
from nao_gait.numerics import GRAVITY
from nao_gait.parameters import Parameters
from nao_gait.robots.control_loop import Sample
from nao_gait.robots.interface import Hardware, Robot
from nao_gait.robots.lola.round_trip import ROUND_TRIP_FIGURE, RoundTrip
from nao_gait.robots.naoqi.keys import LIFE_DISABLED, LIFE_FIGURE
from nao_gait.robots.refresh import MIN_IMU_RATE, RefreshMeter
from nao_gait.safety.hazards import is_slumped, lean
from nao_gait.signals import Array

Level = Literal["ok", "warn", "FAIL"]
_TWO_PROCESSES = (
    "Too slow for separate nodes, so keep to processes:=direct, which the suite picks. processes:=walker is lighter"
    " still, but no guard outlives it."
)
_GRAPH_FACTOR = 4.0  # the nodes take about this many times as long as Walker.step in a robot at rest


class Finding(NamedTuple):
    level: Level
    subject: str
    text: str
    advice: str = ""


def _judge(subject: str, text: str, *rules: tuple[object, Level, str]) -> Finding:
    """The first rule whose condition holds gives the level and the advice."""
    return next(
        (Finding(level, subject, text, cure) for holds, level, cure in rules if holds), Finding("ok", subject, text)
    )


def _column(samples: list[Sample], name: str) -> Array:
    """One row for each frame that has this sensor, and NaN in one row if none does."""
    rows = [np.ravel(value) for sample in samples if (value := getattr(sample.frame, name)) is not None]
    return np.array(rows or [np.array([math.nan])], dtype=float)


def _typical(rows: Array) -> Array:
    """Each column's median over its finite values; NaN without any."""
    return np.array([np.median(good) if (good := column[np.isfinite(column)]).size else math.nan for column in rows.T])


def examine(samples: list[Sample], parameters: Parameters) -> Iterator[Finding]:
    yield from _timing(samples, parameters)
    yield from _imu(samples)
    yield _cells(samples)
    yield from _body(samples, parameters)
    yield _computer(samples, parameters)


def life_findings(robot: Robot) -> Iterator[Finding]:
    if isinstance(robot, Hardware) and (state := robot.link_figures.get(LIFE_FIGURE)):
        advice = "It moves the robot, which can spoil this check. Press the chest button twice, or let wake end it."
        yield _judge(LIFE_FIGURE, f"its state is {state}", (state != LIFE_DISABLED, "warn", advice))


def link_findings(robot: Robot) -> Iterator[Finding]:
    if isinstance(robot, Hardware) and isinstance(trip := robot.link_figures.get(ROUND_TRIP_FIGURE), RoundTrip):
        text, _, cure = trip.objection.partition(". ")
        yield Finding("FAIL", "link", text, f"{cure}.") if text else Finding("ok", "link", str(trip))


def _timing(samples: list[Sample], parameters: Parameters) -> Iterator[Finding]:
    gaps, cycle = np.diff([sample.arrival for sample in samples]), parameters.robot.cycle
    cure = "Use a cable instead of Wi-Fi, and close other programs on this computer and on the robot."
    yield _judge(
        "frames",
        f"{1 / gaps.mean():.1f} Hz, jitter {1e3 * gaps.std():.1f} ms, longest gap {1e3 * gaps.max():.0f} ms",
        (gaps.max() > parameters.guard.timeout or gaps.mean() > 1.5 * cycle, "FAIL", cure),
        (gaps.std() > cycle / 3, "warn", cure),
    )
    cure = "A V6 under NAOqi refreshes its sensors at 2 Hz and cannot walk so: use the RoboCup image and --robot lola."
    for name in ("gyro", "acceleration", "foot_forces", "joint_positions"):
        meter = RefreshMeter(memory=len(samples))
        for sample, row in zip(samples, _column(samples, name)):
            meter.update(sample.arrival, np.nan_to_num(row).tolist())
        text = f"new values at {meter.rate:.1f} Hz, jitter {1e3 * meter.jitter:.1f} ms"
        if name in ("gyro", "acceleration"):
            yield _judge(f"{name} refresh", text, (not meter.rate >= MIN_IMU_RATE, "FAIL", cure))
        else:  # at rest these can repeat a value without being stale
            yield Finding("ok", f"{name.replace('_', ' ')} refresh", f"{text}; at rest this is a lower bound")


def _imu(samples: list[Sample]) -> Iterator[Finding]:
    up, gyro = _typical(_column(samples, "acceleration")), _column(samples, "gyro")
    size, tilt = float(np.linalg.norm(up)), math.degrees(lean(tilt_of(tuple(up))))
    slumped = is_slumped(tuple(_typical(_column(samples, "joint_positions")).tolist()), tilt_of(tuple(up)))
    yield _judge(
        "gravity",
        f"{size:.2f} m/s², {tilt:.1f}° from the torso's vertical" + ", slumped on its feet" * slumped,
        (not abs(size - GRAVITY) < 1.5, "FAIL", "Keep the robot still. If it was, its accelerometer needs repair."),
        (
            tilt > 30.0 and not slumped,
            "FAIL",
            "Put the robot on its feet; it may slump. If it is on them, check naoqi.model, which sets the signs.",
        ),
    )
    bias = _typical(gyro)
    noise = float(np.nan_to_num(gyro - bias).std(axis=0).max())
    axes = ", no yaw axis, so the legs will give the heading" if not gyro[:, 2].any() else ""
    yield _judge(
        "gyro bias",
        f"{np.round(bias, 4).tolist()} rad/s, noise {noise:.4f}{axes}",
        (not np.isfinite(bias).all(), "FAIL", "The gyro gives no numbers. Restart the robot."),
        (noise > 0.03, "warn", "The robot is moving. Let go of it and run this again."),
        (
            np.abs(bias).max() > math.radians(3.0),
            "warn",
            "It is removed at rest, but restart the robot, keeping it still.",
        ),
    )


def _cells(samples: list[Sample]) -> Finding:
    forces = np.nan_to_num(_typical(_column(samples, "foot_forces")))
    silent, left, right = (
        [name for name, force in zip(CELL_NAMES, forces) if force < 0.2],
        forces[:4].sum(),
        forces[4:].sum(),
    )
    press = "A cell can read zero at rest and still work: press on it and run this again. Two dead cells are tolerated."
    return _judge(
        "foot force sensors",
        f"left {left:.1f} N, right {right:.1f} N: {(left + right) / WEIGHT:.0%} of the weight",
        (
            left + right < 0.25 * WEIGHT,
            "FAIL",
            "Put the robot on its feet on a hard floor, with nothing else bearing it.",
        ),
        (min(left, right) < 0.03 * WEIGHT, "FAIL", "One foot feels nothing. Set both soles flat, or have it repaired."),
        (left + right > 1.5 * WEIGHT, "warn", "More than the robot weighs: let go of it, and check lola.variant."),
        (silent, "warn", f"Silent: {', '.join(silent)}. {press}"),
    )


def _body(samples: list[Sample], parameters: Parameters) -> Iterator[Finding]:
    p, legs = parameters.supervisor, zip(JOINT_NAMES[LEGS], _typical(_column(samples, "joint_positions"))[LEGS])
    unread = [name for name, angle in legs if math.isnan(angle)]
    text = f"no reading from {', '.join(unread)}" if unread else "all leg joints read"
    yield _judge("encoders", text, (unread, "FAIL", "Restart the robot, and run its own diagnosis."))
    heat = np.nan_to_num(_typical(_column(samples, "joint_temperatures")))
    yield _judge(
        "temperatures",
        f"hottest {JOINT_NAMES[heat.argmax()]} at {heat.max():.0f} °C" if heat.any() else "not reported",
        (heat.max() >= p.rest_temperature, "FAIL", "Let the robot cool with its motors off."),
        (heat.max() >= p.slow_temperature, "warn", "It will walk slowly. Let it cool with its motors off."),
        (not heat.any(), "warn", "The walk cannot protect hot joints, so keep it short."),
    )
    charge = float(_typical(_column(samples, "battery"))[0])
    yield _judge(
        "battery",
        f"{charge:.0%}" if 0.0 < charge <= 1.0 else "not reported",
        (not 0.0 < charge <= 1.0, "warn", "The walk cannot sit down before the battery ends, so charge it first."),
        (charge <= p.rest_battery, "FAIL", "Charge the robot."),
        (charge <= p.slow_battery, "warn", "It will walk slowly. Charge the robot."),
    )


def _computer(samples: list[Sample], parameters: Parameters) -> Finding:
    step, cycle = float(np.percentile([sample.compute_time for sample in samples], 90)), parameters.robot.cycle
    return _judge(
        "this computer",
        f"the stages take {1e3 * step:.1f} ms of the {1e3 * cycle:.0f} ms cycle; as separate nodes,"
        f" an estimated {1e3 * step * _GRAPH_FACTOR:.1f} ms",
        (step > 0.7 * cycle, "FAIL", "It cannot keep the cycle. Close other programs, or use a faster one."),
        (step * _GRAPH_FACTOR > 0.7 * cycle, "warn", _TWO_PROCESSES),
    )
