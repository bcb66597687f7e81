"""What differs from robot to robot, and the ranges from which a seed draws a randomised one."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from operator import sub
from pathlib import Path
from typing import Any

import numpy as np

from nao_gait.model.dimensions import CELL_NAMES
from nao_gait.model.joints import LEGS
from nao_gait.numerics import Floats
from nao_gait.parameters import files
from nao_gait.parameters.robot import Sim
from nao_gait.sim.starts import STARTS
from nao_gait.sim.twin import ALL, BY_JOINT, LEAST_PLAY, LEG_JOINTS, Twin

BACKPACK_IN_TORSO = (-0.068, 0.0, 0.03)
SETTLING_TIME = 0.6  # s before the first frame, for the robot to come to rest on the floor
_HALF_DEGREE = math.radians(0.5)
_LEG_MOTORS = 11
_COVER_ERROR = 0.003  # m


@dataclass(frozen=True)
class Build:
    """One robot on one floor. The defaults are a robot in good order."""

    servo_gain: float = 50.0  # N·m/rad at the leg pitch joints
    gear_efficiency: float = 0.68
    dead_time: float = 0.024  # s; with the servo's own lag, about 48 ms from command to motion
    play: float = math.radians(0.1)  # rad either way in each leg joint
    joint_offsets: Floats = (0.0,) * _LEG_MOTORS  # rad by which the leg encoders' zeros are off
    imu_tilt: Floats = (0.0, 0.0)  # roll and pitch of the IMU in the torso
    gyro_bias: Floats = (0.002, -0.003, 0.002)  # rad/s
    fsr_gains: Floats = (0.7, 0.6, 0.8, 0.65, 0.85, 0.75, 0.9, 0.7)
    friction: float = 0.8
    backpack: float = 0.0  # kg
    seed: int = 0  # of the sensor noise
    slumped: bool = False  # it starts as a limp V6 sags, on stops that lie beyond the maker's ranges
    heats: bool = True  # its motors warm up and its battery runs down
    payload: float = 0.0  # kg, shared between the hands
    cover_error: float = 0.0  # m by which each figure of the covers' shapes may be off, as the seed picks
    lying: str = ""  # one of `sim.starts.STARTS`, for a robot that starts on the floor
    gyro_scale: Floats = (1.0, 1.0, 1.0)  # what each axis reads, over the truth
    gear_friction: float = 0.025  # of the stall torque; enough to hold a limp crouch, as on a real robot
    rotor_inertia: float = 5e-7  # kg·m² of a leg motor; no measurement is published
    # For each leg motor, where they differ. Empty, all have `servo_gain`, `gear_efficiency` and `play`.
    servo_gains: Floats = ()
    gear_efficiencies: Floats = ()
    plays: Floats = ()
    longest_stall: float = 0.0  # s for which the computer does not run the walk
    stall_interval: float = math.inf  # s from one stall to the next, on average

    def of_joint(self, joint: int) -> Build:
        """With this joint's own `servo_gain`, `gear_efficiency` and `play`."""
        if not LEGS.start <= joint < LEGS.stop:
            return replace(self, play=0.0)
        own = {"servo_gain": self.servo_gains, "gear_efficiency": self.gear_efficiencies, "play": self.plays}
        values: dict[str, Any] = {name: values[joint - LEGS.start] for name, values in own.items() if values}
        return replace(self, **values)

    @classmethod
    def drawn(cls, seed: int) -> Build:
        rng = np.random.default_rng(seed)
        return cls(
            servo_gain=rng.uniform(35.0, 80.0),
            gear_efficiency=rng.uniform(0.55, 0.75),
            dead_time=rng.uniform(0.012, 0.036),
            play=rng.uniform(0.0, _HALF_DEGREE),
            joint_offsets=tuple(rng.uniform(-_HALF_DEGREE, _HALF_DEGREE, _LEG_MOTORS).tolist()),
            imu_tilt=_imu_tilt(rng.uniform(0.0, 2.0), rng),
            gyro_bias=tuple(rng.uniform(-0.03, 0.03, 3).tolist()),
            fsr_gains=tuple(rng.uniform(0.35, 1.1, 8).tolist()),
            friction=rng.uniform(0.5, 1.0),
            backpack=rng.uniform(0.0, 0.2),
            seed=seed,
            cover_error=_COVER_ERROR,
            gyro_scale=tuple((1.0 + rng.uniform(-Sim.gyro_error, Sim.gyro_error, 3)).tolist()),
        )

    @classmethod
    def wide(cls, seed: int) -> Build:
        """As `drawn`, but with the whole range of what nobody has measured on a real robot."""
        rng = np.random.default_rng([seed, 12])
        return replace(
            cls.drawn(seed),
            servo_gain=15.0 * 10.0 ** rng.uniform(),
            gyro_bias=tuple(rng.uniform(-0.12, 0.12, 3).tolist()),
            longest_stall=rng.uniform(0.024, 0.072),
            stall_interval=rng.uniform(1.0, 5.0),
        )

    @classmethod
    def worn(cls, seed: int = 0) -> Build:
        """Everything near its worst at once. The seed picks the errors' directions."""
        rng = np.random.default_rng(seed)
        weak_foot, other_foot = rng.uniform(0.35, 0.5, 4).tolist(), rng.uniform(0.35, 1.1, 4).tolist()
        return cls(
            servo_gain=36.0,
            gear_efficiency=0.56,
            dead_time=0.036,
            play=0.95 * _HALF_DEGREE,
            joint_offsets=tuple((0.9 * _HALF_DEGREE * rng.choice([-1.0, 1.0], _LEG_MOTORS)).tolist()),
            imu_tilt=_imu_tilt(1.9, rng),
            gyro_bias=tuple((0.028 * rng.choice([-1.0, 1.0], 3)).tolist()),
            fsr_gains=tuple(other_foot + weak_foot if seed % 2 else weak_foot + other_foot),
            friction=0.52,
            backpack=0.19,
            seed=seed,
            cover_error=_COVER_ERROR,
            gyro_scale=tuple((1.0 + 0.95 * Sim.gyro_error * rng.choice([-1.0, 1.0], 3)).tolist()),
        )

    @classmethod
    def from_parameters(cls, p: Sim) -> Build:
        draw = {"drawn": cls.drawn, "wide": cls.wide, "worn": cls.worn}.get(p.build)
        build = draw(p.seed) if draw else cls(seed=p.seed)
        scales = tuple(1.0 + (scale - 1.0) * p.gyro_error / Sim.gyro_error for scale in build.gyro_scale)
        build = replace(build, gyro_scale=scales)
        if p.twin:
            build = build._as_twin(Twin.load(Path(p.twin)), p.build)
        dead_time, slumped = max(build.dead_time + p.link_delay, 0.0), p.start == "slumped"
        lying = p.start if p.start in STARTS else ""
        return replace(build, dead_time=dead_time, slumped=slumped, heats=p.heat, payload=p.payload, lying=lying)

    def _as_twin(self, twin: Twin, kind: str) -> Build:
        """What the twin does not know stays as it is. The dead time is left without the link's."""
        known = twin.drawn(kind, self.seed)

        def each(group: str, keys: Sequence[str], others: Floats) -> Floats:
            return tuple(known.get(f"{group}.{key}", other) for key, other in zip(keys, others))

        gain, efficiency, play = (known.get(f"{name}.{ALL}", getattr(self, name)) for name in BY_JOINT)
        link_delay = files.load(twin.link).sim.link_delay
        return replace(
            self,
            dead_time=known["dead_time"] - link_delay if "dead_time" in known else self.dead_time,
            servo_gain=gain,
            gear_efficiency=efficiency,
            play=play,
            servo_gains=each("servo_gain", LEG_JOINTS, (gain,) * _LEG_MOTORS),
            gear_efficiencies=each("gear_efficiency", LEG_JOINTS, (efficiency,) * _LEG_MOTORS),
            plays=tuple(max(own, LEAST_PLAY) for own in each("play", LEG_JOINTS, (play,) * _LEG_MOTORS)),
            gear_friction=known.get("gear_friction", self.gear_friction),
            rotor_inertia=known.get("rotor_inertia", self.rotor_inertia),
            backpack=known.get("load", self.backpack),
            gyro_scale=each("gyro_scale", "xyz", self.gyro_scale),
            imu_tilt=each("imu_mounting", ("roll", "pitch"), self.imu_tilt),
            fsr_gains=each("fsr_scale", CELL_NAMES, self.fsr_gains),
            # A calibration's offset is what the encoder reads too much.
            joint_offsets=tuple(map(sub, self.joint_offsets, each("joint_offsets", LEG_JOINTS, Build.joint_offsets))),
        )


def _imu_tilt(degrees: float, rng: np.random.Generator) -> Floats:
    bearing = rng.uniform(0.0, math.tau)
    return math.radians(degrees) * math.cos(bearing), math.radians(degrees) * math.sin(bearing)
