"""Every figure that runs in simulated time, by name."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from difflib import get_close_matches
from functools import partial
from itertools import product
from operator import attrgetter, itemgetter
from typing import Any

import numpy as np

from nao_gait.benchmarks.figure import Figure
from nao_gait.benchmarks.trials import (
    arms,
    calibrated,
    falls,
    faults,
    get_up,
    measures,
    network,
    odometry,
    performances,
    reflexes,
    searches,
    standing,
)
from nao_gait.errors import UserError
from nao_gait.signals import STILL, Velocity
from nao_gait.sim.faults import KINDS, SENSORS

DIRECTIONS = {
    "forward": (Velocity(1.0), "m/s"),
    "backward": (Velocity(-1.0), "m/s"),
    "sideways": (Velocity(y=1.0), "m/s"),
    "turn": (Velocity(yaw=1.0), "rad/s"),
}
PUSHES = {"forward": 1.0, "backward": -1.0, "sideways": 1.0j}
HALTS = {"0.2_m_s": 0.2, "0.3_m_s": 0.3, "top_speed": 1.0}
FAULTS = [case for case in product(SENSORS, KINDS) if faults.is_possible(*case)]
GET_UPS: dict[str, Callable[..., get_up.Outcome]] = {
    **{start: partial(get_up.from_start, start=start) for start in get_up.ALL_STARTS},
    "knocked_over": get_up.knocked_over,
    "knocked_against_a_wall": get_up.knocked_against_a_wall,
}
LEG_GESTURES, UPSETS = ("bow", "kick_left", "kick_right"), ("none", "stop", "push")
TWIST_AXES = ("x", "y", "z", "roll", "pitch", "yaw")
QUIET_MINUTES = 3.0
_JOYSTICK = "30 s with a new random request every 1.5 s, of up to 0.3 m/s and 1.5 rad/s"

# fmt: off


def _scorecard() -> Iterator[Figure]:
    for name, (direction, unit) in DIRECTIONS.items():
        yield Figure(f"{name}_{unit.replace('/', '_')}", f"{name}, {unit}",
            "the true speed that the robot holds for 8 s and stops from",
            partial(searches.top_speed, direction=direction))
    for name, (direction, _) in DIRECTIONS.items():
        yield Figure(f"{name}_speed_error_percent", f"speed error, {name}, %",
            "the worst at a third, two thirds and all of the limit", partial(measures.speed_error, direction=direction))
    yield Figure("joystick_followed", "joystick followed",
        f"the share of the requested distance and turning, in {_JOYSTICK}", measures.joystick, attrgetter("followed"))
    yield Figure("tiles_mm", "tiles, mm",
        "the largest height difference of 20 cm tiles, in steps of 2 mm, that it crosses at 0.15 m/s",
        searches.roughest_tiles, ceiling=searches.ROUGHEST)
    yield Figure("sprints_over_tiles_percent", "sprints over tiles, %",
        "it stays up and gets on for 7 s, when asked for top speed on 12 mm tiles",
        measures.sprints_on_tiles, lambda did: 100.0 * did, yes=100.0)
    for way, sign in (("up", 1), ("down", -1)):
        yield Figure(f"ramp_{way}_deg", f"ramp {way}, °",
            "the steepest ramp of 1.2 m, in steps of 2°, that it crosses with both its edges, steered at 0.15 m/s",
            partial(searches.steepest_ramp, sign=sign), ceiling=searches.STEEPEST)
    for way, sign in (("up", 1), ("down", -1)):
        yield Figure(f"{way}hill_deg", f"tipping floor {way}hill, °",
            "the steepest, in steps of 2°, at 0.15 m/s; the floor tips under it over 3 s, and so has no edges",
            partial(searches.steepest_slope, sign=sign), ceiling=searches.STEEPEST)
    for state, request, when in (("stand", STILL, ""), ("walk", Velocity(0.15), ", at 0.15 m/s and at its own moment")):
        for name, push in PUSHES.items():
            yield Figure(f"push_{state}_{name}_n_s", f"push {name}, {state}ing, N·s",
                f"the hardest on the torso, for 0.1 s, that it survives{when}",
                partial(searches.hardest_push, request=request, direction=push), ceiling=searches.HARDEST)
    yield Figure("landing_n", "landing, N",
        "the mean of the highest 2 % of foot loads, on 6 mm tiles at 0.2 m/s", measures.peak_load)
    yield Figure("cost_of_transport", "cost of transport",
        "the motors' electrical energy per weight and distance, at 0.2 m/s", measures.cost_of_transport)
    yield Figure("swing_error_mm", "swing error, mm rms",
        "the swing sole against its delayed plan, at 0.2 m/s", measures.swing_error)


def _long_runs() -> Iterator[Figure]:
    yield Figure("joystick_falls", "falls with a joystick", _JOYSTICK, measures.joystick, attrgetter("fell"), yes=1.0)
    yield Figure("joystick_recovery_steps", "steps that the balance moved", _JOYSTICK,
        measures.joystick, attrgetter("recovery_steps"))
    yield Figure("full_stick_falls", "falls at full stick",
        "30 s with the stick thrown to a new place on its rim every 1.5 s", measures.falls_at_full_stick, yes=1.0)
    rough = "30 s at full stick; the seed picks a flat floor, 8 mm tiles, a floor that tips to 8°, or pushes"
    yield Figure("false_alarm", "runs with a false alarm", rough,
        faults.false_alarms, lambda outcome: bool(outcome[1]), yes=1.0)
    yield Figure("falls_on_mixed_floors", "falls", rough, faults.false_alarms, itemgetter(0), yes=1.0)
    for state, walking in (("standing", False), ("walking", True)):
        yield Figure(f"recovery_steps_{state}", f"recovery steps without a push, {state}",
            f"in {QUIET_MINUTES:g} minutes" + ", with a new request every 3 s" * walking,
            partial(measures.needless_recovery_steps, walking=walking, minutes=QUIET_MINUTES))
    for (name, speed), guarded in product(HALTS.items(), (True, False)):
        yield Figure(f"falls_in_a_{'guarded' if guarded else 'frozen'}_halt_from_{name}", "falls in a halt",
            "the stages fall silent in mid-walk" if guarded else "the joints freeze in mid-walk",
            partial(measures.falls_in_a_halt, speed=speed, guarded=guarded), yes=1.0)
    remote = "at full stick over the worst link that SSH may have"
    yield Figure("troubled_over_ssh", "walks with a fall, a stop or a warning", remote,
        network.pulled_cable, attrgetter("was_troubled"), yes=1.0)
    yield Figure("toppled_by_a_pulled_cable", "falls once the cable is pulled", remote,
        network.pulled_cable, attrgetter("toppled"), yes=1.0)


def _reflexes() -> Iterator[Figure]:
    sill = "at 0.15 m/s with one foot on a 12 mm sill"
    yield Figure("sill_tilt_deg", "roll, ° rms", sill, reflexes.along_a_sill, attrgetter("tilt_deg"))
    yield Figure("sill_load_n", "highest 2 % of foot loads, N", sill, reflexes.along_a_sill, attrgetter("peak_load"))
    for name in ("forward", "backward"):
        yield Figure(f"push_{name}_without_a_step_n_s", f"push {name}, N·s",
            "the hardest that a stand survives without a step",
            partial(searches.push_without_a_step, direction=PUSHES[name]), ceiling=searches.HARDEST_WITHOUT_A_STEP)
    for name, speed, impulse, way in (
        ("pushed_forward", 0.15, 3.0, "forward"), ("pushed_backward", 0.15, -3.0, "backward"),
        ("pushed_aside", 0.15, 2.6j, "sideways"), ("pushed_aside_in_a_sprint", 0.45, 2.4j, "sideways"),
        ("sprinting", 0.45, 2.5, "from all round"),
    ):
        yield Figure(f"falls_in_16_{name}", "falls in 16 pushes", f"{abs(impulse):g} N·s {way}, at {speed:g} m/s",
            partial(reflexes.falls_in_pushes, speed=speed, impulse=impulse, turning=name == "sprinting"))
    yield Figure("crosses_16_deg", "ramps that are crossed", "16°, up and down in turn",
        reflexes.crosses_steep_ramp, yes=1.0)


def _standing() -> Iterator[Figure]:
    lasted = "in a stand that has lasted for 16 s"
    yield Figure("hottest_leg_motor_w", "heat of the hottest leg motor, W", lasted, standing.hottest_leg_motor)
    yield Figure("first_step_s", "from a request until a foot leaves the floor, s", lasted, standing.first_step_time)
    for index, name in enumerate(PUSHES):
        yield Figure(f"push_{name}_n_s", f"hardest push {name}, N·s", lasted,
            standing.hardest_pushes, itemgetter(index), searches.HARDEST)
    for name, title, request in (
        ("standing", "standing", STILL), ("at_0.2_m_s", "walking at 0.2 m/s", Velocity(0.2)),
        ("at_top_speed", "walking at top speed", Velocity(1.0)),
    ):
        yield Figure(f"minutes_{name}", f"minutes {title}", "until heat or the battery slows the robot",
            partial(standing.minutes_until_slowed, request=request))
    yield Figure("minutes_of_a_lesson", "minutes of a lesson",
        "until heat or the battery slows the robot, with a minute at 0.15 m/s and a minute of standing in turn",
        standing.minutes_of_a_lesson, ceiling=standing.LESSON)
    for speed in (0.1, 0.2):
        yield Figure(f"heat_at_{speed}_m_s_w", f"heat at {speed} m/s, W", "of the hottest leg motor, over 6 s",
            partial(standing.heat_in_a_walk, request=Velocity(speed)))
    for name, (pitches, seconds, payload) in arms.MOTIONS.items():
        yield Figure(f"{name}_m_s", "true speed, m/s", f"asked for 0.25 m/s, with both arms {name.replace('_', ' ')}",
            partial(arms.speed_with_arms, pitches=pitches, seconds=seconds, payload=payload))


def _falls() -> Iterator[Figure]:
    knocks = "of a walking robot that is knocked over with 7 N·s, from each of eight sides"
    yield Figure("head_mean_n", "mean peak force on the head, N", knocks, falls.head_blows, np.mean)
    yield Figure("head_worst_n", "worst peak force on the head, N", knocks, falls.head_blows, max)
    for start, trial in GET_UPS.items():
        how = f"{start.replace('_', ' ')}; an odd seed takes a worn robot, and an even one a randomised one"
        yield Figure(f"get_up_{start}", "got up, and walked on", how,
            trial, lambda outcome: math.isfinite(outcome.seconds), yes=1.0)
        yield Figure(f"get_up_{start}_s", "time to get up, s", how,
            trial, lambda outcome: min(outcome.seconds, get_up.PATIENCE), get_up.PATIENCE)
        yield Figure(f"get_up_{start}_head_n", "peak force on the head, N", how, trial, attrgetter("head_blow"))
    lost = "what the odometry loses over a fall and a get-up"
    yield Figure("fall_position_error_m", "position, m", lost,
        get_up.knocked_over, lambda outcome: outcome.position_error if outcome.seconds < math.inf else math.nan)
    yield Figure("fall_heading_error_deg", "heading, °", lost, get_up.knocked_over,
        lambda outcome: math.degrees(outcome.heading_error) if outcome.seconds < math.inf else math.nan)


def _performances() -> Iterator[Figure]:
    for gesture, upset in product(LEG_GESTURES, UPSETS):
        yield Figure(f"falls_in_{gesture}_{upset}", "falls", f"in the gesture {gesture}; at a random moment: {upset}",
            partial(performances.falls_in, animation=gesture, upset=upset), yes=1.0)
    for start in ("stand", "floor"):
        trial, how = partial(performances.sits, from_the_floor=start == "floor"), f"from the {start}"
        yield Figure(f"sat_from_the_{start}", "sat, rested and stood up again", how,
            trial, attrgetter("succeeded"), yes=1.0)
        yield Figure(f"sat_from_the_{start}_s", "time to sit, s", how, trial, attrgetter("seconds"))
        yield Figure(f"sat_from_the_{start}_head_n", "peak force on the head, N", how, trial, attrgetter("head_blow"))


def fault_name(sensor: str, kind: str, outcome: str) -> str:
    return f"{sensor.replace(' ', '_')}_{kind}_{outcome}"


def _faults() -> Iterator[Figure]:
    for sensor, kind in FAULTS:
        trial, how = partial(faults.fault_trial, sensor=sensor, kind=kind), f"with the fault {kind} in: {sensor}"
        for outcome, title in (("fell", "fell"), ("named", "named the part"), ("stopped", "stopped")):
            yield Figure(fault_name(sensor, kind, outcome), title, how, trial, attrgetter(outcome), yes=1.0)
        yield Figure(fault_name(sensor, kind, "speed_error"), "speed error, m/s", how,
            trial, lambda outcome: math.nan if outcome.fell else outcome.speed_error)


def _estimation() -> Iterator[Figure]:
    squares = "after `calibrate --walk`, round a square of 2 m a side and one of 2 m in all"
    yield Figure("square_falls", "falls", squares, calibrated.calibrated_square, attrgetter("fell"), yes=1.0)
    for name, title in SQUARE_TITLES.items():
        yield Figure(name, title, squares, calibrated.calibrated_square, attrgetter(name))
    yield Figure("odometry_forward_scale", "the best `odometry.forward_scale`",
        "for 4 s each at 0.1, 0.2 and 0.3 m/s and 0.12 m/s backward", odometry.best_forward_scale)

    def journey(name: str, title: str, read: Callable[[odometry.JourneyErrors], Any]) -> Figure:
        how = "60 s of walking, turning, sidestepping and standing at random"
        return Figure(f"journey_{name}", title, how, odometry.journey_errors, read)

    yield journey("position_error_m", "the odometry's final error, m", attrgetter("position"))
    yield journey("heading_error_deg", "the odometry's final error, °", lambda errors: math.degrees(errors.heading))
    for what, (share, field) in product(("position", "heading"), ((50, "within_half"), (95, "within_most"))):
        yield journey(f"{what}_within_{share}_percent", f"% of the time within the {share} % bounds",
            partial(_percent, attrgetter(f"{field}.{what}")))
    for state, (index, axis) in product(("standing", "stepping"), enumerate(TWIST_AXES)):
        yield journey(f"{state}_twist_{axis}", f"the twist's rms error, {'m' if index < 3 else 'rad'}/s",
            partial(_axis, f"{state}_twist", index))


SQUARE_TITLES = {
    "speed_error_percent": "true speed against the request, on the worst long side, %",
    "tilt_error_deg": "tilt estimate while walking, ° rms",
    "side_error_percent": "odometry: length of the worst long side, %",
    "small_square_position_percent": "odometry: final position over the distance walked, small square, %",
    "small_square_heading_deg": "odometry: final heading, small square, °",
    "large_square_position_percent": "odometry: final position over the distance walked, large square, %",
    "large_square_heading_deg": "odometry: final heading, large square, °",
}
# fmt: on


def _percent(read: Callable[[Any], float], errors: odometry.JourneyErrors) -> float:
    return 100.0 * read(errors)


def _axis(field: str, index: int, errors: odometry.JourneyErrors) -> float:
    return float(getattr(errors, field)[index])


SCORECARD = {figure.name: figure for figure in _scorecard()}
FIGURES = SCORECARD | {
    figure.name: figure
    for kind in (_long_runs, _reflexes, _standing, _falls, _performances, _faults, _estimation)
    for figure in kind()
}


def named(words: Sequence[str]) -> list[Figure]:
    """Each word is a name, or a part of some: of the scorecard's if it fits any of those. Raises UserError."""
    names: list[str] = []
    for word in words:
        holding = [name for name in SCORECARD if word in name] or [name for name in FIGURES if word in name]
        if not (holding and word):
            nearest = get_close_matches(word[:100], FIGURES, 1, 0.0)[0]
            raise UserError(
                f"no figure's name holds {word!r}; the nearest is {nearest}, and nao-gait describe figures lists all"
            )
        names += [word] if word in FIGURES else holding
    return [FIGURES[name] for name in dict.fromkeys(names)]
