"""Decisions that were read from a fault's sentence."""

from __future__ import annotations

from nao_gait.signals import ACCELEROMETER, GYRO, NO_DATA, Readings


def imu_is_replaced(readings: Readings) -> bool:
    return readings.health.imu_failed or any(f"{NO_DATA} the {p}" in readings.fault for p in (GYRO, ACCELEROMETER))
