"""The robot description as a MuJoCo model."""

from __future__ import annotations

from collections.abc import Sequence
from xml.etree.ElementTree import Element

import numpy as np

from nao_gait.model.dimensions import IMU_IN_TORSO, LEFT_SOLE_OUTLINE, LEFT_SOLE_PADS, NAO_LEG, PAD_RADIUS
from nao_gait.model.joints import OUTWARD
from nao_gait.model.links import COLOURS, FOOT_LINKS, LINKS, SOLE_FRAMES, SOLE_THICKNESS, Link, subtree
from nao_gait.model.xml import child, document
from nao_gait.sim.build import BACKPACK_IN_TORSO, Build
from nao_gait.sim.servo import Servo
from nao_gait.sim.terrain import Block

TIMESTEP = 0.002  # s

_PLATE_CLEARANCE = 0.0015  # m between the pads' underside and the foot's shell
_STOP_SLACK = 0.04  # rad
_MIN_PLAY = 1e-4  # rad; less is left out
_WOOD = (0.65, 0.6, 0.5)
_LED_PLACES = {
    "left_eye": ("Head", (0.052, 0.024, 0.056)), "right_eye": ("Head", (0.052, -0.024, 0.056)),
    "left_foot": (FOOT_LINKS[0], (0.045, 0.0, -0.022)), "right_foot": (FOOT_LINKS[1], (0.045, 0.0, -0.022)),
}  # fmt: skip
_GRIP = (0.06, 0.0, -0.012)  # in the wrist's frame

# Collision bits. Within a limb, and between a leg and the trunk, the joints' ranges keep the covers apart.
_FLOOR, _TRUNK, _LEFT_LEG, _RIGHT_LEG, _LEFT_ARM, _RIGHT_ARM = (1 << bit for bit in range(6))
_LIMBS = {"LHip": _LEFT_LEG, "RHip": _RIGHT_LEG, "LShoulder": _LEFT_ARM, "RShoulder": _RIGHT_ARM}
_PART_OF = {link.name: part for root, part in _LIMBS.items() for link in subtree(root)}
_MEETS = {
    _LEFT_LEG: _RIGHT_LEG,
    _LEFT_ARM: _TRUNK | _LEFT_LEG | _RIGHT_LEG | _RIGHT_ARM,
    _RIGHT_ARM: _TRUNK | _LEFT_LEG | _RIGHT_LEG,
}


def mjcf(build: Build, blocks: Sequence[Block] = ()) -> str:
    root = Element("mujoco", model="nao")
    child(root, "compiler", angle="radian", balanceinertia="true")
    option = child(root, "option", timestep=TIMESTEP, integrator="implicitfast", cone="elliptic", impratio=5)
    option.set("jacobian", "sparse")  # this and the flag only save time
    child(option, "flag", island="disable")
    defaults = child(root, "default")
    child(defaults, "geom", contype=0, conaffinity=0, friction=build.friction, solref=(0.012, 1.0))
    # Gears that have stuck must not creep, as MuJoCo's soft friction otherwise lets them.
    child(defaults, "joint", solimpfriction=(0.999, 0.999, 0.001), solreflimit=(0.005, 1.0))
    assets, world = child(root, "asset"), child(root, "worldbody")
    _add_scenery(root, assets, world)
    for block in blocks:
        _add_block(world, block)

    bodies, rng = {"": world}, np.random.default_rng(build.seed)
    motors, sensors = child(root, "actuator"), child(root, "sensor")
    for link in LINKS.values():
        body = bodies[link.name] = child(bodies[link.parent], "body", name=link.name, pos=link.origin)
        child(body, "inertial", pos=link.centre_of_mass, mass=link.mass, fullinertia=link.inertia_si)
        _add_shapes(body, link, build.cover_error, rng)
        if link.parent:
            _add_joint(body, motors, link, build)
    torso = bodies["torso"]
    child(torso, "freejoint")
    child(torso, "site", name="imu", pos=IMU_IN_TORSO, euler=(*build.imu_tilt, 0.0), size=0.001)
    child(sensors, "gyro", site="imu")
    child(sensors, "accelerometer", site="imu")
    if build.backpack:
        child(child(torso, "body", pos=BACKPACK_IN_TORSO), "geom", type="box", size=(0.015, 0.03, 0.03),
              mass=build.backpack, rgba=COLOURS["dark"])  # fmt: skip
    for wrist in ("l_wrist", "r_wrist") if build.payload else ():
        child(child(bodies[wrist], "body", pos=_GRIP), "geom", size=0.02, mass=build.payload / 2, rgba=COLOURS["trim"])
    for side, name in enumerate(FOOT_LINKS):
        _add_foot(bodies[name], assets, sensors, side)
    for name, (link_name, place) in _LED_PLACES.items():
        child(bodies[link_name], "site", name=name, pos=place, size=0.011, rgba=(0.0, 0.0, 0.0, 0.0))
    child(child(root, "equality"), "joint", joint1="RHipYawPitch", joint2="LHipYawPitch", solref=(0.005, 1.0))

    contact = child(root, "contact")
    for bicep in ("LBicep", "RBicep"):  # they overlap at the shoulder, where the real covers are cut away
        child(contact, "exclude", body1=bicep, body2="torso")
    return document(root)


