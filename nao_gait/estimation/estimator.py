"""The first stage: readings in, the robot's state out."""

from __future__ import annotations

from nao_gait.coordinates import Horizontal, OdometryPose, Soles
from nao_gait.estimation.attitude import AttitudeFilter
from nao_gait.estimation.centre_of_mass import CentreOfMassFilter, kalman_gains
from nao_gait.estimation.contact import Contacts, raised_foot
from nao_gait.estimation.foot_sensors import FootSensors
from nao_gait.estimation.odometry import LegOdometry
from nao_gait.estimation.right_hip import RightHip
from nao_gait.estimation.servos import Servos
from nao_gait.estimation.support import SupportDetector
from nao_gait.estimation.torso import Torso
from nao_gait.findings import Findings
from nao_gait.kinematics.leg import soles_to_torso_of
from nao_gait.kinematics.spatial import from_euler
from nao_gait.kinematics.upper_body import centre_shift
from nao_gait.model.joints import LEFT
from nao_gait.monitors.feet import FeetMonitor
from nao_gait.monitors.motors import DeadMotors
from nao_gait.numerics import Floats, wrap_angle
from nao_gait.parameters import Parameters
from nao_gait.planar import Pose
from nao_gait.signals import UNKNOWN_SUPPORT, Estimate, Readings

_UPRIGHT = 0.9  # cosine of the tilt up to which the feet alone are taken to carry the robot


class StateEstimator:
    def __init__(self, parameters: Parameters) -> None:
        self.parameters, self._findings = parameters, Findings()
        self._cycle = cycle = parameters.robot.cycle
        self.torso = Torso(self._findings, cycle, parameters.estimator)
        self.mounting = self.torso.mounting
        self.feet = FootSensors(parameters.estimator.first_fsr_gain)
        p = parameters.estimator
        self.servos = Servos(cycle, parameters.balance.joint_delay, p.servo_softness, p.servo_briskness)
        self._feet_monitor, self._dead_motors = FeetMonitor(self._findings), DeadMotors(self._findings)
        self._contacts, self._support = Contacts(), SupportDetector()
        self._odometry, self._right_hip = LegOdometry(), RightHip()
        self._centre = CentreOfMassFilter()
        self._lesson: tuple[Readings, Floats, Floats, bool] | None = None  # from the latest frame
        self.new_pose: Pose | None = None  # for the odometry, which takes it once the robot is not stepping
        for frames in range(1, 5):  # or the first missed frame would cost several more
            kalman_gains(frames * cycle, parameters.estimator)

    @property
    def attitude(self) -> Torso | AttitudeFilter:
        """The filter that gives the tilt, with its `tilt`, `rates` and `bias`."""
        return self.torso.thesis_filter if self.parameters.estimator.filter == "thesis" else self.torso

    def learn(self) -> None:
        """The part of a step that only the next one needs. Whoever is short of time calls it in between."""
        if not self._lesson:
            return
        (readings, felt, loads, is_upright), self._lesson = self._lesson, None
        dt, now = readings.dt, readings.activity
        self._findings.advance(dt)
        self.torso.learn()
        servos = self.servos
        # In a takeover, the commands may not be getting through.
        if (elapsed := servos.update(readings, loads)) and not (readings.takeover and now.driven):
            self._dead_motors.update(
                elapsed, servos.responses, servos.idling, servos.offsets, servos.state.softness, now
            )
        if readings.feet_felt:
            raised = raised_foot(soles_to_torso_of(readings.joint_positions))
            self._feet_monitor.update(dt, felt, self.servos.state.borne, self.feet.zeros, now, raised)
            if self.parameters.estimator.calibrate_fsr and is_upright and not any(self._feet_monitor.numb):
                self.feet.learn(dt, readings.foot_forces, self.torso.acceleration[2], now.stepping, raised)

    def step(self, readings: Readings) -> Estimate:
        self.learn()
        p, dt, stepping, torso = self.parameters.estimator, readings.dt, readings.activity.stepping, self.torso
        soles_to_torso = soles_to_torso_of(readings.joint_positions)
        felt, centres = self.feet.measure(readings.foot_forces)
        loads = self._feet_monitor.completed(felt, stepping)
        contact = self._contacts.update(dt, soles_to_torso, felt, centres, stepping)
        torso.update(readings, contact, p, rocks=self.parameters.gait.generator == "reactive")
        if torso.leapt:
            self._odometry.skip()
            self._centre.skip()
        torso_to_level = from_euler(*torso.tilt)
        self._lesson = readings, felt, loads, torso_to_level[8] > _UPRIGHT

        odometry, legs = self.parameters.odometry, soles_to_torso
        gyro_turn = torso.turn if odometry.use_yaw_gyro else None
        if odometry.hip_play and gyro_turn is not None:  # without a gyro, the heading needs the encoder as it is
            legs = [
                legs[LEFT],
                self._right_hip.sole_to_torso(
                    readings, odometry.hip_play, round(self.servos.state.delay / self._cycle)
                ),
            ]
        self._odometry.update(dt, torso_to_level, legs, loads, centres, gyro_turn, odometry)
        if self.new_pose and not stepping:
            (x, y, yaw), self.new_pose = self.new_pose, None
            self._odometry.pose = x, y, self._odometry.pose[2], wrap_angle(yaw)
        centre, shift, move = self._centre, centre_shift(readings.joint_positions), self._odometry.move
        centre.update(dt, torso_to_level, soles_to_torso, loads, centres, torso.acceleration, move, p, shift)
        return Estimate(
            dt,
            torso.tilt,
            torso.rates,
            loads,
            centres,
            self._support.update(dt, loads, p) if readings.feet_felt else UNKNOWN_SUPPORT,
            OdometryPose(*self._odometry.pose),
            self._odometry.velocity,
            Soles(*centre.soles),
            Horizontal(centre.velocity.x, centre.velocity.y),
            (centre.zmp.x, centre.zmp.y),
            Horizontal(centre.capture_point.x, centre.capture_point.y),
        ).carrying(floor=torso.floor, servos=self.servos.state, diagnosis=self._findings.diagnosis)
