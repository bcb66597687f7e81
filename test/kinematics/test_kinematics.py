import math

import numpy as np
import pytest

from nao_gait.kinematics.body import links_to_torso
from nao_gait.kinematics.coupled_hips import mean_heading, trunk_frame_quadratic
from nao_gait.kinematics.inverse import NAO_RANGES, solve_trunk, solve_world
from nao_gait.kinematics.leg import hip_in_torso, leg_jacobian, sole_to_torso, soles_to_torso_of, solve_leg
from nao_gait.kinematics.spatial import Transform, from_euler, to_euler, with_yaw
from nao_gait.model.dimensions import NAO_LEG, SPL_LEG, SSL_3D_LEG
from nao_gait.model.joints import LEFT, LOWER, RIGHT, SIDES, UPPER
from nao_gait.model.links import FOOT_LINKS

approx = pytest.approx
LEGS = pytest.mark.parametrize("leg", [NAO_LEG, SPL_LEG, SSL_3D_LEG], ids=["nao", "spl", "3d-ssl"])
DEG = math.pi / 180
TORSO = Transform((0.01, 0.0, 0.31))
FEET = Transform((0.0, 0.05, 0.0)), Transform((0.0, -0.05, 0.0))


def flat(transform):
    return np.array(transform.position + transform.rotation)


def soles_in_world(solution, torso, leg=NAO_LEG):
    torso_to_world = with_yaw(torso, solution.torso_yaw)
    return [torso_to_world.times(sole_to_torso(s, q, leg)) for s, q in enumerate((solution.left, solution.right))]


def random_problem(rng, leg):
    def draw(*limits):
        return tuple(rng.uniform(-limit, limit) for limit in limits)

    heading, apart = rng.uniform(-3, 3), rng.uniform(-20, 60) * DEG
    place = Transform((*draw(2, 2), 0.0), from_euler(yaw=heading))
    height = leg.hip_down + leg.ankle_height + 0.72 * (leg.thigh + leg.tibia)
    torso = Transform(place.apply((*draw(0.02, 0.02), height)), from_euler(*draw(10 * DEG, 20 * DEG)))
    soles = [
        place.times(
            Transform(
                (rng.uniform(-0.04, 0.04), out * rng.uniform(0.04, 0.08), rng.uniform(0, 0.03)),
                from_euler(*draw(15 * DEG, 15 * DEG), out * apart / 2),
            )
        )
        for out in (1, -1)
    ]
    return torso, soles


@pytest.mark.parametrize(
    ("leg", "side", "expected"),
    [
        (SPL_LEG, RIGHT, (0.0586679, -0.0388745, -0.304608)),
        (SPL_LEG, LEFT, (0.0510481, 0.0745248, -0.305423)),
        (SSL_3D_LEG, RIGHT, (0.0670159, -0.0462167, -0.348358)),
        (SSL_3D_LEG, LEFT, (0.0588791, 0.0842860, -0.349228)),
    ],
)
def test_forward_reference_values(leg, side, expected):
    assert sole_to_torso(side, (-0.3, 0.1, -0.5, 0.9, -0.4, -0.1), leg).position == approx(expected, abs=1e-6)


def test_trunk_frame_reference_value_upright():
    solution = solve_trunk((0, 0.05, -0.3), (0, -0.05, -0.3), 40 * DEG, 0.0, SPL_LEG)
    assert (-solution.torso_yaw, solution.angles[0]) == approx((-20 * DEG, -0.475363), abs=1e-6)


@pytest.mark.parametrize(("leg", "expected"), [(SPL_LEG, (-0.260908, -0.371791)), (SSL_3D_LEG, (-0.259999, -0.361055))])
def test_trunk_frame_reference_values_leaning(leg, expected):
    left, right = (0.08, 0.05, -0.26), (0.11, -0.06, -0.27)
    solution = solve_trunk(left, right, 30 * DEG, 20 * DEG, leg, ranges=None)
    assert solution.reachable
    assert (-solution.torso_yaw, solution.angles[0]) == approx(expected, abs=1e-6)
    assert sole_to_torso(LEFT, solution.left, leg).position == approx(left, abs=1e-9)
    assert sole_to_torso(RIGHT, solution.right, leg).position == approx(right, abs=1e-9)


