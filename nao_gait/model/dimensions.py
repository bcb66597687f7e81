"""Leg lengths, the sole and where the sensors sit. Lengths in m."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property


@dataclass(frozen=True)
class LegGeometry:
    """A leg in the terms of Hugel and Jouandeau 2014, whose symbols follow each field."""

    hip_down: float  # Hz, from the torso origin
    hip_out: float  # Hy
    hip_back: float  # Hx
    knee_back: float  # Kx, behind the torso origin
    thigh: float  # Lf
    tibia: float  # Lt
    ankle_height: float  # F

    @cached_property
    def femur(self) -> float:
        """From the hip straight to the knee."""
        return math.hypot(self.thigh, self.hip_back - self.knee_back)

    @cached_property
    def straight_bend(self) -> float:
        """rad between that line and the tibia when the knee's angle is zero."""
        return math.atan2(self.hip_back - self.knee_back, self.thigh)


NAO_LEG = LegGeometry(0.085, 0.050, 0.0, 0.0, 0.100, 0.1029, 0.04519)
# The paper's two legs: the Standard Platform League's NAO, rounded, and the 3D simulation league's.
SPL_LEG = LegGeometry(0.085, 0.050, 0.0, 0.0, 0.100, 0.103, 0.045)
SSL_3D_LEG = LegGeometry(0.115, 0.055, 0.010, 0.005, 0.120, 0.100, 0.050)

# (x, y) in the left sole's frame, whose origin is below the ankle. The right sole negates y.
LEFT_SOLE_OUTLINE = (
    (-0.0507, -0.0214), (-0.0426, -0.0306), (-0.0330, -0.0344), (-0.0090, -0.0327), (0.0090, -0.0332),
    (0.0577, -0.0388), (0.0740, -0.0373), (0.0877, -0.0315), (0.0969, -0.0188), (0.0994, -0.0102),
    (0.0990, 0.0087), (0.0940, 0.0242), (0.0845, 0.0361), (0.0657, 0.0462), (0.0499, 0.0482),
    (0.0096, 0.0388), (-0.0084, 0.0395), (-0.0220, 0.0476), (-0.0313, 0.0500), (-0.0491, 0.0376),
)  # fmt: skip

SOLE_OUTLINES = (LEFT_SOLE_OUTLINE, tuple((x, -y) for x, y in LEFT_SOLE_OUTLINE))
# A simulated sole stands on small spheres at these corners, as a mesh gets too few contacts for a steady stand.
LEFT_SOLE_PADS = tuple(LEFT_SOLE_OUTLINE[corner] for corner in (0, 2, 5, 7, 9, 11, 13, 18, 19))
PAD_RADIUS = 0.003

# (x, y) of the force cells in each sole's frame: front left, front right, rear left, rear right.
FSR_POSITIONS = (
    ((0.07025, 0.0299), (0.07025, -0.0231), (-0.03025, 0.0299), (-0.02965, -0.0191)),
    ((0.07025, 0.0231), (0.07025, -0.0299), (-0.03025, 0.0191), (-0.02965, -0.0299)),
)

IMU_IN_TORSO = (-0.008, 0.006, 0.028)
ENCODER_STEP = 0.001534  # rad

# A box inside the left sole, clear of its rounded toe: heel, toe, inner edge and outer edge.
SOLE_BOX = (-0.045, 0.09, -0.03, 0.039)


def sole_margin(side: int, x: float, y: float) -> float:
    """How far a point in a sole's frame is inside that box; negative outside."""
    heel, toe, inner, outer = SOLE_BOX
    outward = -y if side else y
    return min(x - heel, toe - x, outward - inner, outer - outward)


# The force cells, in the order of all arrays of eight.
CELL_NAMES = tuple(
    f"{foot}_{end}_{side}" for foot in ("left", "right") for end in ("front", "rear") for side in ("left", "right")
)
