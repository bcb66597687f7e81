"""The real nodes over real DDS."""

import math
import re
import resource
import sys
from importlib import import_module

import numpy as np
import pytest
import yaml

from nao_gait import Mode, Velocity, Walker, resources
from nao_gait.analysis.history import read_history
from nao_gait.control.posture import PostureController
from nao_gait.estimation.body_in_odom import BodyInOdom
from nao_gait.parameters import SPECS, files
from nao_gait.recording.reader import Recording, signal_of
from nao_gait.ros.base.graph import NODES, WALKER, owned_values, why_no_ros
from nao_gait.signals import STILL, Hold, Legs, Targets
from nao_gait.sim.build import Build
from nao_gait.sim.faults import Fault

from support import ROOT, estimate, readings, stride

pytestmark = pytest.mark.ros
if not why_no_ros():
    from diagnostic_msgs.msg import DiagnosticArray
    from geometry_msgs.msg import PoseStamped, Twist
    from nao_gait.msg import Balance, Cycle
    from nav_msgs.msg import Odometry
    from rcl_interfaces.msg import Log
    from rcl_interfaces.srv import DescribeParameters, GetParameters
    from rclpy.serialization import deserialize_message, serialize_message
    from sensor_msgs.msg import Imu, JointState
    from std_srvs.srv import Trigger
    from tf2_msgs.msg import TFMessage
    from trajectory_msgs.msg import JointTrajectory
    from visualization_msgs.msg import MarkerArray

    from nao_gait.ros.api import markers
    from nao_gait.ros.base.convert import fill_trajectory, new_trajectory, to_nanoseconds, to_targets
    from nao_gait.ros.base.packet import Packet
    from nao_gait.runtime.process import NodeProcess

    from graph import graph


def test_five_separate_processes_give_walkers_commands(namespace):
    # One changed value for each node, at the start and in mid-walk, shows that each reaches its stage.
    changed = {"estimator.gyro_noise": 0.05, "gait.lean": 0.06, "landing.damping": 5e2, "posture.strategy": "ankle"}
    live = {"estimator.rate_noise": 1.0, "reactive.lift": 0.013, "landing.enabled": False, "ik.min_knee_bend": 0.2,
            "arms.gain": 0.5, "guard.speed_share": 0.5}  # fmt: skip
    script = [(0.024, STILL), "wake", (3.0, STILL), (2.0, Velocity(0.2)), live, (2.0, Velocity(0.05, 0.08, -0.7))]
    script += ["rest", (5.0, STILL)]
    with graph(namespace, "separate", **changed) as g:
        assert len({child.pid for child in g.children.values()}) == 5
        for item in script:
            if isinstance(item, str):
                assert g.client.call(item).accepted
            elif isinstance(item, dict):
                assert all(g.set(name, value).successful for name, value in item.items())
            else:
                g.run(*item)
    assert all(child.returncode == 0 for child in g.children.values())

    walker, frames, expected = Walker.from_preset("lola", changed), iter(g.robot.frames), []
    for item in script:
        if isinstance(item, str):
            getattr(walker, item)()
        elif isinstance(item, dict):
            walker.set_parameters(item)
        else:
            expected += [walker.step(next(frames), item[1]) for _ in range(round(item[0] / 0.012))]
    assert np.array_equal([c.positions for c in g.robot.commands], [c.positions for c in expected])
    assert np.allclose([c.stiffnesses for c in g.robot.commands], [c.stiffnesses for c in expected], 0, 1e-15)
    assert g.robot.simulation.path_length > 0.5
    assert walker.status.mode is Mode.LIMP


def test_the_standard_topics_tell_the_truth(namespace):
    calibrated = {"odometry.turn_scale": 1 / Build.drawn(0).gyro_scale[2]}  # its yaw gyro reads 7 % low
    with graph(namespace, **calibrated) as g:
        kinds = {"odom": Odometry, "tf": TFMessage, "imu": Imu, "joint_states": JointState}
        heard = {topic: g.listen(kind, topic) for topic, kind in {**kinds, "joint_trajectory": JointTrajectory}.items()}
        g.wake()
        g.run(4.0, Velocity(0.15, 0.0, 0.3))
        stamp = round(g.robot.frames[-1].time * 1e9)
        for topic in ("odom", "imu", "joint_states", "joint_trajectory"):
            g.client.wait_until(lambda t=topic: to_nanoseconds(heard[t][-1].header.stamp) == stamp, topic)
    odometry, transform = heard["odom"][-1], heard["tf"][-1].transforms[0]
    position, q = odometry.pose.pose.position, odometry.pose.pose.orientation
    heading = math.atan2(2 * (q.w * q.z + q.x * q.y), 1 - 2 * (q.y**2 + q.z**2))
    assert (position.x, position.y, heading) == pytest.approx(g.robot.simulation.pose, abs=0.05)
    assert odometry.twist.twist.linear.x == pytest.approx(0.15, abs=0.03)
    assert (transform.header.frame_id, transform.child_frame_id) == ("odom", "base_link")
    assert transform.transform.translation.x == pytest.approx(position.x, abs=0.01)
    assert list(heard["joint_states"][-1].position) == g.robot.frames[-1].joint_positions.tolist()
    assert heard["imu"][-1].linear_acceleration.z == g.robot.frames[-1].acceleration[2]


