"""The robot description as URDF, for RViz and robot_state_publisher. It needs no mesh files."""

from __future__ import annotations

from xml.etree.ElementTree import Element

from nao_gait.model.dimensions import IMU_IN_TORSO, NAO_LEG
from nao_gait.model.joints import INDEX, JOINTS, Joint
from nao_gait.model.links import COLOURS, FOOT_LINKS, LINKS, SOLE_FRAMES, Link
from nao_gait.model.sensor_frames import SENSOR_FRAMES
from nao_gait.model.solids import solids_of
from nao_gait.model.xml import child, document
from nao_gait.numerics import Floats

BASE_FRAME = "base_link"
FOOTPRINT_FRAME = "base_footprint"  # no link of the URDF, as it moves with both legs
IMU_FRAME = "imu_link"
_HAND_IN_WRIST = (0.05775, 0.0, -0.01231)
_LEVEL = (0.0, 0.0, 0.0)


def urdf() -> str:
    root = Element("robot", name="nao")
    for name, rgba in COLOURS.items():
        child(child(root, "material", name=name), "color", rgba=rgba)
    for name in (BASE_FRAME, IMU_FRAME, *SOLE_FRAMES, "l_gripper", "r_gripper"):
        child(root, "link", name=name)
    for link in LINKS.values():
        _add_link(root, link)
        if link.parent:
            joint = _add_joint(root, link.joint_name, "revolute", link.parent, link.name, link.origin)
            _add_motion(joint, link.axis, link.joint)
            if link.joint_name != link.joint.name:
                child(joint, "mimic", joint=link.joint.name)
    _add_joint(root, "base_link_to_torso", "fixed", BASE_FRAME, "torso", _LEVEL)
    _add_joint(root, "torso_to_imu", "fixed", "torso", IMU_FRAME, IMU_IN_TORSO)
    for side, foot, sole in zip("lr", FOOT_LINKS, SOLE_FRAMES, strict=True):
        _add_joint(root, f"{foot}_to_sole", "fixed", foot, sole, (0.0, 0.0, -NAO_LEG.ankle_height))
        hand = JOINTS[INDEX[f"{side.upper()}Hand"]]
        joint = _add_joint(root, hand.name, "revolute", f"{side}_wrist", f"{side}_gripper", _HAND_IN_WRIST)
        _add_motion(joint, (1.0, 0.0, 0.0), hand)
    for frame in SENSOR_FRAMES:
        child(root, "link", name=frame.name)
        _add_joint(
            root, f"{frame.parent}_to_{frame.name}", "fixed", frame.parent, frame.name, frame.origin, frame.angles
        )
    return document(root)


def _add_joint(
    root: Element, name: str, kind: str, parent: str, link: str, origin: Floats, angles: Floats = _LEVEL
) -> Element:
    joint = child(root, "joint", name=name, type=kind)
    child(joint, "parent", link=parent)
    child(joint, "child", link=link)
    child(joint, "origin", xyz=origin, rpy=angles)
    return joint


def _add_motion(element: Element, axis: Floats, joint: Joint) -> None:
    child(element, "axis", xyz=axis)
    effort = joint.motor.stall_torque
    child(element, "limit", lower=joint.lower, upper=joint.upper, velocity=joint.max_speed, effort=effort)


def _add_link(root: Element, link: Link) -> None:
    element = child(root, "link", name=link.name)
    inertial = child(element, "inertial")
    child(inertial, "origin", xyz=link.centre_of_mass)
    child(inertial, "mass", value=link.mass)
    child(inertial, "inertia", **dict(zip(("ixx", "iyy", "izz", "ixy", "ixz", "iyz"), link.inertia_si, strict=True)))
    for solid in solids_of(link):
        for role in ("visual", "collision") if solid.collides else ("visual",):
            shape = child(element, role)
            child(shape, "origin", xyz=solid.centre, rpy=solid.angles)
            child(child(shape, "geometry"), solid.kind, **solid.size)
            if role == "visual":
                child(shape, "material", name=solid.colour)
