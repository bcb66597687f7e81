"""The lola back end over real sockets."""

import itertools
import socket
from contextlib import closing, contextmanager

import msgpack
import numpy as np
import pytest

from nao_gait import JointCommand, Velocity, Walker
from nao_gait.errors import UserError
from nao_gait.model.poses import STAND
from nao_gait.parameters import files
from nao_gait.robots import connect
from nao_gait.robots.control_loop import cycles
from nao_gait.robots.lola import wire
from nao_gait.virtual.body import serving
from nao_gait.virtual.lola import LolaServer

LIMP = JointCommand(np.array(STAND), np.zeros(25))


def lola(where, **overrides):
    return files.load_for("lola", None, [], {"lola.socket": where, **overrides})


def packet(mark=0.0, **changes):
    """As an upright V6 sends it, written out here so that it does not depend on our own server."""
    values = {
        "RobotConfig": ["P" * 20, "6.0.0", "P" * 20, "6.0.0"],
        "Accelerometer": [0.5, -0.25, -9.75],
        "Angles": [0.0, 0.0],
        "Battery": [0.5, 0.0, -1.0, 25.0],
        "Current": [0.0] * 25,
        "FSR": [0.125, 0.25, 0.5, 1.0, 2.0, 3.0, 4.0, 5.0],
        "Gyroscope": [0.25, 0.5, 0.75],
        "Position": [float(mark)] * 25,
        "Sonar": [0.0, 0.0],
        "Stiffness": [0.0] * 25,
        "Temperature": [40.0] * 25,
        "Touch": [0.0] * 14,
        "Status": [0] * 25,
    }
    return msgpack.packb(values | changes, use_single_float=True)


@contextmanager
def connected(path, **overrides):
    with socket.socket(socket.AF_UNIX) as listener, closing(connect(lola(path, **overrides))) as robot:
        listener.bind(path)
        listener.listen()
        assert robot.read() is None
        with listener.accept()[0] as peer:
            peer.settimeout(5.0)
            yield robot, peer


def test_signs_units_and_the_answer(socket_path):
    with connected(socket_path) as (robot, peer):
        peer.send(packet())
        frame = robot.read()
        robot.write(JointCommand(np.array(STAND), np.ones(25)))
        answer = peer.recv(4096)
    assert (frame.gyro, frame.acceleration, frame.battery) == ([0.25, 0.5, 0.75], [-0.5, 0.25, 9.75], 0.5)
    assert np.array(frame.foot_forces) / 9.81 == pytest.approx(np.array([[0.125, 0.25, 0.5, 1], [2, 3, 4, 5]]))
    assert len(answer) == 786  # every key, in single precision
    assert msgpack.unpackb(answer)["Position"] == pytest.approx(STAND)


def test_webots_has_its_rear_cells_exchanged_and_its_yaw_rate_reversed(socket_path):
    with connected(socket_path, **{"lola.variant": "webots"}) as (robot, peer):
        peer.send(packet())
        frame = robot.read()
    assert np.ravel(frame.foot_forces) / 21.25 == pytest.approx([0.125, 0.25, 1, 0.5, 2, 3, 5, 4])
    assert frame.gyro == [0.25, 0.5, -0.75]


def test_of_piled_up_packets_the_newest_counts_and_time_covers_them_all(socket_path):
    with connected(socket_path) as (robot, peer):
        peer.send(b"".join(map(packet, range(9))) + packet(9)[:100])
        frame = robot.read()
        assert (frame.joint_positions[0], frame.time) == (8, pytest.approx(9 * 0.012))
        peer.send(packet(9)[100:])
        assert robot.read().joint_positions[0] == 9


def test_a_robot_found_standing_is_held_not_dropped(socket_path):
    with connected(socket_path) as (robot, peer):
        for sag in (0.5, 0.625):
            peer.send(packet(sag, Stiffness=[0.75] * 25))
            robot.read()
            robot.write(LIMP)
            answer = msgpack.unpackb(peer.recv(4096))
            assert (answer["Position"], answer["Stiffness"]) == ([0.5] * 25, [0.75] * 25)


def test_a_missing_or_lost_socket_is_named(socket_path):
    with closing(connect(lola(socket_path))) as robot:
        assert robot.read() is None
        assert f"cannot connect to LoLA at {socket_path}" in robot.problem
    with connected(socket_path) as (robot, peer):
        peer.close()
        assert robot.read() is None
        assert "closed the connection" in robot.problem


@pytest.mark.parametrize("seed", range(20))
def test_the_decoder_finds_its_way_back_after_any_damage(seed):
    rng, stream = np.random.default_rng(seed), wire.PacketStream()
    flipped = bytearray(packet(1))
    flipped[rng.integers(896)] ^= int(rng.integers(1, 256))
    damage = [packet(1)[: rng.integers(896)], packet(1)[rng.integers(896) :], rng.bytes(rng.integers(5000)), flipped]
    damage += [
        packet(1, FSR="many"),
        packet(1, Position=[None] * 3, Battery={}),
        b"\xdd\xff\xff\xff\xff",
        b"\x91" * 3000,
    ]
    for junk in damage:
        data = bytes(junk) + packet(2) + packet(3)
        cuts = [0, *sorted(rng.integers(len(data), size=4)), len(data)]
        found = [newest for a, b in itertools.pairwise(cuts) if (newest := stream.feed(data[a:b]))]
        frames = [wire.to_frame(content, 0.0, wire.VARIANTS["robot"]) for content, _ in found]
        assert frames[-1].joint_positions == [3.0] * 25


def test_the_virtual_robot_sends_896_bytes_and_guards_its_socket(socket_path):
    with closing(LolaServer(lola(socket_path))) as server:
        assert len(server.packet()) == len(packet()) == wire.PACKET_SIZE
        with pytest.raises(UserError, match="already in use"):
            LolaServer(lola(socket_path))


@pytest.mark.slow
def test_walks_against_the_webots_variant_over_tcp():
    server = LolaServer(lola("127.0.0.1:0", **{"lola.variant": "webots"}))
    parameters = lola(server.address, **{"lola.variant": "webots"})
    with serving(server), closing(connect(parameters)) as robot:
        walker = Walker(parameters)
        walker.wake()
        list(cycles(robot, walker, 6.0, Velocity(0.15)))
    assert server.body.simulation.pose[0] > 0.3
    assert not server.body.simulation.fell


@pytest.mark.parametrize(
    ("packets", "said"), [(2, ""), (6, "the robot is cutting the stiffness of RKneePitch for heat")]
)
def test_a_joint_whose_board_cuts_its_stiffness_is_a_problem_whatever_its_temperature(socket_path, packets, said):
    with connected(socket_path) as (robot, peer):
        for _ in range(packets):
            peer.send(packet(Status=[int(joint == 15) for joint in range(25)]))
            robot.read()
        assert robot.problem.partition(".")[0] == said
        peer.send(packet())
        robot.read()
        assert not robot.problem