def test_every_parameter_is_described_and_live_and_refusals_are_logged(namespace):
    with graph(namespace) as g:
        log = g.listen(Log, "/rosout")
        for node in NODES:
            names = list(owned_values([node], g.robot.parameters))
            for descriptor in g.client.ask(DescribeParameters, f"{node}/describe_parameters", names=names).descriptors:
                spec, ranges = SPECS[descriptor.name], [*descriptor.floating_point_range, *descriptor.integer_range]
                assert descriptor.description.startswith(spec.description)
                assert [(r.from_value, r.to_value) for r in ranges] == ([spec.bounds] if spec.bounds else [])
                assert g.set(descriptor.name, spec.default).successful != spec.read_only
        bad = [("gait.lean", 9.0), ("gait.lean", math.nan), ("gait.lean", "far"), ("posture.strategy", "knee")]
        for name, value in [*bad, ("gait.leen", 0.1)]:
            assert not g.set(name, value).successful
            g.client.wait_until(lambda text=f"refused {{{name!r}: {value!r}}}: ": any(text in m.msg for m in log), name)
        kept = g.client.ask(GetParameters, "gait_generator/get_parameters", names=["gait.lean"]).values[0]
        assert kept.double_value == SPECS["gait.lean"].default


def test_wake_needs_sensors_and_cmd_vel_expires(namespace):
    with graph(namespace) as g:
        assert "cannot wake: no sensor frames are arriving" in g.client.wake().reason
        g.wake()
        publisher, twist = g.client.node.create_publisher(Twist, "cmd_vel", 1), Twist()
        g.client.wait_until(publisher.get_subscription_count, "cmd_vel")
        twist.linear.x = 0.1
        publisher.publish(twist)
        g.client.wait_until(lambda: g.client.status.requested.linear.x, "the request")
        g.run(0.45)
        assert g.client.mode is Mode.WALKING
        g.run(2.0)
        assert g.client.mode is Mode.STANDING


def test_a_dead_node_cannot_freeze_the_simulation(namespace):
    with graph(namespace, "separate") as g:
        g.wake()
        assert g.set("sim.lock_step_timeout", 0.5).successful
        g.children["leg_ik"].kill()
        g.run(4.5)
    assert not g.robot.commands[-1].stiffnesses.any()
    assert not g.robot.simulation.fell


def test_a_trajectory_is_matched_by_joint_name():
    targets, trajectory = Targets(tuple(np.linspace(-1, 1, 25)), (0.5,) * 25), new_trajectory()
    fill_trajectory(trajectory, targets)
    point = trajectory.points[0]
    trajectory.joint_names = trajectory.joint_names[::-1]
    point.positions, point.effort = point.positions[::-1], point.effort[::-1]
    assert to_targets(trajectory) == targets
    trajectory.joint_names = ["Tail", *trajectory.joint_names[1:]]
    assert to_targets(trajectory) is None
    assert to_targets(JointTrajectory()) is None


@pytest.mark.failing_stage
def test_the_walker_node_crouches_the_robot_when_a_stage_raises(namespace, monkeypatch):
    with graph(namespace, "walker") as g:
        g.wake()
        monkeypatch.setattr(PostureController, "step", lambda *_: 1 / 0)
        g.run(4.0)
        assert (g.client.mode, "ZeroDivisionError" in g.client.reason) == (Mode.LIMP, True)
    assert not g.robot.commands[-1].stiffnesses.any()
    assert not g.robot.simulation.fell


def test_stamped_requests_and_diagnostics(namespace):
    with graph(namespace, **{"supervisor.stamped_cmd_vel": True}) as g:
        heard = g.listen(DiagnosticArray, "/diagnostics")
        g.wake()
        g.run(0.1, Velocity(yaw=0.5))
        assert g.client.mode is Mode.WALKING
        assert g.client.node.get_subscriptions_info_by_topic(f"/{namespace}/cmd_vel")[0].topic_type.endswith("Stamped")

        def lines():
            g.run(0.012)
            return {status.name: status.message for array in heard for status in array.status}

        g.client.wait_until(lambda: "standing" in lines().get(f"/{namespace}/gait_generator: supervisor", ""), "a line")
        assert lines()[f"/{namespace}/robot: robot"] == "running"


