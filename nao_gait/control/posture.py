"""The last stage: PD control of torso tilt (Liu 2015, 4.3.3), arm swing, and the supervisor's hold and overlay."""

from __future__ import annotations

import math
from operator import add
from typing import NamedTuple

from nao_gait.control.arm_swing import left_arm_swing
from nao_gait.control.swing_lead import SwingLead
from nao_gait.control.swing_tracking import SwingTracking
from nao_gait.kinematics.sole_gap import missing_room
from nao_gait.model.dimensions import NAO_LEG
from nao_gait.model.joints import (
    ANKLE_PITCH,
    ANKLE_ROLL,
    HIP_PITCH,
    HIP_ROLL,
    KNEE,
    LEFT,
    LEGS,
    OUTWARD,
    RIGHT,
    SHOULDER_PITCH,
    SIDES,
)
from nao_gait.model.poses import STAND
from nao_gait.numerics import Floats, all_finite, approach, blend, blend_each, clamp, lag_share
from nao_gait.parameters import Parameters
from nao_gait.signals import NO_FOOT, NO_OVERLAY, Estimate, Hold, Legs, Overlay, Stride, Targets

_RETUNE_TIME = 0.2  # s over which changed gains take effect
_LEAST_GAP, _MOST_SPREAD = 0.002, 0.1  # m between the soles, and rad
_START_TIME = 0.1  # s from no gain to the full one, when a stand turns into a walk


class _Gains(NamedTuple):
    """As they are in force: zero for a joint that `posture.strategy` leaves out."""

    ankle_roll_kp: float = 0.0
    ankle_roll_kd: float = 0.0
    ankle_pitch_kp: float = 0.0
    ankle_pitch_kd: float = 0.0
    hip_roll_kp: float = 0.0
    hip_roll_kd: float = 0.0
    hip_pitch_kp: float = 0.0
    hip_pitch_kd: float = 0.0
    max_offset: float = 0.0
    arm_gain: float = 0.0
    knee_kd: float = 0.0
    hip_roll_sag: float = 0.0


def _gains(parameters: Parameters) -> _Gains:
    p, arms = parameters.posture, parameters.arms
    joints = ("ankle", "knee", "hip") if p.strategy == "both" else (p.strategy,)
    used = {name: getattr(p, name) for name in _Gains._fields if name.startswith(joints)}
    return _Gains(**used, max_offset=p.max_offset, arm_gain=arms.gain if arms.swing else 0.0)


def _keep_the_feet_apart(joints: list[float], planned: Floats, stride: Stride) -> None:
    """Last of all, as each correction at a hip's roll moves a foot. The leg that carries less gives way."""
    left, right, height = stride.left_sole, stride.right_sole, stride.torso.z - NAO_LEG.hip_down
    left_roll, right_roll = (joints[hip] - planned[hip - LEGS.start] for hip in HIP_ROLL)
    apart = left.y - right.y + height * (left_roll - right_roll)
    if height > 0.0 and (missing := missing_room(apart, left.yaw, right.yaw, _LEAST_GAP)):
        for side in SIDES:
            turn = OUTWARD[side] * stride.planned_loads[1 - side] * min(missing / height, _MOST_SPREAD)
            joints[HIP_ROLL[side]] += turn
            joints[ANKLE_ROLL[side]] -= turn


