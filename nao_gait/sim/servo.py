"""A position servo around a DC motor."""

from __future__ import annotations

from typing import NamedTuple

from nao_gait.model.joints import LEG_PITCH_MOTOR, LEG_ROLL_MOTOR, Motor
from nao_gait.sim.build import Build

_SMALL_ROTOR_INERTIA = 1e-7  # kg·m², an estimate for motors of this size
# Up to this stiffness it limits the current, so that a soft joint is weak but not slow. Above, it limits the voltage,
# which errs on the slow side.
SOFT = 0.5


class Servo(NamedTuple):
    """All at the joint. Back EMF acts as damping, so torque falls to zero at the motor's free speed."""

    gain: float  # N·m/rad
    max_torque: float  # N·m
    damping: float  # N·m·s/rad
    inertia: float  # kg·m²
    friction: float  # N·m

    @classmethod
    def of(cls, motor: Motor, build: Build) -> Servo:
        torque = motor.stall_torque * build.gear_efficiency
        rotor = build.rotor_inertia if motor in (LEG_PITCH_MOTOR, LEG_ROLL_MOTOR) else _SMALL_ROTOR_INERTIA
        return cls(
            # Every board is taken to reach full voltage at the same angle error.
            gain=build.servo_gain * motor.stall_torque / LEG_PITCH_MOTOR.stall_torque,
            max_torque=torque,
            damping=torque / motor.free_speed,
            inertia=rotor * motor.ratio**2,
            friction=build.gear_friction * motor.stall_torque,
        )