@pytest.mark.parametrize("layout", ["separate", "walker"])
def test_only_changed_parameters_are_saved_and_they_load_back_identically(namespace, layout, tmp_path, monkeypatch):
    monkeypatch.setenv("ROS_HOME", str(tmp_path))
    changes = {"estimator.bias_drift": 1e-05, "gait.lean": 0.1 / 3, "landing.enabled": False, "posture.strategy": "off"}
    with graph(namespace, layout, **{"naoqi.user": 'é: "#1"', "naoqi.ip": "1e3"}) as g:
        expected = g.robot.parameters.updated(changes)
        g.wake()
        assert all(g.set(name, value).successful for name, value in changes.items())
        g.client.wait_until(lambda: g.client.call("save_parameters").accepted, "all nodes")
        paths = [g.client.call("save_parameters").reason for _ in range(2)]
    assert paths[0] != paths[1]
    assert files.values_of(paths[:1]).keys() == {
        *changes,
        "naoqi.user",
        "naoqi.ip",
        "sim.speed",
        "sim.lock_step_timeout",
    }
    assert files.load("lola", paths[:1]) == expected
    assert files.load_for("naoqi", None, paths[:1], {}).limits == files.load_for("naoqi", None, [], {}).limits
    with NodeProcess(
        [WALKER], files.load("lola"), ["--ros-args", "--params-file", paths[1], "-r", f"__ns:=/{namespace}"]
    ) as by_ros:
        assert by_ros.robot.parameters == expected


def test_any_slider_at_either_end_in_mid_walk_crashes_nothing_and_sends_no_bad_command(namespace):
    sliders = {name: spec for name, spec in SPECS.items() if spec.bounds and not spec.read_only}
    del sliders["sim.lock_step_timeout"]  # its low end would make this test depend on the computer's load
    with graph(namespace) as g:
        asked, start = g.listen(JointTrajectory, "joint_trajectory"), g.robot.parameters.values()
        g.wake()
        for name, spec in sliders.items():
            for value in (*spec.bounds, start[name]):
                assert g.set(name, float(value)).successful
                g.run(0.06, Velocity(0.1, 0.02, 0.2))
        assert g.client.mode is Mode.WALKING
    positions = np.array([trajectory.points[0].positions for trajectory in asked[260:]])
    assert np.abs(np.diff(positions, axis=0)).max() < 0.3
    assert not g.robot.simulation.fell


@pytest.mark.parametrize("then_rest", [False, True])
def test_a_wake_sent_during_start_up_waits_for_the_chain_unless_rest_follows(namespace, then_rest):
    with graph(namespace) as g:
        client = g.client.node.create_client(Trigger, "wake")
        g.client.wait_until(client.service_is_ready, "wake")
        early = client.call_async(Trigger.Request())
        for _ in range(10):
            g.process.spin(0.01)
        if then_rest:
            g.client.rest()
        g.client.wait_until(lambda: g.run(0.012) or early.done(), "the answer")
        assert early.result().success != then_rest


def test_it_runs_on_the_default_executor_as_humble_must(namespace, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "rclpy.experimental", None)
    monkeypatch.setenv("ROS_HOME", str(tmp_path))
    with graph(namespace) as g:
        assert type(g.process.executor).__name__ == "SingleThreadedExecutor"
        assert not g.client.wake().accepted
        g.wake()
        g.run(1.0, Velocity(0.1))
        assert g.client.mode is Mode.WALKING
        assert g.client.call("save_parameters").accepted


@pytest.mark.parametrize("layout", ["one", "walker"])
def test_markers_show_the_balance_and_the_next_steps_only_to_a_listener(namespace, layout, monkeypatch):
    bodies = []
    monkeypatch.setattr(markers, "BodyInOdom", lambda *latest: bodies.append(BodyInOdom(*latest)) or bodies[-1])
    with graph(namespace, layout) as g:
        g.wake()
        assert not bodies
        heard, truth = g.listen(MarkerArray, "markers"), g.listen(PoseStamped, "true_pose")

        def shown(request):
            g.run(2.0, request)
            g.client.wait_until(lambda: len(heard) == len(bodies), "the markers")
            return {m.ns: np.array([(p.x, p.y, p.z) for p in m.points]) for m in heard[-1].markers}

        standing, walking = shown(STILL), shown(Velocity(0.2))
    assert not len(standing["footsteps"])
    assert standing["centre_of_mass"][0, 2] == pytest.approx(0.265, abs=0.02)
    assert standing["centre_of_mass"][1] == pytest.approx(standing["centre_of_pressure"][0], abs=0.02)
    assert np.ptp(standing["support_polygon"], axis=0) == pytest.approx((0.15, 0.2, 0), abs=0.01)
    steps = walking["footsteps"].reshape(2, -1, 3).mean(axis=1)
    assert steps[1, 0] - steps[0, 0] == pytest.approx(0.2 * SPECS["reactive.step_time"].default, abs=0.012)
    assert steps[1, 0] > truth[-1].pose.position.x > 0.2


