"""The tree of rigid bodies, with masses, inertias and simple shapes.

Masses and inertias are Aldebaran's figures for the V5. The shapes follow the V6's covers where those can touch the
floor. The right side mirrors the left.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Literal

from nao_gait.model.dimensions import NAO_LEG
from nao_gait.model.joints import INDEX, JOINTS, Joint
from nao_gait.numerics import GRAVITY, Floats

COLOURS = {"shell": (0.93, 0.93, 0.95, 1.0), "trim": (0.1, 0.4, 0.75, 1.0), "dark": (0.3, 0.32, 0.35, 1.0)}


@dataclass(frozen=True)
class Shape:
    """A sphere, or a capsule from `start` to `end`, in its link's frame."""

    radius: float
    start: Floats
    end: Floats | None = None
    colour: Literal["shell", "trim", "dark"] = "shell"
    collides: bool = True


@dataclass(frozen=True)
class Link:
    name: str
    parent: str  # empty for the torso
    joint_name: str
    origin: Floats  # of the joint, in the parent's frame
    axis: Floats
    mass: float  # kg
    centre_of_mass: Floats
    inertia: Floats  # kg·mm² about the centre of mass: xx, yy, zz, xy, xz, yz
    shapes: tuple[Shape, ...] = ()

    @property
    def joint_index(self) -> int:
        """Where this link's angle stands in a joint array."""
        return INDEX["LHipYawPitch" if self.joint_name == "RHipYawPitch" else self.joint_name]

    @property
    def joint(self) -> Joint:
        return JOINTS[self.joint_index]

    @property
    def inertia_si(self) -> Floats:
        return tuple(value * 1e-6 for value in self.inertia)


_X, _Y, _Z, _HERE = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0), (0.0, 0.0, 0.0)

