"""Walks of one simulated robot, each for one figure. A fall gives no result."""

from __future__ import annotations

import copy
import math
from typing import NamedTuple

import numpy as np

from nao_gait.gait.driver import GaitDriver
from nao_gait.kinematics.leg import sole_to_torso, soles_to_torso_of
from nao_gait.model.joints import SIDES
from nao_gait.model.links import WEIGHT
from nao_gait.parameters import Parameters
from nao_gait.signals import STILL, Mode, Velocity
from nao_gait.sim.terrain import ramp
from nao_gait.sim.trials import Rig

_STROLL = Velocity(0.15)
_JOYSTICK = (-0.2, -0.2, -1.5), (0.3, 0.2, 1.5)
_JOYSTICK_HOLD = 1.5  # s
_TIPPING_TIME = 3.0  # s
_GENTLE, _RUN_OUT = math.radians(6.0), 0.3  # rad, and m beyond a ramp's foot


def awake(parameters: Parameters, seed: int, **sim: object) -> Rig:
    rig = Rig.awake(parameters.updated({"sim.seed": seed, **{f"sim.{name}": value for name, value in sim.items()}}))
    rig.stops_at_a_fall = True
    return rig


def is_up(rig: Rig) -> bool:
    return not rig.simulation.fell and rig.walker.status.mode in (Mode.STANDING, Mode.WALKING, Mode.STOPPING)


def held_speed(parameters: Parameters, request: Velocity, seed: int, seconds: float = 8.0) -> float:
    """The true speed along the request, once under way. Zero unless the robot then comes to a stand."""
    rig = awake(parameters, seed)
    rig.run(3.0, request)
    made = rig.run(seconds, request)
    rig.run(4.0)
    return (
        float(np.dot(made, request) / math.hypot(*request))
        if is_up(rig) and rig.walker.status.mode is Mode.STANDING
        else 0.0
    )


def speed_limit(parameters: Parameters, direction: Velocity) -> float:
    return math.hypot(*GaitDriver(parameters).limited(Velocity(*np.multiply(direction, 10.0)), parameters, 1.0))


def speed_error(parameters: Parameters, direction: Velocity, seed: int = 1) -> float:
    """The worst, in % of the request, at a third, two thirds and all of the limit."""
    speeds = np.array([1, 2, 3]) / 3 * speed_limit(parameters, direction)
    made = [held_speed(parameters, Velocity(*np.multiply(direction, speed).tolist()), seed) for speed in speeds]
    return float(100.0 * np.abs(made / speeds - 1.0).max())


class Ride(NamedTuple):
    fell: bool
    followed: float  # share of the requested distance and turning; overshooting earns nothing
    recovery_steps: int


def joystick(parameters: Parameters, seed: int, changes: int = 20) -> Ride:
    """A new random request every 1.5 s."""
    rig, requests = awake(parameters, seed), np.random.default_rng([seed, 3]).uniform(*_JOYSTICK, (changes, 3))
    made = np.array([rig.run(_JOYSTICK_HOLD, Velocity(*r)) if is_up(rig) else STILL for r in requests.tolist()])
    shares = []
    for axes in (slice(0, 2), slice(2, 3)):
        asked = np.linalg.norm(requests[:, axes], axis=1)
        shares.append(np.minimum((made * requests)[:, axes].sum(axis=1) / asked, asked).sum() / asked.sum())
    return Ride(not is_up(rig), float(np.mean(shares)), rig.walker.supervisor.gait.recovery_steps)


def falls_at_full_stick(parameters: Parameters, seed: int) -> bool:
    """In 30 s with the stick thrown to a new place on its rim every 1.5 s, often along one axis, and in the stop."""
    rig = awake(parameters, seed)
    for x, y, yaw in np.random.default_rng([seed, 6]).normal(size=(20, 3)) ** 3:
        if is_up(rig):
            rig.run(
                _JOYSTICK_HOLD, Velocity(*np.multiply((x, y / 2.0, 5.0 * yaw), 1.0 / math.hypot(x, y, yaw)).tolist())
            )
    rig.run(2.0)
    return not is_up(rig)


def crosses_tiles(parameters: Parameters, millimetres: float, seed: int) -> bool:
    rig = awake(parameters, seed, world="tiles", tile_height=millimetres / 1000.0)
    return rig.run(14.0, _STROLL).x > _STROLL.x / 2.0 and is_up(rig)


def sprints_on_tiles(parameters: Parameters, seed: int) -> bool:
    """Whether it stays up, and gets on, when asked for top speed on 12 mm tiles."""
    rig = awake(parameters, seed, world="tiles", tile_height=0.012)
    return rig.run(7.0, Velocity(1.0)).x > _STROLL.x and is_up(rig)


def walks_slope(parameters: Parameters, degrees: float, seed: int) -> bool:
    """The floor tips while the robot walks, so no kink decides the result."""
    rig = awake(parameters, seed)
    rig.run(2.0, _STROLL)
    rig.simulation.tip_floor(math.radians(degrees) / _TIPPING_TIME)
    rig.run(_TIPPING_TIME, _STROLL)
    rig.simulation.tip_floor(0.0)
    return rig.run(8.0, _STROLL).x > _STROLL.x / 2.0 and is_up(rig)


