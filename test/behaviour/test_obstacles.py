"""What the robot does about echoes and bumpers."""

import math
from dataclasses import replace

import numpy as np
import pytest

from nao_gait import Nao, Velocity
from nao_gait.benchmarks.trials.measures import awake
from nao_gait.model.senses import Touch
from nao_gait.monitors.echoes import Echoes
from nao_gait.parameters import files
from nao_gait.recording.entry import CYCLE, EVENT
from nao_gait.recording.reader import Recording, signal_of
from nao_gait.recording.replay import replay
from nao_gait.sensing.gate import SensorGate
from nao_gait.signals import Readings, Senses

from rates import robots, slow_but
from support import DT, estimate, frame

WALL, TABLE = "{centre: [1.6, 0], size: [0.2, 3, 0.6]}", "{centre: [1.8, 0, 0.38], size: [0.6, 3, 0.04]}"
SLANTED, KERB = "{centre: [1.6, 0], size: [0.2, 3, 0.6], yaw: 0.4}", "{centre: [0.9, 0], size: [0.6, 3, 0.06]}"


def in_a_room(tmp_path, box, seed, **parameters):
    (path := tmp_path / "room.yaml").write_text(f"boxes: [{box}]")
    return Nao.simulated(path, seed, parameters={name.replace("__", "."): v for name, v in parameters.items()})


def heard(echo_at, seconds, speed=0.3):
    """Whether an obstacle seems to be there, in each cycle. The sonars sample ten times a second."""
    echoes, moving, answers = Echoes(), estimate(velocity=(speed, 0.0, 0.0)), []
    samples = [(echo_at(0.1 * sample), echo_at(0.1 * sample)) for sample in range(round(seconds * 10) + 1)]
    for time in np.arange(0.0, seconds, DT):
        echoes.update(samples[int(time * 10)], moving)
        answers.append(echoes.is_heard)
    return np.array(answers)


def test_one_false_echo_in_ten_is_hardly_ever_taken_for_an_obstacle():
    rng = np.random.default_rng(0)
    assert heard(lambda _: rng.uniform(0.2, 0.8) if rng.random() < 0.1 else math.inf, 300.0).mean() < 0.01


def test_an_obstacle_is_heard_by_its_third_echo_outlasts_missing_ones_and_is_then_forgotten():
    answers = heard(lambda time: 0.8 - 0.3 * time if time < 1.5 and not 0.95 < time < 1.25 else math.inf, 5.0)
    assert answers.argmax() * DT == pytest.approx(0.2, abs=0.02)
    assert answers[round(0.25 / DT) : round(2.5 / DT)].all()
    assert not answers[-1]


@pytest.mark.parametrize(
    ("given", "wanted"),
    [
        ({}, Senses()),
        ({"sonar": [0.4, 2.55]}, Senses((0.4, math.inf))),
        ({"sonar": [math.nan, -1.0], "bumpers": "no", "touch": [1.0]}, Senses()),
        ({"bumpers": [[0, 1], [0, 0]]}, Senses(bumpers=(False, True, False, False))),
        ({"touch": Touch(head_rear=True)}, Senses(touch=tuple(Touch(head_rear=True)))),
    ],
)
def test_the_gate_makes_plain_senses_of_whatever_a_frame_has(given, wanted):
    (gate := SensorGate()).admit(frame(0, **given), DT, False)
    assert gate.senses == wanted


@pytest.mark.parametrize("box", slow_but([1], [WALL, TABLE, SLANTED]))
@robots(1)
def test_at_full_stick_it_meets_an_obstacle_slowly_and_its_odometry_stays_true(tmp_path, box, seed):
    with in_a_room(tmp_path, box, seed) as nao:
        nao.wake()
        walk = nao.walk(1.0, seconds=15.0)
        assert walk.outcome == "blocked" or (box is SLANTED and walk.outcome == "arrived")  # it may slide along
        assert nao.mode == "standing"
        assert box is SLANTED or nao.pose.x == pytest.approx(nao.true_pose.x, abs=0.1)


@pytest.mark.parametrize("box", slow_but([0], [WALL, TABLE, SLANTED]))
@robots(1)
def test_told_to_stop_it_stands_short_of_it_and_can_turn_and_back_away(tmp_path, box, seed):
    with in_a_room(tmp_path, box, seed, obstacles__stop=True) as nao:
        nao.wake()
        walk = nao.walk(1.0, seconds=15.0)
        assert (walk.outcome, nao.warnings) == ("blocked", ("the sonars hear an obstacle ahead",))
        assert 0.95 < nao.true_pose.x < 1.36
        assert nao.walk(0.1, seconds=3.0).outcome == "blocked"
        assert nao.walk_to(0.0, 0.0, 0.3)
        assert nao.walk_to(-0.2)


@robots(1)
def test_a_toe_that_meets_a_kerb_stops_the_walk_and_is_recorded_with_the_rest(tmp_path, seed):
    path = tmp_path / f"{seed}.mcap"
    with in_a_room(tmp_path, KERB, seed, record__file=str(path)) as nao:
        nao.wake()
        nao.set_led("left_eye", "red")
        nao.reset_pose(3.0, 0.0, 0.0)
        walk = nao.walk_to(4.5, frame="odom")
        assert (walk.outcome, walk.reason) == ("blocked", "a bumper is pressed against an obstacle")
        assert nao.pose.x - 3.0 == pytest.approx(nao.true_pose.x, abs=0.05)
        assert nao.walk(-0.1, seconds=1.0)
    messages = list(Recording(path).messages())
    senses = [signal_of(Readings, message).senses for kind, message in messages if kind == CYCLE]
    assert any(any(sense.bumpers) for sense in senses)
    assert any(0.2 <= min(sense.sonar) <= 0.8 for sense in senses)
    assert [m.arguments for kind, m in messages if kind == EVENT and m.kind == "leds"] == [
        '{"left_eye": [1.0, 0.0, 0.0]}'
    ]
    assert max(math.dist(c.recorded, c.replayed) for c in replay(Recording(path), {})) < 1e-6


@pytest.mark.parametrize("heeded", [True, False])
@robots(1)
def test_a_bumper_that_is_stuck_bars_only_the_way_ahead_unless_it_is_turned_off(heeded, seed):
    rig = awake(files.load(overrides={"obstacles.bumpers": heeded}), seed)
    rig.spoil = lambda frame: replace(frame, bumpers=[1, 0, 0, 0])
    assert (rig.run(2.0, Velocity(0.15)).x < 0.005) == heeded
    assert rig.run(3.0, Velocity(-0.1)).x < -0.04
