"""Animations and postures on a simulated robot."""

import math
from dataclasses import replace

import numpy as np
import pytest

from nao_gait import Mode, Nao, NaoError, Velocity
from nao_gait.animation.gestures import GESTURES
from nao_gait.benchmarks.trials import performances
from nao_gait.benchmarks.trials.get_up import spread_robot
from nao_gait.benchmarks.trials.performances import finish
from nao_gait.model.joints import INDEX
from nao_gait.model.poses import STAND
from nao_gait.parameters import files
from nao_gait.recording.reader import Recording
from nao_gait.recording.replay import replay
from nao_gait.signals import CHEST_PRESSED
from nao_gait.sim.trials import Rig
from nao_gait.tools.cli import main

import motions
from motions import legs, motion
from rates import robots, slow_but

LOOK = motion((1.0, {"HeadYaw": 0.5}), (2.0, {"HeadYaw": -0.3}))
LOOK_WITH_LEGS = motion((1.0, legs(HeadYaw=0.5)), (2.0, legs(HeadYaw=-0.3)))


def awake(seed=0, preset="lola", **values):
    parameters = files.load(preset, overrides=values)
    return Rig.awake(parameters, spread_robot(parameters, seed))


def play(rig, source):
    return rig.walker.supervisor.play(rig.walker.supervisor.checking(source)())


def angle(rig, joint):
    return rig.simulation.joint_positions[INDEX[joint]]


def play_to_the_end(rig, source):
    performance, warnings = play(rig, source), set()
    while rig.walker.is_performing:
        rig.run(0.1)
        warnings.update(rig.walker.warnings)
    rig.run(2.0)
    assert (performance.ending, rig.walker.status.mode, warnings) == ("arrived", Mode.STANDING, set())
    assert rig.simulation.stands


@robots(quick=1, slow=6)
@pytest.mark.parametrize("name", slow_but([0, 6], GESTURES))
def test_each_gesture_plays_and_ends_in_the_walks_pose(name, seed):
    play_to_the_end(rig := awake(seed), name)
    assert not any(rig.walker.supervisor.overlay.shares)
    assert angle(rig, "RShoulderPitch") == pytest.approx(STAND[INDEX["RShoulderPitch"]], abs=0.1)


@robots(quick=1, slow=6)
@pytest.mark.parametrize("preset", slow_but([0], ["lola", "naoqi"]))
@pytest.mark.parametrize(
    "name", ["ON_ONE_FOOT", "STEP_ASIDE", "LEANS_A_LITTLE", "SWAYS_TOO_FAST", "BOUNCES", "REACHES_UP_IN_A_BOW"]
)
def test_an_owners_animation_plays_without_a_warning(name, preset, seed):
    play_to_the_end(awake(seed, preset), getattr(motions, name))


@robots(slow=2)
@pytest.mark.parametrize("generator", ["lip", "natural"])
def test_it_plays_from_the_stand_of_any_gait_and_from_the_cool_stand(generator, seed):
    rig = awake(seed, **{"gait.generator": generator, "stand.idle_time": 1.0})
    rig.run(4.0)
    play_to_the_end(rig, motions.STEP_ASIDE)


def test_a_raised_foot_really_leaves_the_floor():
    play(rig := awake(1), motions.ON_ONE_FOOT)
    rig.run(4.5)
    assert rig.simulation.sole_wrenches[1, 2] == pytest.approx(0.0, abs=0.1)
    assert rig.simulation.data.body("r_sole").xpos[2] > 0.02


def test_head_and_arms_keep_the_files_time_and_their_last_angle():
    play(rig := awake(), LOOK)
    rig.run(1.05)
    assert angle(rig, "HeadYaw") == pytest.approx(0.5, abs=0.03)
    rig.run(3.0)
    assert (angle(rig, "HeadYaw"), rig.walker.is_performing) == (pytest.approx(-0.3, abs=0.02), False)


