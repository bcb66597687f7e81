"""A position servo around a DC motor."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from nao_gait.model.joints import LEG_PITCH_MOTOR, LEG_ROLL_MOTOR, Motor
from nao_gait.model.links import LINKS
from nao_gait.signals import Array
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


class Sticking:
    """A twin's gears may run freely while they are driven. Idle, they still hold the crouch, as a real robot's do."""

    def __init__(self, model: Any, build: Build) -> None:
        links = [link for link in LINKS.values() if link.parent]
        self._joints, self._running = [link.joint_index for link in links], build.gear_friction
        self._dofs = [model.joint(link.joint_name).dofadr[0] for link in links]
        # The two hips share one motor.
        self._torques = np.array([k.joint.motor.stall_torque / self._joints.count(k.joint_index) for k in links])

    def apply(self, model: Any, stiffnesses: Array) -> None:
        shares = np.interp(stiffnesses[self._joints], (0.0, SOFT), (Build.gear_friction, self._running))
        model.dof_frictionloss[self._dofs] = shares * self._torques
