"""The walk in Gazebo, with the preset unchanged, judged by Gazebo's true pose."""

import math
import socket
import time
from contextlib import closing, contextmanager
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from nao_gait import Mode, Velocity
from nao_gait.errors import UserError
from nao_gait.model.links import LINKS, MASS, WEIGHT
from nao_gait.parameters import files
from nao_gait.robots import connect
from nao_gait.robots.lola import wire
from nao_gait.runtime.walker_client import WalkerClient
from nao_gait.signals import STILL
from nao_gait.sim.build import Build
from nao_gait.sim.simulation import Simulation
from nao_gait.virtual.gazebo.installation import find
from nao_gait.virtual.gazebo.sdf import sdf
from nao_gait.virtual.gazebo.server import running_gazebo

# Runs Gazebo, and then each line of its input where that Gazebo can be reached.
CONSOLE = ["bash", "-c", '"$@" & while read -r line; do eval "$line"; done; wait', "-"]
CLASSIC = {"pause": "gz world -p 1", "go on": "gz world -p 0", "reset": "gz world -r"}
GZ_SIM = {"pause": "pause: true", "go on": "pause: false", "reset": "reset: {all: true}"}


def parameters_at(socket_path, **overrides):
    values = {"lola.variant": "gazebo", "lola.socket": socket_path, "sim.speed": 100.0, "sim.lock_step_timeout": 60.0}
    return files.load_for("lola", None, [], values | overrides)


class Connection:
    def __init__(self, gazebo, robot, client):
        self.gazebo, self.robot, self.client, self.turned, self.highest = gazebo, robot, client, 0.0, 0.0
        deadline = time.monotonic() + 60
        while not robot.true_pose and time.monotonic() < deadline:
            client.cycle(STILL)

    @property
    def heading(self):
        return Rotation.from_quat(self.robot.true_pose[3:]).as_euler("ZYX")[0]

    def run(self, seconds, request=STILL):
        """Returns the true move ahead and aside."""
        start, heading, before = self.robot.true_pose, self.heading, self.heading
        end = self.robot._time + seconds
        while self.robot._time < end:
            self.client.cycle(request)
            self.turned, before = self.turned + math.remainder(self.heading - before, math.tau), self.heading
            self.highest = max(self.highest, self.robot.true_pose[2])
            assert self.client.mode not in (Mode.FALLING, Mode.LIFTED)
        return complex(*np.subtract(self.robot.true_pose, start)[:2]) * np.exp(-1j * heading)

    def wake(self):
        self.run(0.5)
        assert self.client.wake().accepted
        self.run(3.0)
        assert self.client.mode is Mode.STANDING

    def control(self, what):
        tool = {"classic": "", "fortress": "ign"}.get(find().release, "gz")
        types = "gz.msgs" if tool == "gz" else "ignition.msgs"
        service = f"{tool} service -s /world/nao_gait/control --reqtype {types}.WorldControl --reptype {types}.Boolean"
        line = f"{service} --timeout 9000 --req '{GZ_SIM[what]}'" if tool else CLASSIC[what]
        self.gazebo.stdin.write(f"{line}\n".encode())
        self.gazebo.stdin.flush()

    def cycle_until(self, done, request=STILL):
        deadline = time.monotonic() + 60
        while not done():
            assert time.monotonic() < deadline
            self.client.cycle(request)


@contextmanager
def connected(socket_path, namespace, **overrides):
    parameters = parameters_at(socket_path, **overrides)
    with running_gazebo(parameters, namespace, CONSOLE) as gazebo, closing(connect(parameters)) as robot:
        yield Connection(gazebo, robot, WalkerClient(robot))