def test_in_a_walk_legs_that_only_hold_a_pose_are_left_out_and_others_are_refused():
    rig = awake()
    rig.run(1.0, Velocity(0.1))
    assert "call stop first" in rig.walker.play("kick_left").reason
    performance = play(rig, LOOK_WITH_LEGS)
    assert rig.run(2.5, Velocity(0.1)).x > 0.07
    assert (performance.ending, "left out the legs" in performance.reason) == ("arrived", True)
    assert angle(rig, "HeadYaw") == pytest.approx(-0.3, abs=0.03)


def test_a_refused_file_moves_nothing(tmp_path):
    (path := tmp_path / "dive.motion").write_text(motions.TOPPLES.text)
    answer = (rig := awake()).walker.play(path)
    assert (answer.accepted, "s it would topple" in answer.reason) == (False, True)
    assert (rig.walker.status.mode, rig.walker.is_performing) == (Mode.STANDING, False)
    assert "call wake first" in Rig(files.load()).walker.play("bow").reason


def press_the_button(rig):
    step = rig.walker.step
    rig.walker.step = lambda frame, request: step(frame, request, CHEST_PRESSED)


def spoil(**values):
    return lambda rig: setattr(rig, "spoil", lambda frame: replace(frame, **values))


ENDINGS = {
    "stop": lambda rig: rig.walker.stop(),
    "rest": lambda rig: rig.walker.rest(),
    "button": press_the_button,
    "heat": spoil(joint_temperatures=[90.0] * 25),
    "gyro": spoil(gyro=[math.nan] * 3),
    "guard": lambda rig: rig.walker.guard.take_over("a stage has died"),
}


@robots(quick=1, slow=8)
@pytest.mark.parametrize("ending", slow_but([0, 2], ENDINGS))
def test_it_ends_safely_from_any_moment(ending, seed):
    performance = play(rig := awake(seed), motions.ON_ONE_FOOT)
    rig.run(np.random.default_rng(seed).uniform(0.1, 6.0))
    ENDINGS[ending](rig)
    rig.run(9.0)
    assert performance.ending == ("cancelled" if ending in ("stop", "rest") else "failed")
    assert (rig.simulation.fell, rig.walker.status.mode) == (False, Mode.STANDING if ending == "stop" else Mode.LIMP)


@robots(quick=1, slow=8, sound=0.95)
@pytest.mark.parametrize("push", [2.5, -2.0, -1.5j])
def test_a_push_on_one_foot_ends_it_with_a_step(push, seed):
    performance = play(rig := awake(seed), motions.ON_ONE_FOOT)
    rig.run(4.0)
    rig.simulation.push(push)
    rig.run(4.0)
    assert (performance.reason, rig.walker.status.mode) == ("stepped to catch a push", Mode.STANDING)


@robots(quick=1, slow=12)
@pytest.mark.parametrize("preset", slow_but([0], ["lola", "naoqi"]))
@pytest.mark.parametrize("from_the_floor", slow_but([0], [False, True]))
def test_it_sits_rests_and_stands_up_with_its_head_off_the_floor(preset, from_the_floor, seed):
    sat = performances.sits(files.load(preset), from_the_floor, seed)
    assert (sat.succeeded, sat.head_blow) == (True, 0.0)


@robots(quick=1, slow=4)
def test_it_goes_from_each_posture_to_each_other_and_gestures_there(seed):
    rig, heights = awake(seed), {"stand": (0.29, 0.34), "crouch": (0.2, 0.25), "sit": (0.09, 0.14)}
    for name in ("Crouch", "StandInit", "SitRelax", "crouch", "sit", "Stand"):
        performance = rig.walker.supervisor.go_to_posture(name)
        finish(rig, 20.0)
        waving = play(rig, "wave")
        finish(rig, 6.0)
        low, high = heights[performance.posture.value]
        assert (performance.ending, waving.ending, rig.walker.warnings) == ("arrived", "arrived", ())
        assert low < rig.simulation.true_pose[2] < high
    assert "use sit, stand or crouch" in rig.walker.go_to_posture("LyingBack").reason


