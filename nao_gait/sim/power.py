"""The motors' heat and the battery's charge."""

from __future__ import annotations

import numpy as np

from nao_gait.model.joints import JOINT_COUNT, JOINTS, KNEE, LEFT, LEGS, VOLTAGE
from nao_gait.model.thermal import IDLE_TEMPERATURE, KNEE_RISE, TIME_CONSTANT
from nao_gait.signals import Array

FIRST_CHARGE = 0.9

_RATED_SHARES = np.full(JOINT_COUNT, 0.43)  # of the stall torque, which the maker allows for continuous use
_RATED_SHARES[LEGS] = 0.237
_WEAKENS_FROM, _DEAD_AT = 76.0, 100.0  # °C between which a motor's board takes its stiffness away
_CAPACITY = 48.6 * 3600.0  # J, of a V5
_ELECTRONICS = 25.0  # W; with a bent stand this gives about the maker's 90 minutes
_STALL_CURRENTS = np.array([joint.motor.stall_torque / joint.motor.torque_constant for joint in JOINTS])
_RESISTANCES = VOLTAGE / _STALL_CURRENTS
_RATED_CURRENTS = _RATED_SHARES * _STALL_CURRENTS
# K/A². Only a knee has been measured, so each motor is taken to get as hot as that one at its rated current.
_RISES = KNEE_RISE * np.square(_RATED_CURRENTS[KNEE[LEFT]] / _RATED_CURRENTS)


class Power:
    """Each motor is one warm mass, heated by the square of its current. A NAO estimates its temperatures so too."""

    def __init__(self) -> None:
        self.temperatures = np.full(JOINT_COUNT, IDLE_TEMPERATURE)  # °C
        self.charge = FIRST_CHARGE
        self.pace = 1.0  # how many times faster than the robot's motion both change, for a time lapse

    @property
    def strengths(self) -> Array:
        """The share of its torque that each motor has left."""
        return self.heat_strengths if self.charge > 0.0 else np.zeros(JOINT_COUNT)

    @property
    def heat_strengths(self) -> Array:
        return np.asarray(((_DEAD_AT - self.temperatures) / (_DEAD_AT - _WEAKENS_FROM)).clip(0.0, 1.0))

    def update(self, dt: float, currents: Array, watts: float) -> None:
        dt *= self.pace
        settled = IDLE_TEMPERATURE + _RISES * np.square(currents)
        self.temperatures += (settled - self.temperatures) * (dt / TIME_CONSTANT)
        self.charge = max(self.charge - (watts + _ELECTRONICS) * dt / _CAPACITY, 0.0)


def heat(currents: Array) -> Array:
    """W that each motor turns into heat."""
    return np.asarray(np.square(currents) * _RESISTANCES)
