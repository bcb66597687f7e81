"""The torque-driven leg, against MuJoCo and finite differences."""

import mujoco
import numpy as np
import pytest

from nao_gait.kinematics.leg import leg_jacobian, leg_jacobian_in_sole, sole_to_torso
from nao_gait.papers import swing
from nao_gait.papers.dynamics.impedance import full_law
from nao_gait.papers.dynamics.planar import PlanarLeg
from nao_gait.papers.dynamics.spatial import SpatialLeg
from nao_gait.papers.dynamics.tracking import Motion
from nao_gait.papers.leg_rig import LegRig

from rates import slow_but

both_legs = pytest.mark.parametrize("leg", [PlanarLeg(), SpatialLeg()], ids=["planar", "3D"])


def states(leg, count=10):
    return np.random.default_rng(0).uniform(-1, 1, (count, 3, len(leg.segments))) * [[1], [5], [30]]


def test_the_planar_legs_reference_values():
    a = (0.00724810, 0.00310327, 0.00355183, 0.000539268, 0.000814089, 0.000524070, 0.649997, 0.304431, 0.0514113)
    assert PlanarLeg().parameters == pytest.approx(a, rel=1e-5)
    assert np.linalg.eigvalsh(PlanarLeg().inertia(np.zeros(3)))[0] == pytest.approx(0.000366767, rel=1e-5)


@both_legs
def test_torques_and_jacobians_are_mujocos(leg):
    for q, velocity, acceleration in states(leg):
        rig = LegRig(leg, q)
        rig.data.qvel[:], rig.data.qacc[:] = velocity, acceleration
        mujoco.mj_inverse(rig.model, rig.data)
        summed = leg.inertia(q) @ acceleration + leg.coriolis(q, velocity) @ velocity + leg.gravity(q)
        assert summed == pytest.approx(rig.data.qfrc_inverse, abs=1e-6)
        assert leg.regressor(q, velocity, velocity, acceleration) @ leg.parameters == pytest.approx(summed)
        theirs = np.zeros((6, len(q)))
        mujoco.mj_jacSite(rig.model, rig.data, theirs[:3], theirs[3:], 0)
        assert leg.jacobian(q) == pytest.approx(theirs if len(q) == 5 else theirs[[0, 2, 4]], abs=1e-9)


@both_legs
def test_the_inertias_rate_less_twice_c_is_skew_symmetric(leg):
    for q, velocity, _ in states(leg, 3):
        rate = (leg.inertia(q + 1e-6 * velocity) - leg.inertia(q - 1e-6 * velocity)) / 2e-6
        assert rate == pytest.approx(leg.coriolis(q, velocity) + leg.coriolis(q, velocity).T, abs=1e-7)


def test_the_two_models_agree_on_a_planar_leg():
    planar = PlanarLeg()
    for q, velocity, _ in states(planar, 3):
        assert SpatialLeg(planar.segments).coriolis(q, velocity) == pytest.approx(
            planar.coriolis(q, velocity), abs=1e-12
        )


def test_the_jacobian_in_the_soles_frame_gives_its_own_motion():
    q, speeds = np.random.default_rng(1).uniform(-0.5, 0.5, (2, 6))
    moved = sole_to_torso(0, q + 1e-7 * speeds).relative_to(sole_to_torso(0, q))
    twist = np.array([*moved.position, *(moved.rotation[index] for index in (7, 2, 3))]) / 1e-7
    assert leg_jacobian_in_sole(0, q) @ speeds == pytest.approx(twist, abs=1e-6)
    assert np.linalg.norm(leg_jacobian(0, q) @ speeds) == pytest.approx(np.linalg.norm(twist), abs=1e-6)


@pytest.mark.parametrize(("leg", "signal", "seconds"), slow_but([0], swing.CASES))
def test_adaptation_beats_pd(leg, signal, seconds):
    pd, adaptive = (swing.tracking_errors(leg, signal, min(seconds, 6.0), adapts)[-1500:] for adapts in (False, True))
    assert np.linalg.norm(adaptive) < 0.6 * np.linalg.norm(pd)


def test_equation_6_16_makes_the_sole_the_target_impedance():
    leg, target = PlanarLeg(), swing.LANDING_TARGET
    q, velocity, force = np.array([-0.5, 1.0, -0.4]), np.array([0.5, -1.0, 2.0]), np.array([1.0, 5.0, 0.01])
    wanted, rig = Motion(leg.pose(q) + 0.01, np.full(3, 0.1), np.full(3, 0.5)), LegRig(leg, q)
    rig.data.qvel[:] = velocity
    rig.data.qfrc_applied[:] = full_law(leg, target, q, velocity, wanted, force) + leg.jacobian(q).T @ force
    mujoco.mj_forward(rig.model, rig.data)
    curve = [leg.pose(q + t * velocity + t * t / 2 * rig.data.qacc) for t in (-1e-4, 0, 1e-4)]
    errors = (np.diff(curve, 2, axis=0)[0] / 1e-8 - 0.5, leg.jacobian(q) @ velocity - 0.1, -0.01)
    assert sum(gain * error for gain, error in zip(target, errors)) == pytest.approx(force, abs=1e-3)
    with pytest.raises(ValueError, match="knee is straight"):
        full_law(leg, target, 0 * q, velocity, wanted, force)


@pytest.mark.parametrize("law", ["6.16", "6.17"])
def test_both_laws_land_softly_and_settle_on_the_springs_force(law):
    forces = swing.landing_forces(law)
    assert forces.max() < 0.4 * swing.landing_forces("stiff").max()
    assert forces[-1] == pytest.approx(4.0, rel=0.05)