def test_trunk_frame_quadratic_reference_values():
    terms = trunk_frame_quadratic((0.08, 0.05, -0.26), (0.11, -0.06, -0.27), 30 * DEG, 20 * DEG, SPL_LEG)
    assert terms == approx((0.00876103, -0.0467274, -0.0131005), abs=1e-7)


def test_trunk_frame_root_survives_a_tiny_foot_angle():
    assert solve_trunk((0, 0.05, -0.3), (0, -0.05, -0.3), 1e-9, 0.0, SPL_LEG).torso_yaw == approx(5e-10, rel=1e-6)


@pytest.mark.parametrize(
    ("tilt", "left_pitch", "yaw", "angles"),
    [
        ((0, 0), 0, 0.232675, (-0.363791, 0.0861143, -0.264733, 1.285261, -0.764432, -0.116055)),
        ((0, 20), 0, 0.270188, (-0.367107,)),
        ((5, 10), 10, 0.276876, (-0.372808,)),
    ],
)
def test_world_frame_reference_values(tilt, left_pitch, yaw, angles):
    torso = Transform((0.01, -0.02, 0.29), from_euler(tilt[0] * DEG, tilt[1] * DEG))
    left = Transform((0.04, 0.07, 0.02), from_euler(0, left_pitch * DEG, 30 * DEG))
    solution = solve_world(torso, left, Transform((0, -0.05, 0)), SPL_LEG, ranges=None)
    assert solution.torso_yaw == approx(yaw, abs=1e-6)
    assert solution.right[: len(angles)] == approx(angles, abs=1e-6)


@LEGS
def test_one_leg_inverts_its_forward_kinematics(leg):
    rng = np.random.default_rng(1)
    for _ in range(300):
        angles = rng.uniform((-0.9, -0.35, -1.2, 0.1, -0.9, -0.35), (0.6, 0.35, 0.4, 2.0, 0.4, 0.35)).tolist()
        for side in SIDES:
            assert solve_leg(side, sole_to_torso(side, angles, leg), leg)[0] == approx(angles, abs=1e-9)


@LEGS
def test_world_solution_puts_both_soles_exactly_and_keeps_the_torso_tilt(leg):
    rng, reached = np.random.default_rng(2), 0
    for _ in range(500):
        torso, soles = random_problem(rng, leg)
        solution = solve_world(torso, *soles, leg, ranges=None)
        if solution.reachable:
            reached += 1
            for made, wanted in zip(soles_in_world(solution, torso, leg), soles, strict=True):
                assert np.abs(flat(made) - flat(wanted)).max() < 1e-9
            assert to_euler(with_yaw(torso, solution.torso_yaw).rotation)[:2] == approx(to_euler(torso.rotation)[:2])
    assert reached > 450


def mismatch(torso_to_world, soles, leg):
    axes = []
    for side, sole in enumerate(soles):
        position, rotation = map(np.array, sole.relative_to(torso_to_world))
        axes.append(np.cross(rotation[0::3], position + leg.ankle_height * rotation[2::3] - hip_in_torso(side, leg)))
    (lx, ly, lz), (rx, ry, rz) = axes
    return rx * (lz + ly) - lx * (rz - ry)


@LEGS
def test_newton_finds_the_quartics_root_nearest_zero(leg):
    rng = np.random.default_rng(3)
    for _ in range(100):
        torso, soles = random_problem(rng, leg)
        heading = mean_heading(*soles)
        harmonics = np.fft.rfft([mismatch(with_yaw(torso, heading + k * math.tau / 5), soles, leg) for k in range(5)])
        k0, (a1, a2), (b1, b2) = harmonics[0].real / 2, harmonics[1:].real, -harmonics[1:].imag
        roots = np.roots([k0 - a1 + a2, 2 * b1 - 4 * b2, 2 * k0 - 6 * a2, 2 * b1 + 4 * b2, k0 + a1 + a2])
        nearest = min(roots[np.abs(roots.imag) < 1e-12].real, key=abs)
        assert solve_world(torso, *soles, leg, None).torso_yaw == approx(heading + 2 * math.atan(nearest), abs=1e-9)


