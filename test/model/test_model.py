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


@pytest.mark.parametrize("name", ["STAND", "CROUCH", "TUCK_FORWARD", "TUCK_BACKWARD"])
def test_named_poses_are_allowed(name):
    assert within_ranges(getattr(poses, name)) == list(getattr(poses, name))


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
