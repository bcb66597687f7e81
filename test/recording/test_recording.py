"""Record, report, replay and film."""

import json
import os
import resource
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing
from html.parser import HTMLParser

import numpy as np
import pytest
from mcap.reader import make_reader
from PIL import Image

from nao_gait import Mode, Velocity, Walker
from nao_gait.analysis.history import read_history
from nao_gait.analysis.report import report
from nao_gait.parameters import files
from nao_gait.recording.entry import CYCLE
from nao_gait.recording.reader import Recording, _decoded, signal_of
from nao_gait.recording.recorder import Recorder
from nao_gait.recording.replay import replay
from nao_gait.robots.simulated import SimulatedRobot
from nao_gait.runtime.walker_client import WalkerClient
from nao_gait.signals import STILL, Readings
from nao_gait.sim.build import Build
from nao_gait.sim.faults import Fault
from nao_gait.sim.simulation import Simulation
from nao_gait.tools.cli import main

from support import ROOT


def client_for(path, **changes):
    robot = SimulatedRobot(files.load(overrides={"sim.speed": 100.0, "record.file": str(path), **changes}))
    return robot, WalkerClient(robot)


def run(client, seconds, request=STILL):
    for _ in range(round(seconds / 0.012)):
        client.cycle(request)


def messages(path):
    with path.open("rb") as file:
        return list(make_reader(file).iter_messages(log_time_order=False))


def largest_difference(path, **changes):
    return max(np.abs(np.subtract(c.recorded, c.replayed)).max() for c in replay(Recording(path), changes))


@pytest.fixture(scope="module")
def walk(tmp_path_factory):
    """With all that can be asked of the suite."""
    path = tmp_path_factory.mktemp("walk") / "walk.mcap"
    with closing(client_for(path, **{"sim.build": "nominal"})[1]) as client:
        client.wake()
        run(client, 3.0)
        run(client, 2.0, Velocity(0.2))
        client.walker.set_parameters({"gait.lean": 0.1, "posture.hip_pitch_kp": 0.2})
        run(client, 1.0, Velocity(0.2, 0.0, 0.5))
        goal = client.walker.walk_to(1.0, 0.0)
        run(client, 1.0)
        goal.cancel()
        run(client, 2.0)
        client.walker.walk_footsteps([("left", 0.02, 0.1, 0.0)])
        run(client, 1.5)
        client.walker.set_parameters({"gait.generator": "lip"})
        run(client, 2.5, Velocity(0.1))
        client.rest()
        run(client, 4.0)
    return path


def test_a_replay_reproduces_the_commands(walk):
    assert largest_difference(walk) == 0.0


@pytest.mark.slow
def test_a_replay_shows_what_other_parameters_change(walk, tmp_path, capsys):
    assert main(["replay", str(walk)]) == 0
    assert "commands are reproduced" in capsys.readouterr().out
    (tmp_path / "arms.yaml").write_text("arms.swing: false")
    assert main(["replay", str(walk), "--params", str(tmp_path / "arms.yaml"), "--plot", str(tmp_path / "d.png")]) == 0
    table = capsys.readouterr().out
    assert "LShoulderPitch" in table
    assert "HipYawPitch" not in table


@pytest.mark.ros
@pytest.mark.parametrize("layout", ["separate", "walker"])
def test_a_recording_of_the_nodes_replays_exactly_and_rclpy_reads_it(namespace, layout, tmp_path):
    from rclpy.serialization import deserialize_message

    from nao_gait import msg

    from graph import graph

    with graph(namespace, layout, **{"record.file": str(tmp_path / "run.mcap"), "landing.damping": 500.0}) as g:
        g.wake()
        g.run(1.5, Velocity(0.15))
    assert largest_difference(tmp_path / "run.mcap") == 0.0
    last = {schema.name: message.data for schema, _, message in messages(tmp_path / "run.mcap")}
    assert deserialize_message(last["nao_gait/msg/Status"], msg.Status).mode == "walking"
    cycle = deserialize_message(last["nao_gait/msg/Cycle"], msg.Cycle)
    assert any(np.array_equal(cycle.joint_positions, frame.joint_positions) for frame in g.robot.frames[-3:])


def test_a_recording_of_format_1_replays():
    recording = Recording(ROOT / "test/data/recording_format_1.mcap")
    history = read_history(recording)
    assert [mode for _, mode, _ in history.changes] == ["limp", "waking"]
    assert history.parameters["sim.seed"] == 3
    assert len(list(replay(recording, {}))) > 20


def test_the_history_finds_the_steps_and_the_joint_delay(walk):
    history = read_history(Recording(walk))
    assert np.median(history.step_times(0)[:, 1]) == pytest.approx(0.2, abs=0.04)
    assert np.nanmedian(history.joint_delays()) == pytest.approx(0.048, abs=0.012)
    assert history.parameters["gait.generator"] == "lip"


