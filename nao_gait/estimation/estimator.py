"""The first stage: readings in, the robot's state out."""

from __future__ import annotations

import math

from nao_gait.estimation.attitude import AttitudeFilter, tilt_of
from nao_gait.estimation.centre_of_mass import CentreOfMassFilter, kalman_gains
from nao_gait.estimation.foot_sensors import FootSensors
from nao_gait.estimation.mounting import Mounting
from nao_gait.estimation.odometry import LegOdometry
from nao_gait.estimation.rest import RestDetector
from nao_gait.estimation.right_hip import RightHip
from nao_gait.estimation.support import SupportDetector
from nao_gait.estimation.walking_bias import WalkingBias
from nao_gait.kinematics.leg import soles_to_torso_of
from nao_gait.kinematics.spatial import from_euler, rotate
from nao_gait.kinematics.upper_body import centre_shift
from nao_gait.model.joints import LEFT
from nao_gait.model.links import WEIGHT
from nao_gait.numerics import Floats
from nao_gait.parameters import Parameters
from nao_gait.signals import UNKNOWN_SUPPORT, Estimate, Readings

_UPRIGHT = 0.9  # cosine of the tilt up to which the feet alone are taken to carry the robot
_LEAP = 0.02  # rad; a larger correction of the tilt is no motion
_PLANTED = 0.15 * WEIGHT  # N on each foot


class StateEstimator:
    def __init__(self, parameters: Parameters) -> None:
        self.parameters = parameters
        self.attitude = AttitudeFilter()
        self.mounting = Mounting()
        self.feet = FootSensors(parameters.estimator.first_fsr_gain)
        self._rest = RestDetector()
        self._walking_bias = WalkingBias()
        self._support = SupportDetector()
        self._odometry, self._right_hip = LegOdometry(), RightHip()
        self._centre = CentreOfMassFilter()
        self._has_yaw_gyro = False
        self._lesson: tuple[float, Floats, float] | None = None  # for the force cells, from the latest frame
        for frames in range(1, 5):  # or the first missed frame would cost several more
            kalman_gains(frames * parameters.robot.cycle, parameters.estimator)

    def learn(self) -> None:
        """The part of a step that only the next one needs. Whoever is short of time calls it in between."""
        if self._lesson:
            self.feet.learn(*self._lesson)
            self._lesson = None

    def step(self, readings: Readings) -> Estimate:
        self.learn()
        p, dt = self.parameters.estimator, readings.dt
        soles_to_torso = soles_to_torso_of(readings.joint_positions)
        loads, centres = self.feet.measure(readings.foot_forces)

        turn = self.attitude.update(dt, readings.gyro, readings.acceleration, p)
        if readings.health.imu_failed:
            if math.dist(self.attitude.tilt, tilt_of(readings.acceleration)) > _LEAP:
                self._odometry.skip()
                self._centre.skip()
            self.attitude.set_tilt(readings.acceleration)
            self._walking_bias.clear()
        elif means := self._rest.update(readings):
            self.attitude.observe_rest(*means)
            self._odometry.skip()  # the tilt's correction is no motion
            self._centre.skip()
            self._walking_bias.clear()
            if p.learn_mounting and min(loads) > _PLANTED:
                self.mounting.observe_rest(means.acceleration, soles_to_torso)
        imu_to_level = from_euler(*self.attitude.tilt)
        roll, pitch = tilt_of(rotate(self.mounting.imu_to_torso, imu_to_level[6:]))
        tilt = roll, pitch - p.trust_in_legs * self._walking_bias.update(dt, pitch, soles_to_torso, loads)
        torso_to_level = from_euler(*tilt)

        acceleration = rotate(imu_to_level, readings.acceleration)
        if p.calibrate_fsr and readings.feet_felt and torso_to_level[8] > _UPRIGHT:
            self._lesson = dt, readings.foot_forces, acceleration[2]

        self._has_yaw_gyro |= readings.gyro[2] != 0.0  # a V4 reads exactly zero
        odometry = self.parameters.odometry
        gyro_turn = turn if self._has_yaw_gyro and odometry.use_yaw_gyro else None
        legs = soles_to_torso
        if odometry.hip_play and gyro_turn is not None:  # without a gyro, the heading needs the encoder as it is
            legs = [legs[LEFT], self._right_hip.sole_to_torso(readings, odometry.hip_play)]
        self._odometry.update(dt, torso_to_level, legs, loads, centres, gyro_turn, odometry)
        centre, shift = self._centre, centre_shift(readings.joint_positions)
        centre.update(dt, torso_to_level, soles_to_torso, loads, centres, acceleration, self._odometry.move, p, shift)
        return Estimate(
            dt,
            tilt,
            rotate(self.mounting.imu_to_torso, self.attitude.rates),
            loads,
            centres,
            self._support.update(dt, loads, p) if readings.feet_felt else UNKNOWN_SUPPORT,
            self._odometry.pose,
            self._odometry.velocity,
            centre.soles,
            (centre.velocity.x, centre.velocity.y),
            (centre.zmp.x, centre.zmp.y),
            (centre.capture_point.x, centre.capture_point.y),
        )
