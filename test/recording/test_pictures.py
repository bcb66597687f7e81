"""What the plan, the report and the video show."""

import sqlite3
from contextlib import closing

import numpy as np
import pytest
from mcap.reader import make_reader
from PIL import Image, ImageSequence

from nao_gait import Velocity
from nao_gait.analysis import charts
from nao_gait.analysis.figures import draw_footprints, new_figure, plan_figure
from nao_gait.analysis.history import read_history
from nao_gait.analysis.plan import plan_velocities
from nao_gait.analysis.report import report
from nao_gait.parameters import files
from nao_gait.planar import Pose
from nao_gait.recording.definitions import own_types
from nao_gait.recording.reader import TRUTH, Recording
from nao_gait.robots.simulated import SimulatedRobot
from nao_gait.runtime.walker_client import WalkerClient
from nao_gait.signals import JointCommand
from nao_gait.sim.build import Build
from nao_gait.sim.camera import PUSH_COLOUR, SIZE
from nao_gait.sim.film import Film
from nao_gait.sim.simulation import Simulation

PUSHED = 6.6  # s


def true_pose(store, stamp, pose):
    kinds = {name.rpartition("/")[2]: kind for name, kind in store.types.items() if name.startswith("geometry_msgs")}
    header = store.types["std_msgs/msg/Header"](store.types["builtin_interfaces/msg/Time"](*divmod(stamp, 10**9)), "")
    pose = kinds["Pose"](kinds["Point"](*pose[:3]), kinds["Quaternion"](*pose[3:]))
    return bytes(store.serialize_cdr(kinds["PoseStamped"](header, pose), TRUTH))


@pytest.fixture(scope="module")
def fall(tmp_path_factory):
    """A curve, asked for faster than its limit, and a push. As a bag, whose truth is twice as large as life."""
    folder, poses = tmp_path_factory.mktemp("fall"), {}
    values = {"sim.speed": 100.0, "sim.build": "nominal", "limits.forward": 0.15, "record.fall_folder": str(folder)}
    robot = SimulatedRobot(files.load(overrides=values | {"record.file": str(folder / "run.mcap")}))
    with closing(WalkerClient(robot)) as client:
        client.wake()
        for cycle in range(640):
            if cycle == round(PUSHED / 0.012):
                robot.simulation.push(9.0)
            x, y, *rest = robot.true_pose
            poses[round(robot.simulation.time * 1e9)] = (2.0 * x, 2.0 * y, *rest)
            client.cycle(Velocity(0.3, 0.0, 1.0))
    store = own_types()
    with closing(sqlite3.connect(folder / "bag.db3")) as bag, bag, (folder / "run.mcap").open("rb") as file:
        bag.execute("CREATE TABLE topics(id INTEGER PRIMARY KEY, name, type)")
        bag.execute("CREATE TABLE messages(id INTEGER PRIMARY KEY, topic_id, data)")
        bag.execute("INSERT INTO topics VALUES (99, '/true_pose', ?)", (TRUTH,))
        for schema, channel, message in make_reader(file).iter_messages(log_time_order=False):
            bag.execute("INSERT OR IGNORE INTO topics VALUES (?, ?, ?)", (channel.id, channel.topic, schema.name))
            bag.execute("INSERT INTO messages VALUES (NULL, ?, ?)", (channel.id, message.data))
            if pose := poses.pop(message.log_time, None):
                bag.execute("INSERT INTO messages VALUES (NULL, 99, ?)", (true_pose(store, message.log_time, pose),))
    return read_history(Recording(folder / "bag.db3")), read_history(Recording(folder / "run.mcap"))


def labels(legend):
    return [text.get_text() for text in legend.get_texts()]


