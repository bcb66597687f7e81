"""What RViz shows beside the robot. It costs nothing while nobody listens."""

from __future__ import annotations

from collections.abc import Sequence

from builtin_interfaces.msg import Time
from geometry_msgs.msg import Point
from rclpy.node import Node
from std_msgs.msg import ColorRGBA
from visualization_msgs.msg import Marker, MarkerArray

from nao_gait.behaviour.supervisor import Supervisor
from nao_gait.estimation.body_in_odom import BodyInOdom, outline
from nao_gait.gait.foot_placement import footprints
from nao_gait.ros.api.odometry import ODOM_FRAME
from nao_gait.vectors import Vector2

_EVERY = 8  # cycles; drawing takes about as long as a whole cycle
_HEIGHT = 0.002  # m, clear of RViz's grid
# By namespace: the kind, its size in m, and red, green, blue.
_STYLES = {
    "footsteps": (Marker.LINE_LIST, 0.003, (0.2, 0.5, 1.0)),
    "support_polygon": (Marker.LINE_LIST, 0.004, (0.1, 0.8, 0.3)),
    "centre_of_mass": (Marker.SPHERE_LIST, 0.022, (1.0, 0.8, 0.0)),
    "centre_of_pressure": (Marker.SPHERE_LIST, 0.016, (1.0, 0.15, 0.15)),
}


def _on_floor(point: Vector2) -> Point:
    return Point(x=point.x, y=point.y, z=_HEIGHT)


def _edges(corners: Sequence[Vector2]) -> list[Point]:
    return [_on_floor(corners[index + end]) for index in range(len(corners)) for end in (-1, 0)]


class Markers:
    def __init__(self, node: Node, supervisor: Supervisor) -> None:
        self._supervisor, self._cycles = supervisor, 0
        self._publisher = node.create_publisher(MarkerArray, "markers", 1)

    def report(self, stamp: Time) -> None:
        self._cycles += 1
        if self._cycles % _EVERY or not self._publisher.get_subscription_count() or not self._supervisor.latest:
            return
        body = BodyInOdom(*self._supervisor.latest)
        (x, y, z), pressure = body.centre_of_mass, body.centre_of_pressure
        planned = footprints(body.soles, self._supervisor.footsteps)
        points = {
            "footsteps": [point for side, sole in planned for point in _edges(outline(side, sole))],
            "support_polygon": _edges(body.support_polygon),
            "centre_of_mass": [Point(x=x, y=y, z=z), _on_floor(Vector2(x, y))],
            "centre_of_pressure": [] if pressure is None else [_on_floor(pressure)],
        }
        self._publisher.publish(MarkerArray(markers=[_marker(name, points[name], stamp) for name in _STYLES]))


def _marker(name: str, points: list[Point], stamp: Time) -> Marker:
    kind, size, (red, green, blue) = _STYLES[name]
    marker = Marker(ns=name, type=kind, points=points, action=Marker.ADD if points else Marker.DELETE)
    marker.header.stamp, marker.header.frame_id = stamp, ODOM_FRAME
    marker.color = ColorRGBA(r=red, g=green, b=blue, a=1.0)
    marker.scale.x = size
    if kind == Marker.SPHERE_LIST:
        marker.scale.y = marker.scale.z = size
    return marker