@pytest.mark.gazebo
@pytest.mark.ros
def test_the_nodes_walk_two_metres_step_aside_and_turn_right_round(socket_path, namespace):
    from geometry_msgs.msg import PoseStamped
    from rosgraph_msgs.msg import Clock

    from nao_gait.runtime.node_client import NodeClient
    from nao_gait.runtime.suite import running_suite

    parameters = parameters_at(socket_path)
    assert parameters.limits == files.load().limits
    with running_gazebo(parameters, namespace) as gazebo, running_suite(parameters, "one", namespace) as (process, _):
        client, poses, clocks = NodeClient(process), [], []
        client.node.create_subscription(PoseStamped, "true_pose", poses.append, 1)
        client.node.create_subscription(Clock, "clock", clocks.append, 1)
        v = Connection(gazebo, process.robot.robot, client)
        v.wake()
        v.run(1.5, Velocity(0.2))
        assert v.run(10.0, Velocity(0.2)) == pytest.approx(2.0, abs=0.2)
        v.run(2.0, Velocity(y=0.1))
        assert v.run(3.0, Velocity(y=0.1)) == pytest.approx(0.3j, abs=0.07)
        v.run(2.0)
        v.turned = 0.0
        assert abs(v.run(math.tau, Velocity(yaw=1.0)) + v.run(1.5)) < 0.25
        # The robot turns by its gyro, whose scale is off by the seed's draw and which nobody has calibrated.
        by_its_gyro = math.tau / Build.from_parameters(parameters.sim).gyro_scale[2]
        assert v.turned == pytest.approx(by_its_gyro, abs=0.1 * math.tau)
        assert client.mode is Mode.STANDING
        client.wait_until(lambda: poses[-1].pose.position.x == v.robot.true_pose[0], "the true pose")
        client.wait_until(lambda: clocks[-1].clock == poses[-1].header.stamp, "the clock")
        assert clocks[-1].clock.sec == int(v.robot._time)


@pytest.mark.gazebo
@pytest.mark.parametrize(("world", "rise"), [("ramp", 0.07), ("tiles", 0.0)])
def test_it_crosses_the_other_worlds(socket_path, namespace, world, rise):
    with connected(socket_path, namespace, **{"sim.world": world}) as v:
        v.wake()
        standing = v.robot.true_pose[2]
        assert v.run(9.0, Velocity(0.2)).real > 1.5
        assert v.highest > standing + rise


@pytest.mark.gazebo
def test_it_holds_its_top_speed_with_the_same_parameters(socket_path, namespace):
    with connected(socket_path, namespace) as v:
        v.wake()
        v.run(2.5, Velocity(1.0))
        speed = v.run(4.0, Velocity(1.0)).real / 4.0
        assert not v.client.walker.warnings, "gears that ring make a healthy gyro drift"
        assert speed > 0.38
        v.run(3.0)
        assert v.client.mode is Mode.STANDING


@pytest.mark.gazebo
def test_it_gets_up_from_its_back(socket_path, namespace):
    with connected(socket_path, namespace, **{"sim.start": "back"}) as c:
        c.run(1.0)
        assert c.client.get_up().accepted
        c.cycle_until(lambda: c.client.mode is not Mode.GETTING_UP)
        assert c.client.mode is Mode.STANDING
        assert c.run(1.5, Velocity(0.15)).real > 0.08


@pytest.mark.gazebo
def test_the_robot_senses_and_moves_as_the_mujoco_one_does(socket_path, namespace):
    with connected(socket_path, namespace, **{"sim.build": "nominal"}) as v:
        v.wake()
        v.run(1.0)
        readings, twin = v.client.walker.readings, Simulation(Build())
        stand = v.client.walker.step(None)
        for share in np.linspace(0, 2, 400).clip(0, 1):
            twin.step(
                stand._replace(positions=twin.joint_positions + share**3 * (stand.positions - twin.joint_positions))
            )
        frame = twin.read()
        assert readings.joint_positions == pytest.approx(frame.joint_positions, abs=0.02)
        assert readings.acceleration == pytest.approx(frame.acceleration, abs=0.3)
        assert sum(np.divide(readings.foot_forces, Build().fsr_gains)) == pytest.approx(WEIGHT, abs=3.0)
        front = [np.reshape(cells, (4, 2))[::2].sum() for cells in (readings.foot_forces, frame.foot_forces)]
        assert front[0] == pytest.approx(front[1], abs=3.0)

        # A step at the head shows the dead time: 24 ms, which is two frames.
        stand.positions[0] += 0.3
        turned = []
        for _ in range(5):
            while not (frame := v.robot.read()):
                pass
            turned.append(abs(frame.joint_positions[0]) > 0.005)
            v.robot.write(stand)
        assert turned == [False, False, False, True, True]


