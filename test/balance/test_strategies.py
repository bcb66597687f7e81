"""Liu 2015, chapters 2 and 7, against reference values for the corrected equations."""

from dataclasses import replace

import numpy as np
import pytest

from nao_gait import Velocity
from nao_gait.analysis.stability import Run, stability_margin
from nao_gait.estimation.centre_of_mass import centre_from_soles, pendulum_model
from nao_gait.kinematics.body import centre_of_mass_in_torso
from nao_gait.kinematics.leg import soles_to_torso_of
from nao_gait.model.joints import LEFT
from nao_gait.model.links import SOLE_FRAMES
from nao_gait.papers.balance import (
    COMBINED_STARTS,
    HIP_STARTS,
    PD_STARTS,
    open_loop,
    recovers,
    under_lqr,
    under_pd,
)
from nao_gait.papers.flywheel import THESIS, THESIS_LQR_WEIGHTS
from nao_gait.parameters import files
from nao_gait.sim.build import Build
from nao_gait.sim.trials import Rig


def near(value):
    return pytest.approx(value, rel=2e-5)


def test_the_bounds():
    assert THESIS.omega == near(5.536809)
    assert THESIS.hip_bounds() == near((-0.0217500, 0.0613742))
    assert THESIS.combined_bounds() == near((-0.0777500, 0.164374))
    assert [THESIS.longest(forward).reverse for forward in (False, True)] == near([0.0550922, 0.105247])
    assert replace(THESIS, torque=3.22).combined_bounds() == near((-0.0714147, 0.136489))


def test_a_profile_that_starts_in_motion_ends_at_rest_on_the_stop():
    forward, backward = THESIS.longest(True, rate=1.5), THESIS.longest(False, rate=1.5)
    assert (*forward[1:], *backward[1:]) == near((0.0960805, 0.201536, 0.0648646, 0.120354))
    assert [profile.turn_at(1.0, 0.1, 1.5) for profile in (backward, forward)] == near(THESIS.angles)
    for capture_point in (0.03, -0.01, -0.02):
        assert THESIS.hip_reach(THESIS.hip_profile(capture_point, rate=1.5)) == near(capture_point)


def test_the_hips_top_speed_shortens_the_profile():
    profile = replace(THESIS, torque=3.22, speed=6.4).longest(True)
    assert profile.torque * profile.reverse / THESIS.inertia == near(6.4)


@pytest.mark.parametrize(("start", "reverse"), [((-0.1, 0.7), 0.0618040), ((0.1, -0.6), 0.0321464)])
def test_the_hip_profile_that_just_suffices(start, reverse):
    assert THESIS.hip_profile(THESIS.capture_point(*start)).reverse == near(reverse)


def test_figures_7_9_and_7_11():
    for start, published in HIP_STARTS.items():
        assert recovers(open_loop(start, 0.0, THESIS.hip_profile(THESIS.capture_point(*start)))) == published
    for start, published in COMBINED_STARTS.items():
        assert recovers(open_loop(start, *THESIS.combined(THESIS.capture_point(*start)))) == published
    assert THESIS.combined(THESIS.capture_point(0, 0.8))[1].reverse == near(0.0814801)
    assert THESIS.combined(0.05) == (0.05, (16.0, 0.0, 0.0))


def test_figure_7_7_and_the_gain_that_saves_all_its_starts():
    assert [recovers(under_pd(start, 72, 12)) for start in PD_STARTS] == [True, False, False, False]
    assert all(recovers(under_pd(start, 35.7855, 12)) for start in PD_STARTS)


def test_the_lqr_and_what_it_asks():
    gain = THESIS.lqr_gain(*THESIS_LQR_WEIGHTS)
    assert gain == near(
        np.array([(-0.701252, -0.0100598, -0.126656, -0.00514568), (-202.494, -0.667872, -36.5630, -0.745366)])
    )
    states, inputs = under_lqr(0.9475)
    assert (*np.abs(inputs).max(axis=0), states[:, 1].max()) == pytest.approx((0.120, 34.6, 4.41), rel=0.01)


def test_the_estimators_model_is_observable_without_the_force():
    a, c = pendulum_model(0.01)
    assert np.linalg.matrix_rank(np.vstack([c[:2], c[:2] @ a])) == 3


@pytest.fixture(scope="module")
def walk():
    """A walk in physics: the truth, and the estimates one frame later."""
    rig, rows = Rig.awake(files.load(overrides={"gait.generator": "lip"}), Build()), []
    simulation = rig.simulation
    for _ in range(400):
        torso, joints, wrenches = (
            (*simulation.true_pose[:3], *simulation.attitude),
            simulation.joint_positions,
            simulation.sole_wrenches,
        )
        sole = simulation.data.site(SOLE_FRAMES[LEFT]).xpos[:2] + np.array([-wrenches[0, 4], wrenches[0, 3]]) / max(
            wrenches[0, 2], 1
        )
        rig.run(0.012, Velocity(0.12))
        rows.append((torso, joints, wrenches[:, 2].copy(), sole, rig.estimate.com_velocity))
    return tuple(map(np.array, zip(*rows)))


def test_the_zmp_of_all_links_is_the_centre_of_pressure_and_the_fri_is_near(walk):
    torso, joints, loads, left_centre, _ = walk
    run, on_left = Run(0.012, torso, joints), (loads[:, 1] < 0.1) & (loads[:, 0] > 30)
    assert on_left.sum() > 100
    for points, distance in ((run.zmp, 0.008), (run.fri(LEFT), 0.008), (run.cmp, 0.04)):
        assert np.median(np.linalg.norm(points - left_centre, axis=1)[on_left]) < distance


def test_the_centre_of_mass_and_its_velocity_are_estimated(walk):
    torso, joints, _, _, velocities = walk
    truth = np.gradient(Run(0.012, torso, joints).centre_of_mass[:, :2], 0.012, axis=0)
    assert np.sqrt(np.mean((velocities - truth) ** 2, axis=0)).max() < 0.04
    for q in joints[::20].tolist():
        left, right = soles_to_torso_of(tuple(q))
        assert centre_from_soles(left.position, right.position) == pytest.approx(centre_of_mass_in_torso(q), abs=0.004)


def test_a_disturbance_shrinks_the_valid_stable_region():
    support, points = (
        np.array([(0, 0), (0.2, 0), (0.2, 0.1), (0, 0.1)]),
        np.array([(0.1, 0.05), (0.02, 0.05), (0.1, 0.12)]),
    )
    assert stability_margin(points, support) == pytest.approx((0.05, 0.02, -0.02))
    assert stability_margin(points, support, (0.03, 0.01)) == pytest.approx((0.04, -0.01, -0.03))
