import itertools
import math

import numpy as np
import pytest

from nao_gait import Parameters, Velocity, Walker
from nao_gait.model.joints import ANKLE_PITCH, ANKLE_ROLL, KNEE, LOWER, MAX_SPEED, SIDES, UPPER, ankle_roll_range
from nao_gait.model.poses import CROUCH, STAND
from nao_gait.safety.guard import Guard, limited_pose
from nao_gait.signals import Targets

from rates import slow_but
from support import DT, frame

STIFF, LIMP = Targets(STAND, (1.0,) * 25), Targets(STAND, (0.0,) * 25)
RUBBISH = [math.nan, math.inf, -math.inf, 1e308, 10**400, None, "x", [], [1.0], [[math.nan] * 4] * 2, [1e30] * 25, {}]


def assert_safe(commands, dt=DT):
    positions = np.array([command.positions for command in commands])
    assert (positions == positions.clip(LOWER, UPPER)).all()
    assert all(((c.stiffnesses >= 0) & (c.stiffnesses <= 1)).all() for c in commands)
    driven = [after.stiffnesses.any() and before.stiffnesses.any() for before, after in itertools.pairwise(commands)]
    assert (np.abs(np.diff(positions, axis=0))[driven] <= np.array(MAX_SPEED) * dt + 1e-9).all()
    for pose in positions:
        for side in SIDES:
            low, high = ankle_roll_range(side, pose[ANKLE_PITCH[side]])
            assert low - 1e-12 <= pose[ANKLE_ROLL[side]] <= high + 1e-12


def drive(guard, targets, first=0, **changes):
    commands = []
    for cycle, target in enumerate(targets, first):
        guard.admit(frame(cycle, **changes))
        commands.append(guard.command(target))
    return commands


@pytest.mark.parametrize(("knees", "steps"), [(KNEE[:1], True), (KNEE, False)], ids=["a lifted foot", "a squat"])
def test_only_legs_that_move_unlike_each_other_count_as_stepping(knees, steps):
    guard = Guard(Parameters())
    bent = [tuple(q + 3.0 * k * DT * (joint in knees) for joint, q in enumerate(STAND)) for k in range(12)]
    drive(guard, [STIFF] * 5 + [STIFF._replace(positions=pose) for pose in bent])
    assert guard.admit(frame(17)).activity.stepping == steps


def test_whatever_is_asked_stays_within_ranges_speeds_and_the_ankle_table():
    rng = np.random.default_rng(0)
    wild = [Targets(tuple(rng.normal(0, 1.5, 25)), tuple(rng.normal(1, 1, 25))) for _ in range(150)]
    assert_safe(drive(Guard(Parameters()), [target for target in wild for _ in range(rng.integers(1, 25))]))


@pytest.mark.parametrize("bad", [None, Targets((math.nan,) * 25, (1.0,) * 25), Targets(STAND[:5], (1.0,) * 25)])
def test_a_few_bad_commands_are_bridged_and_many_end_in_a_crouch(bad):
    guard = Guard(Parameters())
    assert all(tuple(c.positions) == STAND for c in drive(guard, [STIFF] + [bad] * 5 + [STIFF]))
    commands = drive(guard, [bad] * 330, first=7)
    assert_safe(commands)
    assert next(c for c in commands if c.stiffnesses[10] < 1.0).positions == pytest.approx(CROUCH, abs=1e-3)
    assert guard.limp


def test_after_a_takeover_the_stages_are_heard_only_once_they_ask_for_limp():
    guard = Guard(Parameters())
    commands = drive(guard, [STIFF] + [None] * 40 + [LIMP] * 30 + [STIFF] * 300)
    assert commands[70].stiffnesses.all()
    assert not commands[-1].stiffnesses.any()
    assert drive(guard, [LIMP, STIFF], first=400)[-1].stiffnesses.all()


def test_a_robot_out_of_reach_is_not_released_before_it_has_crouched():
    guard = Guard(Parameters())
    drive(guard, [STIFF])
    for _ in range(1000):
        guard.admit(None)
        guard.command(None)
    commands = drive(guard, [LIMP] * 300, first=1001)
    assert commands[0].stiffnesses.all()
    assert commands[0].positions == pytest.approx(STAND, abs=0.05)
    assert guard.limp


def test_a_robot_found_lying_after_a_cut_is_not_driven_into_a_crouch():
    guard = Guard(Parameters())
    drive(guard, [STIFF])
    for _ in range(100):
        guard.admit(None)
        guard.command(None)
    commands = drive(guard, [None] * 100, first=101, acceleration=(-9.81, 0, 0))
    assert max(command.stiffnesses[2:].max() for command in commands) <= 0.2
    assert guard.limp


def test_a_broken_chain_is_reported_so_that_wake_is_refused():
    guard = Guard(Parameters())
    drive(guard, [None] * 40)
    assert "are all nodes running" in guard.admit(frame(40)).fault


@pytest.mark.parametrize(
    ("cycles", "steps"),
    [
        ([0, 1, 1, 2], [1, 1, None, 1]),  # repeated
        ([0, 2, 1, 3], [1, 2, None, 1]),  # out of order
        ([0, 1, math.nan, 3], [1, 1, None, 2]),
        ([500, 501, 0, 1, 2], [1, 1, None, 1, 1]),  # the clock is set back
        ([0, 1e12, 2, 3, 4], [1, 0.05 / DT, None, 1, 1]),  # one absurd time
    ],
)
def test_time_only_ever_advances_by_a_sane_step(cycles, steps):
    guard = Guard(Parameters())
    admitted = [guard.admit(frame(cycle)) for cycle in cycles]
    assert [readings and pytest.approx(readings.dt / DT) for readings in admitted] == steps


