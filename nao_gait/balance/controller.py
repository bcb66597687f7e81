"""The live balance of a standing robot, in the sagittal and the lateral plane."""

from __future__ import annotations

from nao_gait.balance.standing import StandingPlane
from nao_gait.balance.strategies import Flywheel
from nao_gait.coordinates import TorsoPose
from nao_gait.model.dimensions import SOLE_BOX
from nao_gait.model.joints import LEG_PITCH_MOTOR, LEG_ROLL_MOTOR
from nao_gait.model.links import COM_HEIGHT, MASS
from nao_gait.parameters.balance import Balance
from nao_gait.signals import BalanceStatus, Estimate, Stride

_UPPER_BODY_INERTIA = 0.09  # kg·m² about the hips
_LOADED_SPEED = 0.7  # of a motor's free speed
_HIPS_PER_LEAN = 0.105  # m/rad by which the hips go the other way, so that turning does not move the centre of mass


class BalanceController:
    def __init__(self) -> None:
        self.active = False  # whether it moves the torso, or has yet to move it back
        self._sagittal, self._lateral = (
            StandingPlane(
                Flywheel(COM_HEIGHT, MASS, _UPPER_BODY_INERTIA, (0.0, 0.0), 0.0, angles, _LOADED_SPEED * speed)
            )
            for angles, speed in (
                ((-0.3, 0.35), LEG_PITCH_MOTOR.free_speed),
                ((-0.12, 0.12), LEG_ROLL_MOTOR.free_speed),
            )
        )

    @property
    def status(self) -> BalanceStatus:
        return BalanceStatus(
            self._sagittal.strategy, self._sagittal.margin, self._lateral.strategy, self._lateral.margin
        )

    @property
    def lean(self) -> tuple[float, float]:
        """The roll and pitch that it has added to the torso."""
        return -self._lateral.turn, self._sagittal.turn

    def stand(self, estimate: Estimate, p: Balance) -> None:
        self.active = True
        heel, toe, _, outer = SOLE_BOX
        (left_x, left_y, _, right_x, right_y, _), dt, delay = estimate.soles, estimate.dt, estimate.servos.delay
        (ahead, aside), (speed_ahead, speed_aside) = estimate.capture_point, estimate.com_velocity
        x = (left_x + right_x) / 2.0
        self._sagittal.update(dt, ahead, speed_ahead, (x + heel + p.heel_margin, x + toe - p.toe_margin), delay, p)
        self._lateral.update(
            dt, aside, speed_aside, (right_y - outer + p.side_margin, left_y + outer - p.side_margin), delay, p
        )

    def relax(self, dt: float) -> None:
        self._sagittal.relax(dt)
        self._lateral.relax(dt)
        self.active = any(plane.shift or plane.turn for plane in (self._sagittal, self._lateral))

    def applied_to(self, stride: Stride) -> Stride:
        ahead, aside = self._sagittal, self._lateral
        # The torso's origin is 85 mm above the hips, so it hardly moves when the body turns about its centre of mass.
        x, y, z, roll, pitch = stride.torso
        lever = 0.085 - _HIPS_PER_LEAN
        return stride._replace(
            torso=TorsoPose(
                x + ahead.shift + lever * ahead.turn,
                y + aside.shift + lever * aside.turn,
                z,
                roll - aside.turn,
                pitch + ahead.turn,
            )
        )