def test_names_and_messages_in_a_report_stay_text(walk):
    hostile, history, tags, texts = '</title><script>alert("x")</script>&amp;', read_history(Recording(walk)), set(), []
    history.changes.append((1.0, hostile, hostile))
    history.parameters[hostile] = hostile
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.add((tag, dict(attributes).get("src", "")[:5]))
    parser.handle_data = texts.append
    parser.feed(report(history, hostile, False))
    assert texts.count(hostile) == 6
    assert {tag for tag in tags if tag[1] or tag[0] in ("script", "link")} == {("img", "data:")}


@pytest.mark.slow
@pytest.mark.parametrize("share", [0.3, 0.77])
def test_a_cut_file_opens_up_to_the_cut(walk, tmp_path, capsys, share):
    data, cut = walk.read_bytes(), tmp_path / "cut.mcap"
    cut.write_bytes(data[: round(share * len(data))])
    assert main(["report", str(cut)]) == 0
    assert "up to where the file is cut" in capsys.readouterr().out
    assert read_history(Recording(cut)).time[-1] == pytest.approx(share * 17.0, abs=2.5)
    assert largest_difference(cut) == 0.0


@pytest.mark.parametrize(
    ("data", "message"), [(None, "No such file"), (b"hello", "no MCAP"), (b"\x89MCAP0\r\n", "no frames")]
)
def test_what_is_no_recording_is_refused(tmp_path, capsys, data, message):
    if data:
        (tmp_path / "x.mcap").write_bytes(data)
    for command in ("report", "replay"):
        assert main([command, str(tmp_path / "x.mcap")]) == 2
        assert message in capsys.readouterr().err


@pytest.mark.slow
def test_a_ros2_bag_in_sqlite_with_two_robots_is_reported(walk, tmp_path, capsys):
    (bag := tmp_path / "bag").mkdir()
    with closing(sqlite3.connect(bag / "bag_0.db3")) as database, database:
        database.execute("CREATE TABLE topics(id INTEGER PRIMARY KEY, name, type)")
        database.execute("CREATE TABLE messages(id INTEGER PRIMARY KEY, topic_id, timestamp, data)")
        for schema, channel, message in messages(walk)[:1500]:
            for index, robot in enumerate(("/a", "/b") if channel.topic != "/events" else ()):
                topic = 2 * channel.id + index
                database.execute(
                    "INSERT OR IGNORE INTO topics VALUES (?, ?, ?)", (topic, robot + channel.topic, schema.name)
                )
                database.execute("INSERT INTO messages VALUES (NULL, ?, ?, ?)", (topic, message.log_time, message.data))
    assert main(["report", str(bag)]) == main(["replay", str(bag), "--namespace", "b"]) == 2
    assert "--namespace: /a, /b" in capsys.readouterr().err
    assert main(["report", str(bag), "--namespace", "b"]) == 0
    assert "following the request" in (tmp_path / "bag.html").read_text(encoding="utf-8")


@pytest.mark.slow
def test_a_full_disk_stops_the_recording_and_not_the_robot(tmp_path):
    command = [sys.executable, "-m", "nao_gait", "sim", "--no-ros", "--out", tmp_path, "--record", tmp_path / "a.mcap"]
    result = subprocess.run(
        command, capture_output=True, text=True, check=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000)),
    )  # fmt: skip
    assert "the recording has stopped" in result.stderr
    assert "Traceback" not in result.stderr
    assert json.loads((tmp_path / "summary.json").read_text())["final_mode"] == "limp"
    assert read_history(Recording(tmp_path / "a.mcap")).time[-1] > 1.0


def test_a_stalled_disk_holds_up_no_cycle_and_loses_nothing(tmp_path):
    (tmp_path / "run.mcap").write_text("an earlier run")
    with closing(client_for(tmp_path / "run.mcap")[1]) as client:
        writer = client.recorder._sinks[0]._writer.pid
        os.kill(writer, signal.SIGSTOP)
        try:
            run(client, 6.0)
        finally:
            os.kill(writer, signal.SIGCONT)
    assert len(read_history(Recording(client.recorder.paths[0])).time) == 500
    assert (tmp_path / "run.mcap").read_text() == "an earlier run"


def test_the_writer_outlives_the_terminals_signals_from_its_very_start(tmp_path):
    with closing(client_for(tmp_path / "run.mcap")[1]) as client:
        for number in (signal.SIGINT, signal.SIGHUP, signal.SIGQUIT):
            os.kill(client.recorder._sinks[0]._writer.pid, number)
        run(client, 1.2)
    assert len(read_history(Recording(client.recorder.paths[0])).time) == 100
    assert not signal.pthread_sigmask(signal.SIG_BLOCK, [])