def test_nothing_is_commanded_until_pose_and_gravity_have_been_read():
    walker = Walker.from_preset()
    walker.wake()
    assert not walker.step(frame(0, joint_positions=[math.nan] * 25)).stiffnesses.any()
    assert tuple(walker.step(frame(1, joint_positions=CROUCH)).positions) == pytest.approx(CROUCH)


def test_missing_hands_and_two_unreadable_cells_are_no_fault():
    guard, changes = Guard(Parameters()), {"joint_positions": [*STAND[:23], math.nan, math.nan]}
    drive(guard, [LIMP] * 50, **changes, foot_forces=[math.nan, 9, 9, 9, 9, 9, math.inf, 9])
    assert guard.admit(frame(50, **changes)).fault == ""


@pytest.mark.parametrize("seed", slow_but([0, 1], range(5)))
def test_rubbish_in_any_field_never_raises_and_never_reaches_the_motors(seed):
    rng, walker, commands = np.random.default_rng(seed), Walker.from_preset(), []
    fields = ["time", "gyro", "acceleration", "foot_forces", "joint_positions", "joint_temperatures", "battery"]
    for cycle in range(2000):
        changes = {name: RUBBISH[rng.integers(len(RUBBISH))] for name in fields if rng.random() < 0.03 * (seed + 1)}
        noise = {"gyro": rng.normal(0, seed, 3), "acceleration": rng.normal((0, 0, 9.81), 3 * seed)}
        if cycle % 100 == 0:
            walker.wake()
        commands.append(walker.step(frame(cycle, **noise | changes), Velocity(*rng.choice([0.2, math.nan, 1e308], 3))))
    assert_safe(commands, dt=0.05)
    assert any(command.stiffnesses.any() for command in commands)


def test_a_restarted_guard_obeys_no_stage_that_is_still_awake():
    walker = Walker.from_preset()
    walker.wake()
    for cycle in range(300):
        walker.step(frame(cycle), Velocity(0.1))
    walker.guard = Guard(walker.parameters, same_age=False)
    commands = [walker.step(frame(cycle, joint_positions=CROUCH), Velocity(0.1)) for cycle in range(300, 600)]
    assert not any(command.stiffnesses.any() for command in commands)
    assert "restarted" in walker.status.reason
    assert walker.wake().accepted
    assert walker.step(frame(600)).stiffnesses.all()


def test_a_wake_does_not_lie_in_wait_for_a_lost_robot():
    walker = Walker.from_preset()
    for cycle in range(1000):
        command = walker.step(None if 10 < cycle < 900 else frame(cycle))
        assert not command.stiffnesses.any()
        if cycle == 50:
            walker.wake()


def test_a_standing_robot_told_to_go_limp_is_crouched_first():
    commands = drive(Guard(Parameters()), [STIFF] + [LIMP, STIFF] * 150)
    assert next(c for c in commands if c.stiffnesses[10] < 1.0).positions == pytest.approx(CROUCH, abs=1e-3)


def test_lost_frames_only_pause_the_emergency_crouch():
    guard = Guard(Parameters())
    drive(guard, [STIFF])
    for cycle in range(1, 370):
        guard.admit(frame(cycle) if cycle % 20 else None)
        guard.command(None)
    assert guard.limp


@pytest.mark.parametrize(("request_", "taken_over"), [(Velocity(), False), (Velocity(0.1), True)])
def test_a_pause_ends_a_walk_but_not_a_stand(request_, taken_over):
    walker = Walker.from_preset()
    walker.wake()
    for cycle in range(330):
        walker.step(frame(cycle) if cycle < 318 else None, request_)
    assert bool(walker.guard.takeover) == taken_over


@pytest.mark.parametrize("before", [STIFF, LIMP])
def test_legs_that_carry_the_robot_are_not_made_soft(before):
    guard, soft = Guard(Parameters()), Targets(STAND, (0.05,) * 25)
    commands = drive(guard, [before] * 5 + [soft] * 100)
    assert "soften" in guard.takeover
    assert before is LIMP or min(command.stiffnesses[7:18].min() for command in commands) == 1.0


def test_legs_may_go_soft_in_the_crouch_and_in_a_fall():
    for pose, up in ((CROUCH, (0, 0, 9.81)), (STAND, (-6, 0, 7.7))):
        guard, changes = Guard(Parameters()), {"joint_positions": pose, "acceleration": up}
        commands = drive(guard, [Targets(pose, (1.0,) * 25)] * 5 + [Targets(pose, (0.2,) * 25)], **changes)
        assert (guard.takeover, commands[-1].stiffnesses[10]) == ("", 0.2)


@pytest.mark.parametrize("side", [0, 1])
def test_a_bent_ankle_straightens_although_its_roll_wants_more_room_than_the_shells_leave_yet(side):
    pitch, roll, pose, wanted = ANKLE_PITCH[side], ANKLE_ROLL[side], list(STAND), list(STAND)
    pose[pitch], pose[roll] = -1.05, ankle_roll_range(side, -1.05)[1]
    wanted[roll] = 0.3
    for _ in range(12):
        pose = limited_pose(tuple(pose), tuple(wanted), DT)
        low, high = ankle_roll_range(side, pose[pitch])
        assert low <= pose[roll] <= high
    assert pose == pytest.approx(wanted)
