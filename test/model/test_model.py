from xml.etree import ElementTree

import mujoco
import numpy as np
import pytest

from nao_gait.kinematics.body import centre_of_mass_in_torso, links_to_torso
from nao_gait.model import poses
from nao_gait.model.joints import JOINT_NAMES, LEFT, LOWER, RIGHT, UPPER, ankle_roll_range
from nao_gait.model.links import LINKS, MASS
from nao_gait.model.urdf import urdf
from nao_gait.safety.guard import within_ranges
from nao_gait.sim.build import Build
from nao_gait.sim.mjcf import mjcf


def test_joint_order_is_lolas():
    assert len(JOINT_NAMES) == 25
    assert [JOINT_NAMES[i] for i in (0, 2, 7, 12, 13, 18, 23, 24)] == [
        *("HeadYaw", "LShoulderPitch", "LHipYawPitch", "LAnkleRoll", "RHipRoll", "RShoulderPitch", "LHand", "RHand")
    ]


def test_mass_is_a_v5s():
    assert pytest.approx(5.305, abs=0.001) == MASS


def test_ankle_table_is_interpolated_and_mirrored():
    assert ankle_roll_range(LEFT, -0.770039) == pytest.approx((-0.288939, 0.19504), abs=1e-5)
    assert ankle_roll_range(RIGHT, -0.840027) == pytest.approx((-0.169995, 0.179943))


@pytest.mark.parametrize(
    "name", ["STAND", "CROUCH", "TUCK_FORWARD", "TUCK_BACKWARD", "TUCK_LEFT_FORWARD", "TUCK_LEFT_BACKWARD"]
)
def test_named_poses_are_allowed(name):
    assert within_ranges(getattr(poses, name)) == list(getattr(poses, name))
    assert within_ranges(other := poses.mirrored(getattr(poses, name))) == list(other)
    assert poses.mirrored(other) == getattr(poses, name)


def urdf_for_mujoco():
    root = ElementTree.fromstring(urdf())
    ElementTree.SubElement(ElementTree.SubElement(root, "mujoco"), "compiler", fusestatic="false", boundmass="1e-9",
                           boundinertia="1e-12", balanceinertia="true", inertiafromgeom="false")  # fmt: skip
    return ElementTree.tostring(root, encoding="unicode")


@pytest.mark.parametrize("description", [urdf_for_mujoco, lambda: mjcf(Build())], ids=["urdf", "mjcf"])
def test_generated_descriptions_have_the_models_kinematics_and_masses(description):
    model = mujoco.MjModel.from_xml_string(description())
    data, pose = mujoco.MjData(model), np.random.default_rng(0).uniform(LOWER, UPPER)
    for link in list(LINKS.values())[1:]:
        data.joint(link.joint_name).qpos = pose[link.joint_index]
    mujoco.mj_forward(model, data)
    for name, link_to_torso in links_to_torso(pose).items():
        assert data.body(name).xpos == pytest.approx(link_to_torso.position, abs=1e-7)
        assert data.body(name).xmat == pytest.approx(link_to_torso.rotation, abs=1e-7)
    assert data.body("torso").subtree_com == pytest.approx(centre_of_mass_in_torso(pose), abs=1e-6)


def test_urdf_couples_the_hips_and_has_every_joint():
    joints = {joint.get("name"): joint for joint in ElementTree.fromstring(urdf()).iter("joint")}
    assert set(JOINT_NAMES) <= set(joints)
    assert joints["RHipYawPitch"].find("mimic").get("joint") == "LHipYawPitch"


def test_urdf_has_the_frames_of_rep_120_and_of_naoqi_driver_in_one_tree():
    root = ElementTree.fromstring(urdf())
    links = [link.get("name") for link in root.findall("link")]
    children = [joint.find("child").get("link") for joint in root.findall("joint")]
    assert sorted(links) == sorted({"base_link", *children})
    assert {"l_sole", "r_sole", "torso", "gaze", "l_wrist", "r_gripper", "imu_link"} < set(links)
    assert {"ImuTorsoAccelerometer_frame", "ImuTorsoGyrometer_frame"} < set(links)
    assert "base_footprint" not in links  # tf allows a frame only one publisher


@pytest.mark.parametrize(
    ("name", "axis", "origin", "down_deg", "left_deg"),
    [
        ("gaze", 0, (0.05871, 0.0, 0.19014), 0.0, 0.0),
        ("CameraTop_optical_frame", 2, (0.05871, 0.0, 0.19014), 1.2, 0.0),
        ("CameraBottom_optical_frame", 2, (0.05071, 0.0, 0.14424), 39.7, 0.0),
        ("LSonar_frame", 0, (0.00558, 0.01921, 0.06239), 2.5, 22.5),
        ("RSonar_frame", 0, (0.00558, -0.01921, 0.06239), 2.5, -22.5),
    ],
)
def test_sensors_look_where_the_maker_says(name, axis, origin, down_deg, left_deg):
    model = mujoco.MjModel.from_xml_string(urdf_for_mujoco())
    mujoco.mj_forward(model, data := mujoco.MjData(model))
    axes = data.body(name).xmat.reshape(3, 3).T
    x, y, z = axes[axis]
    assert data.body(name).xpos == pytest.approx(origin, abs=1e-5)
    assert np.degrees([-np.arcsin(z), np.arctan2(y, x)]) == pytest.approx((down_deg, left_deg), abs=0.02)
    if "optical" in name:
        assert axes[0] == pytest.approx((0.0, -1.0, 0.0), abs=1e-6)  # x is to the image's right