def test_the_ten_seconds_before_a_fall_are_saved_unasked_with_the_parameters(tmp_path):
    robot, client = client_for("", **{"record.fall_folder": str(tmp_path)})
    with closing(client):
        client.wake()
        client.walker.set_parameters({"gait.lean": 0.11})
        run(client, 13.0, Velocity(0.1))
        assert not client.recorder.paths
        robot.simulation.push(9.0)
        run(client, 3.0)
        assert client.mode is Mode.FALLEN
    (path,) = tmp_path.glob("fall_*.mcap")
    history = read_history(Recording(path))
    assert next(time for time, mode, _ in history.changes if mode == "falling") >= 10.0
    assert history.parameters["gait.lean"] == 0.11


@pytest.mark.slow
def test_sim_films_a_scenario_file_without_a_display(tmp_path, monkeypatch):
    monkeypatch.delenv("DISPLAY", raising=False)
    (tmp_path / "go.csv").write_text("seconds,x\n1,0.2\n")
    sim = ["sim", "--no-ros", "--out", str(tmp_path), "--scenario", str(tmp_path / "go.csv"), "--seconds", "4"]
    assert main([*sim, "--video"]) == 0
    with Image.open(tmp_path / "run.gif") as film:
        first = np.array(film.convert("L"))
        film.seek(film.n_frames - 1)
        assert film.n_frames > 50
        assert (np.array(film.convert("L")) != first).mean() > 0.03
    assert main([*sim, "--video", str(tmp_path / "run.avi")]) == 2
    frames = pytest.importorskip("imageio_ffmpeg").count_frames_and_secs
    assert main([*sim, "--video", str(tmp_path / "run.mp4")]) == 0
    assert frames(str(tmp_path / "run.mp4"))[1] == pytest.approx(4.0, abs=0.1)


def test_a_stray_module_in_the_users_folder_does_not_reach_the_writer(tmp_path, monkeypatch):
    (tmp_path / "random.py").write_text("raise SystemExit")
    monkeypatch.chdir(tmp_path)
    with closing(client_for("run.mcap")[1]) as client:
        run(client, 0.12)
    assert len(read_history(Recording(tmp_path / "run.mcap")).time) == 10


def test_folders_and_other_recordings_are_not_mistaken(walk, tmp_path, capsys):
    for name in ("a.mcap", "b.mcap"):
        (tmp_path / name).write_bytes(walk.read_bytes())
    for arguments, message in (
        (["report", str(tmp_path)], "holds 2 recordings"),
        (["report", str(walk), "--out", str(tmp_path / "a.mcap")], "ends in .html"),
        (["sim", "--no-ros", "--out", str(tmp_path), "--record", str(tmp_path)], "is a folder"),
    ):
        assert main(arguments) == 2
        assert message in capsys.readouterr().err


@pytest.mark.slow
def test_a_warning_is_in_the_recording_and_its_report(tmp_path):
    robot, client = client_for(path := tmp_path / "walk.mcap")
    read, fault = robot.read, Fault("encoder", "jump", [10], 0.3, 4.0)
    robot.read = lambda: fault.spoil(read())
    with closing(client):
        client.wake()
        run(client, 5.0, Velocity(0.1))
    history = read_history(Recording(path))
    ((time, warning),) = history.warnings
    assert (time, "LKneePitch" in warning) == (pytest.approx(4.2, abs=0.1), True)
    assert "<h2>Warnings</h2>" in report(history, "walk", False)
    assert largest_difference(path) == 0.0


def test_a_replay_tells_of_commands_that_came_late(tmp_path, capsys):
    parameters = files.load_for("lola", None, [], {"record.file": str(path := tmp_path / "walk.mcap")})
    walker, simulation, latency = Walker(parameters), Simulation(Build()), 0.0
    with closing(Recorder(walker.supervisor)) as recorder:
        walker.wake()
        for cycle in range(400):
            walker.supervisor.request(Velocity(0.1))
            targets = walker.answer(walker.guard.admit(simulation.read()))
            recorder.add(cycle * 12_000_000, latency)
            latency = 0.0096 if cycle in (300, 330, 331) else 0.002
            simulation.step(walker.guard.command(None if latency > 0.009 else targets))
    assert main(["replay", str(path)]) == 0
    said = capsys.readouterr().out
    assert "3 commands came too late for the robot, the first at 3.612 s" in said
    assert "All 396 commands are reproduced" in said


def test_a_bag_without_definitions_opens_from_each_release():
    frames = [raw for raw in Recording(ROOT / "test/data/recording_format_1.mcap")._raw() if raw.kind == CYCLE]
    with_them, without = (_decoded(CYCLE, definition, frames[-1].data) for definition in (frames[-1].definition, ""))
    assert repr(signal_of(Readings, without)) == repr(signal_of(Readings, with_them))