class PostureController:
    def __init__(self, parameters: Parameters) -> None:
        self.parameters = parameters
        self._gains, self._settled = _gains(parameters), parameters
        self._rates: Floats = (0.0, 0.0)
        self._swing, self._lead = SwingTracking(), SwingLead()
        self._share: float | None = None  # of the gains

    def step(
        self,
        estimate: Estimate,
        stride: Stride,
        legs: Legs,
        hold: Hold,
        measured: Floats = (),
        overlay: Overlay = NO_OVERLAY,
        imu_failed: bool = False,
    ) -> Targets:
        """Without the `measured` joints, there is no swing tracking."""
        dt = estimate.dt
        if self.parameters is not self._settled:
            wanted = _gains(self.parameters)
            self._gains = _Gains(*blend(self._gains, wanted, lag_share(dt, _RETUNE_TIME)))
            if math.dist(self._gains, wanted) < 1e-5:
                self._gains, self._settled = wanted, self.parameters
        share, (roll_rate, pitch_rate) = lag_share(dt, self.parameters.posture.rate_filter), self._rates
        roll_rate += share * (estimate.rates.roll - roll_rate)
        pitch_rate += share * (estimate.rates.pitch - pitch_rate)
        if math.isfinite(roll_rate + pitch_rate):  # else the guard drops this one command, and the filter goes on
            self._rates = roll_rate, pitch_rate
        gains = self._gains
        limit = gains.max_offset

        joints = list(STAND)
        joints[LEGS] = legs.angles

        swing = left_arm_swing(joints, gains.arm_gain)
        joints[SHOULDER_PITCH[LEFT]] += swing
        joints[SHOULDER_PITCH[RIGHT]] -= swing
        if any(overlay.offsets):
            joints[LEGS] = map(add, legs.angles, overlay.offsets)
        self._lead.correct(dt, joints, legs.angles, stride.planned_loads, self.parameters.swing, estimate.servos)

        # Over a flat sole, a positive offset at hip or ankle turns the torso the negative way.
        share = self._gain_share(dt, imu_failed or stride.landing_foot == NO_FOOT)
        roll, pitch = (
            share * (estimate.tilt.roll - stride.torso.roll),
            share * (estimate.tilt.pitch - stride.torso.pitch),
        )
        roll_rate, pitch_rate = share * roll_rate, share * pitch_rate
        p = self.parameters.posture
        soft = estimate.servos.need(p.stiff_relief)
        knee = clamp(soft * gains.knee_kd * pitch_rate, -limit, limit)
        ankle_roll = clamp(gains.ankle_roll_kp * roll + gains.ankle_roll_kd * roll_rate, -limit, limit)
        ankle_pitch = clamp(gains.ankle_pitch_kp * pitch + gains.ankle_pitch_kd * pitch_rate, -limit, limit)
        hips = 1.0 - stride.calm.straightness  # straighter legs yield less, and so need less correcting
        hip_roll = hips * clamp(gains.hip_roll_kp * roll + gains.hip_roll_kd * roll_rate, -limit, limit)
        hip_pitch = hips * clamp(gains.hip_pitch_kp * pitch + soft * gains.hip_pitch_kd * pitch_rate, -limit, limit)
        sag = hips * (soft * gains.hip_roll_sag + p.soft_sag * estimate.servos.slack)
        for side in SIDES:
            load = stride.planned_loads[side]
            swinging = 1.0 - 2.0 * load if load < 0.5 else 0.0
            # An ankle acts only as far as it carries; in the air it would just tip the sole into the floor.
            joints[ANKLE_ROLL[side]] += load * ankle_roll
            joints[ANKLE_PITCH[side]] += load * ankle_pitch
            joints[HIP_ROLL[side]] += hip_roll * (1.0 + swinging * (p.swing_roll_share - 1.0))
            joints[HIP_ROLL[side]] += OUTWARD[side] * sag * max(2.0 * load - 1.0, 0.0)
            joints[KNEE[side]] += load * knee
            joints[HIP_PITCH[side]] += hip_pitch * (1.0 + swinging * (p.swing_pitch_share - 1.0))

        if self.parameters.swing.tracking and measured and all_finite([*joints, *measured]):
            self._swing.correct(
                dt,
                joints,
                measured,
                stride.planned_loads,
                estimate.foot_loads,
                self.parameters.swing,
                estimate.servos.delay,
            )
        _keep_the_feet_apart(joints, legs.angles, stride)
        positions = tuple(hold.positions if hold.share == 1.0 else joints)  # a whole hold is exact, and so stands still
        if 0.0 < hold.share < 1.0:
            positions = blend(joints, hold.positions, hold.share)
        if any(overlay.shares):
            positions = blend_each(positions, overlay.positions, overlay.shares)
        return Targets(positions, hold.stiffnesses)

    def _gain_share(self, dt: float, is_stiff_loop: bool) -> float:
        """Two planted feet, or a tilt that comes from the legs, make a loop that a walk's gains would set trembling."""
        wanted = self.parameters.posture.standing_share if is_stiff_loop else 1.0
        self._share = wanted if self._share is None else approach(self._share, wanted, dt / _START_TIME)
        return self._share