def _collision_bits(link_name: str) -> dict[str, int]:
    part = _PART_OF.get(link_name, _TRUNK)
    return {"contype": _FLOOR | part, "conaffinity": _MEETS.get(part, 0)}


def _add_scenery(root: Element, assets: Element, world: Element) -> None:
    child(child(root, "visual"), "headlight", ambient=(0.4, 0.4, 0.4), diffuse=(0.4, 0.4, 0.4))
    child(assets, "texture", type="skybox", builtin="gradient", rgb1=(0.7, 0.8, 0.9), rgb2=(1, 1, 1), width=32)
    child(assets, "texture", name="floor", type="2d", builtin="checker", rgb1=(0.3, 0.5, 0.35),
          rgb2=(0.35, 0.56, 0.4), width=64, height=64)  # fmt: skip
    child(assets, "material", name="floor", texture="floor", texrepeat=(4, 4), texuniform="true")
    child(world, "light", pos=(1, -1, 3), dir=(-1, 1, -3), directional="true", castshadow="false")
    child(world, "geom", name="floor", type="plane", size=(0, 0, 1), material="floor", conaffinity=_FLOOR)


def _add_block(world: Element, block: Block) -> None:
    axes = np.reshape(block.to_world, (3, 3)).T
    turn = {"xyaxes": axes[:2].ravel().tolist()} if block.yaw else {"euler": (0.0, block.pitch, 0.0)}
    geom = child(world, "geom", type="box", pos=block.centre, size=[side / 2 for side in block.size],
                 conaffinity=_FLOOR, **turn, rgba=(*(block.colour or _WOOD), 1.0))  # fmt: skip
    if block.friction:  # of two that touch, MuJoCo otherwise takes the greater
        geom.attrib |= {"friction": str(block.friction), "priority": "1"}


def _add_shapes(body: Element, link: Link, error: float, rng: np.random.Generator) -> None:
    for shape in link.shapes:
        exact = (shape.radius, *shape.start, *(shape.end or ()))
        radius, *ends = (exact + rng.uniform(-error, error, len(exact))).tolist()
        place = {"type": "capsule", "fromto": ends} if shape.end else {"pos": ends}
        bits = _collision_bits(link.name) if shape.collides else {}
        child(body, "geom", size=radius, rgba=COLOURS[shape.colour], **place, **bits)


def _add_joint(body: Element, motors: Element, link: Link, build: Build) -> None:
    name, joint = link.joint_name, link.joint
    build = build.of_joint(link.joint_index)
    servo = Servo.of(joint.motor, build)
    share = 0.5 if name.endswith("HipYawPitch") else 1.0  # the two hips share one motor
    slack = _STOP_SLACK * (build.slumped and name.endswith(("HipPitch", "KneePitch", "AnklePitch")))
    child(
        body,
        "joint",
        name=name,
        axis=link.axis,
        range=(joint.lower - slack, joint.upper + slack),
        damping=share * servo.damping,
        armature=share * servo.inertia,
        frictionloss=share * servo.friction,
    )
    if build.play > _MIN_PLAY:
        child(body, "joint", name=f"{name}Play", axis=link.axis, range=(-build.play, build.play),
              damping=0.02, armature=0.002)  # fmt: skip
    if name == joint.name:
        limit = servo.max_torque
        child(motors, "position", name=name, joint=name, kp=servo.gain, forcerange=(-limit, limit))


def _add_foot(ankle: Element, assets: Element, sensors: Element, side: int) -> None:
    name, outward, bottom = SOLE_FRAMES[side], OUTWARD[side], -NAO_LEG.ankle_height
    heights = (bottom + _PLATE_CLEARANCE, bottom + SOLE_THICKNESS)
    child(assets, "mesh", name=name, vertex=[(x, outward * y, z) for z in heights for x, y in LEFT_SOLE_OUTLINE])
    child(ankle, "geom", type="mesh", mesh=name, rgba=COLOURS["shell"], **_collision_bits(FOOT_LINKS[side]))
    # A body of its own, so that the wrench through it is what the force cells feel.
    sole = child(ankle, "body", name=name, pos=(0.0, 0.0, bottom))
    child(sole, "inertial", pos=(0, 0, 0), mass=1e-6, diaginertia=(1e-12,) * 3)
    child(sole, "site", name=name, size=0.001)
    for x, y in LEFT_SOLE_PADS:
        child(sole, "geom", size=PAD_RADIUS, pos=(x, outward * y, PAD_RADIUS), contype=_FLOOR, rgba=COLOURS["dark"])
    child(sensors, "force", site=name)
    child(sensors, "torque", site=name)