@robots(quick=1, slow=8)
def test_a_rest_on_the_way_down_spares_the_head(seed):
    (rig := awake(seed)).walker.go_to_posture("sit")
    rig.simulation.head_blow = 0.0
    rig.run(np.random.default_rng(seed).uniform(0.1, 6.0))
    rig.walker.rest()
    rig.run(8.0)
    assert (rig.walker.status.mode, rig.simulation.head_blow) == (Mode.LIMP, 0.0)


def test_a_posture_calls_off_a_rest_and_takes_the_arms_back():
    (rig := awake()).walker.move_joints({"LShoulderPitch": -1.0})
    rig.run(1.5, Velocity(0.1))
    rig.walker.rest()
    performance = rig.walker.supervisor.go_to_posture("stand")
    finish(rig, 6.0)
    assert (performance.ending, rig.walker.status.mode) == ("arrived", Mode.STANDING)
    assert angle(rig, "LShoulderPitch") == pytest.approx(STAND[INDEX["LShoulderPitch"]], abs=0.1)


def test_a_head_that_is_too_fast_is_said_to_be_slowed():
    assert "slowed HeadYaw" in play(awake(), motion((1.0, {"HeadYaw": 2.0}), (1.1, {"HeadYaw": -2.0}))).reason


def test_a_programs_animations_take_turns_and_refusals_do_not_lose_the_running_one():
    with Nao.simulated() as nao:
        nao.wake()
        bow = nao.play("bow", wait=False)
        assert (nao.play("nod").outcome, bow.outcome) == ("arrived", "arrived")
        kick = nao.play("kick_left", wait=False)
        for _ in range(10):
            with pytest.raises(NaoError, match="none of the gestures"):
                nao.play("wavy")
        nao.sleep(2.0)
        assert (kick.outcome, kick.cancel().outcome, nao.mode) == ("active", "cancelled", "standing")


def test_a_robot_may_sit_for_long_and_is_let_down_by_the_guard():
    (rig := awake()).walker.go_to_posture("sit")
    rig.run(35.0)
    assert (rig.walker.status.mode, rig.walker.warnings) == (Mode.SITTING, ())
    rig.walker.guard.take_over("a stage has died")
    rig.run(3.0)
    assert (rig.walker.guard.limp, abs(rig.simulation.attitude[1]) < 0.8) == (True, True)


def test_a_program_plays_cancels_and_sits_and_its_recording_replays(tmp_path):
    (path := tmp_path / "step.motion").write_text(motions.STEP_ASIDE.text)
    with Nao.simulated(parameters={"record.file": str(tmp_path / "run.mcap")}) as nao:
        with pytest.raises(NaoError, match="call wake first"):
            nao.play("bow")
        nao.wake(wait=False)
        assert nao.play(path)
        kick = nao.play("kick_left", wait=False)
        nao.sleep(2.5)
        assert (kick.cancel().outcome, nao.mode) == ("cancelled", "standing")
        assert nao.go_to_posture("crouch")
        assert nao.play("nod")
        with pytest.raises(NaoError, match=r"call go_to_posture\('stand'\) first"):
            nao.walk_to(0.1)
    path.unlink()
    compared = list(replay(Recording(tmp_path / "run.mcap"), {}))
    assert len(compared) > 1000
    assert max(math.dist(cycle.recorded, cycle.replayed) for cycle in compared) < 1e-9


def test_the_command_lists_previews_and_refuses(tmp_path, capsys):
    assert main(["play"]) == 0
    assert [line.split()[0] for line in capsys.readouterr().out.splitlines()] == list(GESTURES)
    assert main(["play", "nod", "--preview", "--video", str(tmp_path / "nod.gif")]) == 0
    assert "stayed upright" in capsys.readouterr().out
    assert (tmp_path / "nod.gif").read_bytes().startswith(b"GIF")
    (path := tmp_path / "dive.motion").write_text(motions.TOPPLES.text)
    assert main(["play", str(path), "--preview"]) == 1
    assert "would topple" in capsys.readouterr().err
    assert (main(["play", "nod", "--seed", "1"]), main(["posture", "lie"])) == (2, 2)
