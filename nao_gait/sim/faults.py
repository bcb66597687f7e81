"""Faults of the kinds that real NAOs have, for the simulated one."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from nao_gait.model.dimensions import CELL_NAMES
from nao_gait.model.joints import JOINT_NAMES, LEGS
from nao_gait.signals import Array, SensorFrame

KINDS = ("zero", "frozen", "stuck", "jump", "blink", "reversed")
_BLINK_PERIOD, _BLINK_TIME = 1.5, 0.02  # s
_AXES = [[0], [1], [2]]
# Each sensor's field in a frame, the groups of its values that fail together, and the range of a jump.
SENSORS: dict[str, tuple[str, list[list[int]], tuple[float, float]]] = {
    "gyro": ("gyro", [[0, 1, 2]], (0.1, 0.6)),
    "gyro axis": ("gyro", _AXES, (0.1, 0.6)),
    "accelerometer": ("acceleration", [[0, 1, 2]], (1.0, 4.0)),
    "accelerometer axis": ("acceleration", _AXES, (1.0, 4.0)),
    "encoders": ("joint_positions", [list(range(len(JOINT_NAMES)))], (0.15, 0.6)),
    "encoder": ("joint_positions", [[joint] for joint in range(LEGS.start, LEGS.stop)], (0.15, 0.6)),
    "foot": ("foot_forces", [[0, 1, 2, 3], [4, 5, 6, 7]], (3.0, 10.0)),
    "cell": ("foot_forces", [[cell] for cell in range(8)], (5.0, 30.0)),
}


@dataclass
class Fault:
    sensor: str
    kind: str  # one of KINDS. A stuck sensor reads `size`, a jump adds it, and a blink is a zero now and then.
    values: list[int]  # which of the sensor's
    size: float
    start: float  # s of simulated time
    _kept: Array | None = None

    @classmethod
    def drawn(cls, sensor: str, kind: str, rng: np.random.Generator, start: float) -> Fault:
        field, groups, sizes = SENSORS[sensor]
        sign = 1.0 if field == "foot_forces" else float(rng.choice([-1.0, 1.0]))
        return cls(sensor, kind, groups[rng.integers(len(groups))], sign * rng.uniform(*sizes), start)

    @property
    def names(self) -> list[str]:
        """A warning that holds one of these has named the part."""
        if self.sensor in ("encoder", "cell"):
            return [(JOINT_NAMES if self.sensor == "encoder" else CELL_NAMES)[self.values[0]]]
        if self.sensor == "foot":
            return [f"{CELL_NAMES[self.values[0]].partition('_')[0]}{rest}" for rest in (" foot", "_front", "_rear")]
        return [self.sensor.removesuffix(" axis").removesuffix("s")]

    def spoil(self, frame: SensorFrame) -> SensorFrame:
        if frame.time < self.start:
            return frame
        field = SENSORS[self.sensor][0]
        values = np.array(getattr(frame, field), dtype=float).ravel()
        true = values[self.values]
        self._kept = true if self._kept is None else self._kept
        blinks = (frame.time - self.start) % _BLINK_PERIOD < _BLINK_TIME
        values[self.values] = {
            "zero": 0.0,
            "frozen": self._kept,
            "stuck": self.size,
            "jump": true + self.size,
            "blink": 0.0 if blinks else true,
            "reversed": -true,
        }[self.kind]
        return replace(frame, **{field: values})  # type: ignore[arg-type]