def crosses_ramp(parameters: Parameters, degrees: float, seed: int) -> bool:
    """Over both edges of a ramp 1.2 m long, steered along its middle. A gentle one leads to a ramp that goes down."""
    slope = math.radians(abs(degrees))
    _, top, way_down = blocks = ramp(slope if degrees > 0.0 else min(slope, _GENTLE), slope)
    end = top.centre[0] if degrees > 0.0 else way_down.centre[0] + way_down.size[0] / 2.0 + _RUN_OUT
    rig = Rig.awake(parameters.updated({"sim.seed": seed, "sim.world": "flat"}), obstacles=blocks)
    rig.stops_at_a_fall = True
    deadline = rig.simulation.time + 2.0 * end / _STROLL.x
    while is_up(rig) and rig.simulation.time < deadline and (pose := rig.simulation.pose)[0] < end:
        rig.run(0.25, _STROLL._replace(yaw=-pose[2] - pose[1]))
    rig.run(2.0)
    return is_up(rig) and rig.simulation.pose[0] > end - _RUN_OUT / 2.0


def survives(rig: Rig, request: Velocity, impulse: complex) -> bool:
    """The rig is left as it was."""
    rig = copy.deepcopy(rig)
    rig.simulation.push(impulse)
    rig.run(3.5, request)
    return is_up(rig)


def peak_load(parameters: Parameters, seed: int) -> float:
    """N: the mean of the highest 2 % of the foot loads, on 6 mm tiles at 0.2 m/s."""
    rig, loads = awake(parameters, seed, world="tiles", tile_height=0.006), []
    rig.run(12.0, Velocity(0.2), lambda rig: loads.append(rig.simulation.sole_wrenches[:, 2].max()))
    return float(np.sort(loads)[-len(loads) // 50 :].mean()) if is_up(rig) else math.inf


def cost_of_transport(parameters: Parameters, seed: int = 0, seconds: float = 8.0) -> float:
    """The motors' electrical energy per weight and distance, at 0.2 m/s."""
    rig, watts = awake(parameters, seed), []
    rig.run(2.0, Velocity(0.2))
    speed = rig.run(seconds, Velocity(0.2), lambda rig: watts.append(rig.simulation.power)).x
    return float(np.mean(watts) / (WEIGHT * speed)) if is_up(rig) and speed > 0.0 else math.inf


def swing_error(parameters: Parameters, seed: int = 0) -> float:
    """mm rms between the swing sole and its plan of the link's dead time before, in the torso's frame, at 0.2 m/s."""
    rig, plans, errors = awake(parameters, seed), [], []
    lag = round(parameters.balance.joint_delay / parameters.robot.cycle) - 1
    rig.run(8.0, Velocity(0.2))

    def note(rig: Rig) -> None:
        assert rig.walker.legs
        assert rig.walker.readings
        plans.append((rig.walker.legs.left, rig.walker.legs.right))
        measured = soles_to_torso_of(rig.walker.readings.joint_positions)
        for side in SIDES if len(plans) > lag else ():
            if rig.estimate.foot_loads[side] < 3.0:
                errors.append(math.dist(measured[side].position, sole_to_torso(side, plans[-1 - lag][side]).position))

    rig.run(8.0, Velocity(0.2), note)
    return 1e3 * math.sqrt(np.mean(np.square(errors))) if is_up(rig) else math.inf


def needless_recovery_steps(parameters: Parameters, seed: int, walking: bool, minutes: float = 10.0) -> float:
    """Without any push. The walk starts, turns, side-steps, reverses and brakes, over and over."""
    rig = awake(parameters, seed, heat=False)
    requests = [
        (0.25, 0, 0),
        (0, 0, 0),
        (-0.15, 0, 0),
        (0.2, 0, 0.4),
        (0, 0.12, 0),
        (0.1, 0, -0.8),
        (0, -0.12, 0),
        (0, 0, 1.0),
    ]
    for index in range(round(minutes * 20)):
        rig.run(3.0, Velocity(*requests[index % len(requests)]) if walking else STILL)
    return rig.walker.supervisor.gait.recovery_steps if is_up(rig) else math.inf


def falls_in_a_halt(parameters: Parameters, speed: float, guarded: bool, seed: int) -> bool:
    """The stages fall silent in mid-walk. Unless `guarded`, the joints just freeze, as when the link is lost."""
    rig = awake(parameters, seed)
    rig.run(2.5 + 0.047 * seed % 1.0, Velocity(speed))
    guard, simulation = rig.walker.guard, rig.simulation
    command = guard.command(None)
    for _ in range(round(4.0 / parameters.robot.cycle)):
        if guarded:
            guard.admit(simulation.read())
            command = guard.command(None)
        simulation.step(command)
    return simulation.fell