# fmt: off
_CENTRE = (
    Link("torso", "", "", _HERE, _HERE, 1.04956, (-0.00413, 0.0, 0.04342),
         (3083.6, 2883.5, 1592.4, 14.3, -33.0, -27.1),
         (Shape(0.054, (0.003, -0.019, 0.063), (0.003, 0.019, 0.063)),
          Shape(0.045, (0.003, 0.0, 0.02), (0.003, 0.0, -0.027)),
          Shape(0.024, (-0.03, -0.012, 0.018), (-0.03, 0.012, 0.018)),  # the battery's lower edge
          Shape(0.025, (0.02, 0.0, -0.05), (0.014, 0.0, -0.071), "trim"),
          Shape(0.012, (0.05, 0.0, 0.06), colour="trim", collides=False))),
    Link("Neck", "torso", "HeadYaw", (0.0, 0.0, 0.1265), _Z, 0.07842, (0.0, 0.0, -0.02742),
         (16.03, 17.04, 5.53, 0.0, 0.0, -0.05),
         (Shape(0.018, (0.0, 0.0, -0.01), (0.0, 0.0, 0.005), "dark", collides=False),)),
    Link("Head", "Neck", "HeadPitch", _HERE, _Y, 0.60533, (-0.00112, 0.0, 0.05258),
         (957.8, 816.8, 985.0, 8.8, 5.3, -30.0),
         (Shape(0.056, (0.003, -0.008, 0.054), (0.003, 0.008, 0.054)),
          Shape(0.028, (0.0, -0.04, 0.054), (0.0, 0.04, 0.054), "trim", collides=False),
          Shape(0.009, (0.051, 0.024, 0.056), colour="dark", collides=False),
          Shape(0.009, (0.051, -0.024, 0.056), colour="dark", collides=False))),
)
_LEFT = (
    Link("LShoulder", "torso", "LShoulderPitch", (0.0, 0.098, 0.1), _Y, 0.09304,
         (-0.00165, -0.02663, 0.00014), (18.3, 13.9, 20.19, 2.06, 0.0, -0.37)),
    Link("LBicep", "LShoulder", "LShoulderRoll", _HERE, _Z, 0.15777, (0.02455, 0.00563, 0.0033),
         (87.2, 274.7, 241.8, -25.3, -14.2, 0.5),
         (Shape(0.041, (-0.003, -0.003, 0.0), colour="trim"),
          Shape(0.024, (0.02, 0.008, 0.0), (0.096, 0.014, 0.0)))),
    Link("LElbow", "LBicep", "LElbowYaw", (0.105, 0.015, 0.0), _X, 0.06483, (-0.02744, 0.0, -0.00014),
         (5.6, 26.62, 27.63, 0.0, 0.29, 0.0), (Shape(0.02, _HERE, colour="dark", collides=False),)),
    Link("LForeArm", "LElbow", "LElbowRoll", _HERE, _Z, 0.07761, (0.02556, 0.00281, 0.00076),
         (24.67, 38.38, 35.97, 3.23, 1.58, 0.14), (Shape(0.025, (0.008, 0.003, 0.002), (0.09, 0.0, -0.001)),)),
    Link("l_wrist", "LForeArm", "LWristYaw", (0.05595, 0.0, 0.0), _X, 0.18533, (0.03434, -0.00088, 0.00308),
         (68.6, 135.8, 133.2, 0.1, -2.9, 2.7),
         (Shape(0.019, (0.064, -0.011, 0.011), (0.064, 0.011, 0.011), "dark"),
          Shape(0.024, (0.045, 0.0, -0.004), colour="dark"))),
    Link("LPelvis", "torso", "LHipYawPitch", (0.0, NAO_LEG.hip_out, -NAO_LEG.hip_down),
         (0.0, math.sqrt(0.5), -math.sqrt(0.5)), 0.06981, (-0.00781, -0.01114, 0.02661),
         (23.41, 47.64, 49.7, 1.08, -1.76, 2.76),
         (Shape(0.019, (-0.041, -0.002, 0.005), (0.002, -0.008, 0.02), "dark"),)),
    Link("LHip", "LPelvis", "LHipRoll", _HERE, _X, 0.14053, (-0.01549, 0.00029, -0.00515),
         (23.84, 60.82, 54.37, -0.65, 7.13, -0.21)),
    Link("LThigh", "LHip", "LHipPitch", _HERE, _Y, 0.38968, (0.00138, 0.00221, -0.05373),
         (509.8, 465.4, 301.1, 2.1, 56.4, -7.9),
         (Shape(0.036, (-0.01, 0.002, -0.03), (0.008, 0.004, -0.062)),
          Shape(0.023, (0.0, -0.013, -0.1), (0.0, 0.02, -0.1), "dark"),
          Shape(0.017, (0.032, -0.018, -0.098), (0.032, 0.026, -0.098), "trim"))),
    Link("LTibia", "LThigh", "LKneePitch", (0.0, 0.0, -NAO_LEG.thigh), _Y, 0.30142,
         (0.00453, 0.00225, -0.04936), (446.2, 388.1, 185.5, 3.7, -30.9, 6.0),
         (Shape(0.036, (0.011, 0.002, -0.04), (-0.002, 0.004, -0.082)),)),
    Link("LAnklePitch", "LTibia", "LAnklePitch", (0.0, 0.0, -NAO_LEG.tibia), _Y, 0.13416,
         (0.00045, 0.00029, 0.00685), (32.2, 67.94, 54.83, 0.0, 4.28, 0.28)),
    Link("l_ankle", "LAnklePitch", "LAnkleRoll", _HERE, _X, 0.17184, (0.02542, 0.0033, -0.03239),
         (87.3, 353.0, 412.8, 8.7, -2.1, 0.4),
         (Shape(0.024, (-0.012, 0.004, -0.012), (0.055, 0.004, -0.02), "trim", collides=False),)),
)
# fmt: on


def _on_right(link: Link) -> Link:
    def rename(name: str) -> str:
        return {"L": "R", "l": "r"}.get(name[0], name[0]) + name[1:]

    def mirror(point: Floats) -> Floats:
        return (point[0], -point[1], point[2])

    xx, yy, zz, xy, xz, yz = link.inertia
    return Link(
        name=rename(link.name),
        parent=rename(link.parent),
        joint_name=rename(link.joint_name),
        origin=mirror(link.origin),
        axis=(0.0, link.axis[1], -link.axis[2]) if link.joint_name == "LHipYawPitch" else link.axis,
        mass=link.mass,
        centre_of_mass=mirror(link.centre_of_mass),
        inertia=(xx, yy, zz, -xy, xz, -yz),
        shapes=tuple(replace(s, start=mirror(s.start), end=s.end and mirror(s.end)) for s in link.shapes),
    )


# Parents come before their children.
LINKS = {link.name: link for link in (*_CENTRE, *_LEFT, *map(_on_right, _LEFT))}
FOOT_LINKS = ("l_ankle", "r_ankle")
SOLE_FRAMES = ("l_sole", "r_sole")
SOLE_THICKNESS = 0.018  # m, of the plate that stands for the foot's shell
MASS = sum(link.mass for link in LINKS.values())  # kg
COM_HEIGHT = 0.26  # m above the floor, when walking
WEIGHT = MASS * GRAVITY  # N


def subtree(root: str) -> list[Link]:
    """The link `root` and all that hang from it."""
    return [LINKS[root], *(sub for link in LINKS.values() if link.parent == root for sub in subtree(link.name))]