def test_the_shipped_views_name_topics_and_fields_that_exist(namespace):
    with graph(namespace) as g:
        topics = dict(g.client.node.get_topic_names_and_types())
    displays = yaml.safe_load((ROOT / "views/nao_gait.rviz").read_text())["Visualization Manager"]["Displays"]
    shown = [value["Value"] for display in displays for key, value in display.items() if key.endswith("Topic")]
    assert len(shown) == 2
    assert all(f"/{namespace}/{topic}" in topics for topic in shown)
    curves = re.findall(r"'(/.+?)'", (ROOT / "views/tuning.perspective").read_text())
    assert curves
    for curve in curves:
        _, topic, *path = curve.split("/")
        package, _, kind = topics[f"/{namespace}/{topic}"][0].split("/")
        value = getattr(import_module(f"{package}.msg"), kind)()
        for name, _, index in (part.rstrip("]").partition("[") for part in path):
            value = getattr(value, name)[int(index)] if index else getattr(value, name)
        assert isinstance(value, float | int)


@pytest.mark.parametrize(("frame_id", "fault"), [("", ""), ("", "x"), ("torso", "no data from the gyro")])
def test_a_packet_is_the_message_that_rclpy_would_make(frame_id, fault):
    rng = np.random.default_rng(0)
    signals = [
        signal._make(tuple(rng.normal(size=len(v)).tolist()) if isinstance(v, tuple) else v for v in signal)
        for signal in (
            readings(temperature=40.0, battery=0.5, stiff=True, fault=fault),
            estimate(support=-1),
            stride(landing_foot=1),
            Hold((0.0,) * 25, 0.3, (0.0,) * 25),
            Legs((0.0,) * 11, 0.2, True),
        )
    ]
    packet = Packet.first(7_000_000_009, signals[0], 0.25)
    for signal in signals[1:]:
        packet.write(signal)
    message = deserialize_message(bytes(packet.data), Cycle)
    assert (to_nanoseconds(message.header.stamp), message.latency) == (7_000_000_009, 0.25)
    message.header.frame_id = frame_id
    again = Packet(serialize_message(message))
    for signal in signals:
        assert signal_of(type(signal), message) == again.read(type(signal)) == signal


def test_the_balance_topic_tells_the_strategy_and_its_margin(namespace):
    with graph(namespace) as g:
        heard = g.listen(Balance, "balance")
        g.wake()
        g.robot.simulation.push(2.6)
        g.run(3.0)
    assert (heard[-1].sagittal, heard[-1].lateral) == ("ankle", "ankle")
    assert heard[-1].sagittal_margin > 0.01
    assert heard[-1].recovery_steps > 0
    assert any(message.sagittal == "step" and message.sagittal_margin < 0 for message in heard)


def test_a_sensors_fault_is_named_in_the_log_on_diagnostics_and_in_the_recording(namespace, tmp_path):
    with graph(namespace, **{"record.file": str(path := tmp_path / "walk.mcap")}) as g:
        log, diagnostics = g.listen(Log, "/rosout"), g.listen(DiagnosticArray, "/diagnostics")
        g.wake()
        read, fault = g.robot.read, Fault("cell", "stuck", [2], 20.0, 0.0)
        g.robot.read = lambda: fault.spoil(read())

        def warned():
            g.run(0.012)
            own = [s for array in diagnostics for s in array.status if namespace in s.name]
            return any("left_rear_left" in s.message and s.level == s.WARN for s in own)

        g.client.wait_until(warned, "the diagnostics")
        g.run(0.1)
        assert any("left_rear_left" in line.msg and namespace in line.name for line in log)
    assert "left_rear_left" in read_history(Recording(path)).warnings[0][1]


def test_a_save_that_fails_halfway_leaves_no_file(namespace, tmp_path, monkeypatch):
    monkeypatch.setenv("ROS_HOME", str(tmp_path))
    usual = resource.getrlimit(resource.RLIMIT_FSIZE)
    with graph(namespace, "walker") as g:
        g.run(0.024)

        def on_a_full_disk(*arguments):
            resource.setrlimit(resource.RLIMIT_FSIZE, (40, usual[1]))
            try:
                return resources.write_new(*arguments)
            finally:
                resource.setrlimit(resource.RLIMIT_FSIZE, usual)

        monkeypatch.setattr("nao_gait.ros.api.saver.write_new", on_a_full_disk)
        assert g.client.call("save_parameters").reason.startswith("not saved: cannot write")
    assert not list((tmp_path / "nao_gait").iterdir())
