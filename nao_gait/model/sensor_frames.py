"""The frames of the sensors, by the names that naoqi_driver stamps its messages with, and REP 120's `gaze`."""

from __future__ import annotations

import math
from typing import NamedTuple

from nao_gait.numerics import Floats


class FixedFrame(NamedTuple):
    name: str
    parent: str
    origin: Floats  # m, in the parent's frame
    angles: Floats = (0.0, 0.0, 0.0)  # roll, pitch and yaw in that frame


def _camera(name: str, origin_in_head: Floats, pitch: float) -> tuple[FixedFrame, FixedFrame]:
    """An optical frame has z along the view, x to the right and y down."""
    body = FixedFrame(f"{name}_frame", "Head", origin_in_head, (0.0, pitch, 0.0))
    return body, FixedFrame(f"{name}_optical_frame", body.name, (0.0, 0.0, 0.0), (-math.pi / 2, 0.0, -math.pi / 2))


def _sonar(side: str, outward: float) -> FixedFrame:
    origin_in_torso = 0.005583, outward * 0.019207, 0.062385
    return FixedFrame(
        f"{side}Sonar_frame", "torso", origin_in_torso, (outward * -0.004785, 0.04365, outward * 0.392441)
    )


_TOP_CAMERA_IN_HEAD = (0.05871, 0.0, 0.06364)
# Aldebaran's figures, which are the same for a V4 and a V5.
SENSOR_FRAMES = (
    FixedFrame("gaze", "Head", _TOP_CAMERA_IN_HEAD),
    *_camera("CameraTop", _TOP_CAMERA_IN_HEAD, math.radians(1.2)),
    *_camera("CameraBottom", (0.05071, 0.0, 0.01774), math.radians(39.7)),
    _sonar("L", 1.0),
    _sonar("R", -1.0),
    FixedFrame("ImuTorsoAccelerometer_frame", "torso", (-0.008, 0.00606, 0.027)),
    FixedFrame("ImuTorsoGyrometer_frame", "torso", (-0.008, 0.006, 0.029)),
)