@pytest.mark.slow
def test_the_speeds_are_told_apart_and_the_truth_is_shown_only_if_recorded(fall):
    bag, recording = fall
    steady = (bag.time > PUSHED - 1.5) & (bag.time < PUSHED)
    means = {kind: values[steady].mean(axis=0) for kind, values in bag.velocities().items()}
    assert means["requested"] == pytest.approx((0.3, 0.0, 1.0))
    assert 0.1 < means["applied"][0] <= 0.15
    assert means["odometry"] == pytest.approx(means["applied"], rel=0.2, abs=0.02)
    assert means["true"] == pytest.approx(means["odometry"] * (2, 2, 1), abs=0.04)
    assert "true, from the simulator" in labels(charts.velocity(bag, charts.close_up(bag)).legends[0])
    assert "true" not in recording.velocities()
    assert "The true speed is missing" in report(recording, "run", False)


def test_a_fall_is_marked_and_neither_the_axis_nor_a_legend_hides_its_lead_up(fall):
    history, window = fall[1], charts.close_up(fall[1])
    assert history.falls == [pytest.approx(PUSHED + 0.15, abs=0.15)]
    figure = charts.tilt(history, window)
    figure.draw_without_rendering()
    for panel in figure.axes:
        assert np.ptp(panel.get_ylim()) < 45.0 < np.ptp(np.degrees(history.columns["tilt"]))
        assert [line.get_xdata()[0] for line in panel.lines if line.get_label() == "fall detected"] == history.falls
        assert not panel.get_legend()
        assert not figure.legends[0].get_window_extent().overlaps(panel.get_tightbbox())
    floor = charts.floor(history, window)
    assert {"fall detected", "start"} < set(labels(floor.legends[0]))
    assert {"start", "1", str(len(history.steps))} < {text.get_text() for text in floor.axes[0].texts}


@pytest.mark.parametrize(("generator", "has_zmp"), [("reactive", False), ("lip", True), ("natural", True)])
def test_a_plan_shows_a_zmp_only_if_the_gait_plans_one(generator, has_zmp):
    plan = plan_velocities(files.load(overrides={"gait.generator": generator}), [(1.0, Velocity(0.15))])
    floor, sway, *_ = plan_figure(plan, "").axes
    assert [any("ZMP" in label for label in labels(panel.get_legend())) for panel in (floor, sway)] == [has_zmp] * 2
    assert {"start", "left foot, with step number"} < set(labels(floor.get_legend()))
    assert {"start", str(len(plan.footprints) - 2)} < {text.get_text() for text in floor.texts}


@pytest.mark.parametrize(("count", "length"), [(30, 0.0), (30, 0.05), (3000, 0.05)])
def test_the_footprints_numbers_do_not_cover_each_other(count, length):
    figure, (panel,) = new_figure("", 1, height=4.0)
    draw_footprints(panel, [(i % 2, Pose(i * length, 0.05 - 0.1 * (i % 2))) for i in range(count)])
    figure.draw_without_rendering()
    boxes = [text.get_window_extent() for text in panel.texts]
    assert len(boxes) >= (10 if length else 2)
    assert all(box.count_overlaps(boxes) == 1 for box in boxes)


@pytest.mark.parametrize(("push", "side"), [(0.2, -1), (-0.2, 1)])
def test_a_video_shows_a_push_for_long_enough_on_the_side_it_comes_from(tmp_path, push, side):
    simulation = Simulation(Build())
    hold = JointCommand(simulation.joint_positions, np.ones(25))
    with closing(Film(tmp_path / "a.gif", simulation, [], 1.2)) as film:
        for cycle in range(100):
            if cycle == 10:
                simulation.push(push)
            simulation.step(hold)
            film.follow()
    with Image.open(tmp_path / "a.gif") as gif:
        pictures = [(np.array(p.convert("RGB")), p.info["duration"]) for p in ImageSequence.Iterator(gif)]
    red = [np.argwhere((picture == PUSH_COLOUR).all(axis=2)) for picture, _ in pictures]
    assert len(red[0]) == len(red[-1]) == 0
    assert sum(ms for (_, ms), dots in zip(pictures, red) if len(dots) > 200) == pytest.approx(750, abs=100)
    assert side * (np.concatenate(red)[:, 1].mean() - SIZE[0] / 2) > 30
