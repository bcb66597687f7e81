"""What the modes share: the latest frame, the monitors, and the two things that can move the joints."""

from __future__ import annotations

import math

from nao_gait.balance.held_pose import PoseBalance
from nao_gait.behaviour.requests import Requests
from nao_gait.behaviour.transition import Transition
from nao_gait.findings import report_of
from nao_gait.gait.driver import GaitDriver
from nao_gait.model.poses import STAND
from nao_gait.monitors.blocked import BlockedWay
from nao_gait.monitors.echoes import Echoes
from nao_gait.monitors.heat import Health
from nao_gait.monitors.motors import WeakLegs
from nao_gait.numerics import Floats, blend
from nao_gait.parameters import Parameters
from nao_gait.safety.hazards import Hazards
from nao_gait.signals import NO_OVERLAY, Estimate, Readings

_IN_FLIGHT = 0.3  # s after asking for limp in which frames can still tell of our own stiffness


class Context:
    readings: Readings  # these two are there from the first frame on
    estimate: Estimate

    def __init__(self, parameters: Parameters) -> None:
        self.parameters, self.requests = parameters, Requests()
        self.hazards, self.health, self.strength, self.progress = Hazards(), Health(), WeakLegs(), BlockedWay()
        self.gait, self.echoes = GaitDriver(parameters), Echoes()
        # A pose that takes a share of the gait's place. It outlives a mode, so that the next starts where it is.
        self.hold, self.pose_balance = Transition(STAND, 1.0), PoseBalance()
        self.overlay = NO_OVERLAY  # of the latest cycle
        self.since_get_up = self.limp_for = math.inf  # s; the second since any stiffness was asked for
        # After a stop, a rest, a fault or being picked up, and until it stands again, a fall brings no get-up.
        self.stays_down = False

    def hold_still(self) -> Floats:
        """Have the hold take the joints where they are, and return that pose.

        Under a joint that the user has, it keeps what lay there, or the overlay would count twice.
        """
        beneath = blend(STAND, self.hold.pose, self.hold.share)
        joints = zip(self.readings.applied_positions, beneath, self.overlay.shares)
        self.hold = Transition(tuple(under if share else applied for applied, under, share in joints), 1.0)
        return self.hold.pose

    @property
    def found_stiff(self) -> bool:
        """Whether the motors are on, although neither the supervisor nor the guard has asked for that."""
        return self.readings.stiff and not self.readings.takeover and self.limp_for > _IN_FLIGHT

    @property
    def speed_share(self) -> float:
        """The share of the speed limits that heat, the battery and weak legs leave."""
        return min(self.health.speed_share, self.strength.speed_share)

    @property
    def fault(self) -> str:
        """What the guard or the estimator's monitors have against the robot being up."""
        return self.readings.fault or report_of(self.estimate.diagnosis).fault

    @property
    def obstacle_ahead(self) -> str:
        """Why the robot may not walk forward; empty if it may."""
        p = self.parameters.obstacles
        if p.bumpers and any(self.readings.senses.bumpers):
            return "a bumper is pressed against an obstacle"
        return "the sonars hear an obstacle ahead" if p.stop and self.echoes.distance < p.distance else ""

    @property
    def must_rest(self) -> str:
        """Why the robot has to sit down; empty if it need not."""
        return self.fault or self.health.must_rest or self.strength.must_rest

    @property
    def must_stay_down(self) -> str:
        """Why the motors may not be switched on, however the robot lies; empty if they may."""
        if self.readings.takeover:
            return f"the guard is crouching the robot: {self.readings.takeover}"
        return self.fault or self.health.cannot_wake or self.strength.must_rest
