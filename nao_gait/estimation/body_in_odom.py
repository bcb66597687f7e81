"""Where the robot's feet and mass are in the odom frame. Too slow for every cycle; for goals and displays."""

from __future__ import annotations

from scipy.spatial import ConvexHull

from nao_gait.estimation.centre_of_mass import centre_from_soles
from nao_gait.kinematics.leg import soles_to_torso_of
from nao_gait.kinematics.spatial import Transform, Vector, from_euler, yaw_of
from nao_gait.model.dimensions import SOLE_OUTLINES
from nao_gait.model.joints import SIDES
from nao_gait.model.links import WEIGHT
from nao_gait.planar import Pose
from nao_gait.signals import Estimate, Readings
from nao_gait.vectors import ORIGIN, Vector2

_PLANTED = 0.08 * WEIGHT  # N


class BodyInOdom:
    def __init__(self, readings: Readings, estimate: Estimate) -> None:
        soles_to_torso, self._estimate = soles_to_torso_of(readings.joint_positions), estimate
        self._soles_in_torso = soles_to_torso[0].position, soles_to_torso[1].position
        self.torso_to_odom = Transform(estimate.odometry[:3], from_euler(*estimate.tilt + estimate.odometry[3:]))
        self.torso = Pose(estimate.odometry.x, estimate.odometry.y, estimate.odometry.heading)
        soles = [self.torso_to_odom.times(sole) for sole in soles_to_torso]
        self.soles = [Pose(sole.position[0], sole.position[1], yaw_of(sole.rotation)) for sole in soles]
        self._planted = [side for side in SIDES if estimate.foot_loads[side] > _PLANTED]

    @property
    def centre_of_mass(self) -> Vector:
        return self.torso_to_odom.apply(centre_from_soles(*self._soles_in_torso))

    @property
    def centre_of_pressure(self) -> Vector2 | None:
        """None in the air."""
        loads, centres = self._estimate.foot_loads, self._estimate.centres_of_pressure
        moments = [self.soles[s].apply(Vector2(*centres[2 * s : 2 * s + 2])) * loads[s] for s in self._planted]
        return sum(moments, ORIGIN) / sum(loads[side] for side in self._planted) if moments else None

    @property
    def support_polygon(self) -> list[Vector2]:
        """The corners around the soles that carry load."""
        points = [point for side in self._planted for point in outline(side, self.soles[side])]
        return [points[i] for i in ConvexHull([(p.x, p.y) for p in points]).vertices] if points else []


def outline(side: int, sole: Pose) -> list[Vector2]:
    return [sole.apply(Vector2(*corner)) for corner in SOLE_OUTLINES[side]]