@pytest.mark.gazebo
def test_a_pause_and_a_reset_in_mid_walk_are_safe(socket_path, namespace):
    with connected(socket_path, namespace, **{"sim.speed": 1.0}) as v:
        walker, ahead = v.client.walker, Velocity(0.15)
        v.wake()
        v.run(1.5, ahead)
        v.control("pause")
        heard = [0.0, time.monotonic()]

        def silent_for_a_second():
            heard[:] = heard if heard[0] == v.robot._time else (v.robot._time, time.monotonic())
            return time.monotonic() > heard[1] + 1.0

        v.cycle_until(silent_for_a_second, ahead)
        v.control("go on")
        assert v.run(2.0, ahead).real > 0.2
        assert walker.status.mode is Mode.WALKING

        clock = v.robot._time
        v.control("reset")
        v.cycle_until(lambda: v.robot._time < clock, ahead)
        if find().release == "fortress":  # it resets only its clock
            assert v.run(2.0, ahead).real > 0.2
            return
        v.cycle_until(lambda: walker.status.mode is Mode.LIMP, ahead)
        assert walker.status.reason == "Gazebo's world was reset"
        assert v.robot.true_pose[:3] == pytest.approx((0, 0, 0.23), abs=0.02)
        v.wake()
        assert v.run(2.0, ahead).real > 0.15


@pytest.mark.gazebo
def test_silent_and_garbled_clients_neither_freeze_the_world_nor_move_the_robot(socket_path, namespace):
    parameters = parameters_at(socket_path, **{"sim.lock_step_timeout": 0.1})
    answers = [b"", b"\xc1", b"\xdd\xff\xff\xff\xff", wire.pack_command([math.nan] * 25, [1.0] * 25), wire.pack({})]
    with running_gazebo(parameters, namespace):
        with pytest.raises(UserError, match="in use"), running_gazebo(parameters):
            pass
        times = []
        for answer in [*answers, b""]:
            with socket.socket(socket.AF_UNIX) as client:
                client.settimeout(60)
                client.connect(socket_path)
                packet, _ = wire.PacketStream().feed(client.recv(4096))
                times.append(packet["Gazebo"][0])
                assert not any(packet["Stiffness"])
                client.sendall(answer)
                time.sleep(0.2)
        assert times == sorted(set(times))


def test_the_sdf_is_the_robot_description_and_needs_no_other_file():
    parameters = files.load(overrides={"sim.build": "worn", "sim.world": "tiles", "lola.socket": "/tmp/<a>&'b'"})
    text = sdf(parameters, "plugin.so", "classic")
    model = ElementTree.fromstring(text).find("world/model[@name='nao']")
    assert [link.get("name") for link in model.findall("link")] == list(LINKS)
    assert sum(float(mass.text) for mass in model.iter("mass")) == pytest.approx(MASS + Build.worn().backpack)
    assert model.findtext("plugin/joints").split() == [joint.get("name") for joint in model.findall("joint")]
    assert model.findtext("plugin/socket") == "/tmp/<a>&'b'"
    assert "uri" not in text


def test_without_a_gazebo_the_error_says_how_to_get_one(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("NAO_GAIT_GAZEBO_ROOT", str(tmp_path))
    with pytest.raises(UserError, match="make-root"):
        find()


def test_a_robot_that_is_taken_for_gazebo_does_not_wake(socket_path):
    from nao_gait.virtual.body import serving
    from nao_gait.virtual.lola import LolaServer

    parameters = parameters_at(socket_path)
    with serving(LolaServer(parameters)), closing(connect(parameters)) as robot:
        client = WalkerClient(robot)
        while not client.walker.estimate:
            client.cycle(STILL)
        assert "is not Gazebo" in client.wake().reason