@LEGS
def test_jacobian_matches_finite_differences(leg):
    angles, h = np.array([-0.3, 0.1, -0.5, 0.9, -0.4, -0.1]), 1e-6
    for side in SIDES:
        for column, nudge in zip(leg_jacobian(side, angles, leg).T, h * np.eye(6), strict=True):
            plus, minus = sole_to_torso(side, angles + nudge, leg), sole_to_torso(side, angles - nudge, leg)
            spin = np.reshape(plus.rotation, (3, 3)) @ np.reshape(minus.rotation, (3, 3)).T
            change = [*np.subtract(plus.position, minus.position), spin[2, 1], spin[0, 2], spin[1, 0]]
            assert column == approx(np.array(change) / (2 * h), abs=1e-5)


def test_the_leg_formulas_agree_with_the_link_tree():
    pose = np.random.default_rng(4).uniform(LOWER, UPPER).tolist()
    for side, link in enumerate(FOOT_LINKS):
        by_tree = links_to_torso(pose)[link].times(Transform((0, 0, -NAO_LEG.ankle_height)))
        assert flat(soles_to_torso_of(tuple(pose))[side]) == approx(flat(by_tree), abs=1e-12)


def test_a_leg_that_is_too_short_points_at_the_target_and_leaves_the_other_exact():
    target = Transform((0.2, 0.05, 0.0))
    solution = solve_world(TORSO, target, FEET[RIGHT], ranges=None)
    left, right = soles_in_world(solution, TORSO)
    hip_to_ankle = np.array([0.19, 0.0, NAO_LEG.ankle_height - 0.225])
    assert not solution.reachable
    assert math.dist(left.position, target.position) == approx(np.linalg.norm(hip_to_ankle) - 0.2029, abs=1e-9)
    assert flat(right) == approx(flat(FEET[RIGHT]), abs=1e-9)


def test_free_joints_make_up_for_one_on_its_stop():
    target = Transform((-0.03, 0.05, 0.085))  # asks for more ankle pitch than there is
    unbounded, nearest = (solve_world(TORSO, target, FEET[RIGHT], ranges=r) for r in (None, NAO_RANGES))
    clipped = unbounded._replace(angles=tuple(np.clip(unbounded.angles, *NAO_RANGES)))

    def error(solution):
        made = soles_in_world(solution, TORSO)[LEFT]
        return math.hypot(math.dist(made.position, target.position), 0.1 * to_euler(made.rotation)[1])

    assert not nearest.reachable
    assert error(nearest) < 0.9 * error(clipped)


@pytest.mark.parametrize(
    "way",
    [
        (0.3, 0, 0, 0),
        (-0.3, 0, 0, 0),
        (0, 0.3, 0, 0),
        (0, -0.2, 0, 0),
        (0, 0, -0.2, 0),
        (0, 0, 0.12, 0),
        (0, 0, 0, 2.0),
    ],
)
def test_leaving_the_reachable_space_makes_no_jump(way):
    solutions = [
        solve_world(TORSO, Transform((x, 0.05 + y, z), from_euler(yaw=yaw)), FEET[RIGHT], min_bend=0.1)
        for x, y, z, yaw in np.outer(np.linspace(0, 1, 1200), way).tolist()
    ]
    angles = np.array([solution.angles for solution in solutions])
    assert solutions[0].reachable
    assert not solutions[-1].reachable
    assert np.abs(np.diff(angles, axis=0)).max() < 0.03
    assert (angles == np.clip(angles, *NAO_RANGES)).all()


def test_absurd_targets_give_finite_angles_in_range():
    rng = np.random.default_rng(5)
    problems = [
        [Transform.from_pose(tuple(rng.normal(0, (s, s, s, 2, 2, 2)))) for _ in range(3)] for s in [0.2, 50] * 80
    ]
    odd_places = [(math.nan, 0, 0), (0, math.inf, 0), (1e200, 0, 0), (0.01, 0.05, 0.225 - NAO_LEG.ankle_height)]
    problems += [[TORSO, Transform(place), FEET[RIGHT]] for place in odd_places]
    for torso, left, right in problems:
        for solution in (solve_world(torso, left, right), solve_trunk(left.position, right.position, 1.0, 0.3)):
            assert not solution.reachable
            assert (solution.angles == np.clip(solution.angles, *NAO_RANGES)).all()
