"""A virtual V6 behind a real sshd."""

import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, closing

import pytest

from nao_gait import Mode, Velocity, Walker
from nao_gait.errors import UserError
from nao_gait.parameters import files
from nao_gait.parameters.robot import Lola
from nao_gait.robots import connect
from nao_gait.robots.control_loop import cycles
from nao_gait.robots.lola.round_trip import RoundTrip
from nao_gait.robots.lola.tunnel import destination_of
from nao_gait.tools.cli import main
from nao_gait.virtual.body import serving
from nao_gait.virtual.lola import LolaServer

from sshd import Sshd


@pytest.fixture
def start_sshd(tmp_path, port, monkeypatch):
    with ExitStack() as stack:

        def start(*settings):
            sshd = stack.enter_context(closing(Sshd(tmp_path, port, *settings)))
            monkeypatch.setenv("PATH", sshd.path)
            return sshd

        yield start


@pytest.fixture
def sshd(start_sshd):
    return start_sshd()


@pytest.fixture
def server(socket_path):
    sys.setswitchinterval(0.0002)  # the robot, the network and the walk share this process
    with serving(server := LolaServer(files.load_for("lola", None, [], {"lola.socket": socket_path}))):
        yield server
    sys.setswitchinterval(0.005)


def over_ssh(sshd, path, **values):
    return files.load_for("lola", None, [], {"lola.ssh": sshd.login, "lola.socket": path, **values})


def problem_of(parameters, *words):
    """Once it has these words."""
    with closing(connect(parameters, observe=True)) as robot:
        deadline = time.monotonic() + 30.0
        while not all(word in robot.problem for word in words) and time.monotonic() < deadline:
            robot.read()
        return robot.problem


@pytest.mark.parametrize(
    ("text", "destination"),
    [
        ("nao@192.168.1.20", "nao@192.168.1.20"),
        ("nao-2.local", "nao-2.local"),
        ("nao@fe80::1%eth0", "nao@fe80::1%eth0"),
        ("nao@robot:2222", "ssh://nao@robot:2222"),
        ("ssh://nao@[::1]:2222", "ssh://nao@[::1]:2222"),
    ],
)
def test_a_login_is_taken_as_users_write_it(text, destination):
    assert destination_of(Lola(ssh=text)) == destination


@pytest.mark.parametrize(
    "text", ["-oProxyCommand=touch x", "nao@-v", "nao@a b", "nao@`id`", "nao@$(id)", "nao@", "a;b"]
)
def test_a_hosts_name_cannot_become_an_option_or_a_command(text):
    with pytest.raises(UserError, match="use USER@HOST"):
        destination_of(Lola(ssh=text))


@pytest.mark.parametrize("path", ["robocup", "/tmp/a:b", "/tmp/${HOME}"])
def test_a_path_that_ssh_would_read_otherwise_is_refused(path):
    with pytest.raises(UserError, match="plain, whole path"):
        destination_of(Lola(ssh="nao@robot", socket=path))


def test_a_password_is_refused_and_not_repeated(capsys):
    assert main(["doctor", "--ssh", "nao:secret@robot"]) == 2
    said = capsys.readouterr().err
    assert "no password" in said
    assert "secret" not in said


def test_ssh_with_another_robot_is_refused(capsys):
    assert main(["up", "--robot", "sim", "--ssh", "nao@robot"]) == 2
    assert "is for a V6" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("times", "word"),
    [
        ([0.001] * 100, ""),
        ([0.012, 0.018, 0.024] * 33, ""),
        ([0.03] * 100, "slow"),
        ([0.003] * 90 + [0.04] * 10, "uneven"),
        ([0.003] * 99 + [0.12], "uneven"),
    ],
)
def test_a_link_is_judged_by_its_echoes(times, word):
    objection = (trip := RoundTrip.of(times)).objection
    assert objection.startswith(f"the link is too {word} to walk over: {trip}") if word else not objection


@pytest.mark.parametrize(("file", "cure"), [("authorized_keys", "ssh-copy-id"), ("known_hosts", "check the key")])
def test_a_missing_key_gets_its_cure(sshd, socket_path, file, cure):
    getattr(sshd, file).write_text("")
    assert cure in problem_of(over_ssh(sshd, socket_path), cure)
    assert not getattr(sshd, file).read_text()


def test_another_host_key_is_never_accepted(sshd, socket_path):
    sshd.known_hosts.write_text("robot " + sshd.authorized_keys.read_text())
    assert "has changed" in problem_of(over_ssh(sshd, socket_path), "has changed")


def test_a_robot_that_is_not_there_gets_its_cure(sshd, socket_path):
    sshd.network.close()
    assert "refused. Check the cable" in problem_of(over_ssh(sshd, socket_path), "refused")


@pytest.mark.slow
def test_a_robot_without_lola_gets_its_cure(sshd, socket_path, capsys):
    assert main(["doctor", "--ssh", sshd.login, "--socket", socket_path]) == 1
    assert f"no LoLA at {socket_path}\n     -> That needs the RoboCup" in capsys.readouterr().out


@pytest.mark.slow
def test_an_sshd_that_forwards_nothing_gets_its_cure(start_sshd, server):
    sshd = start_sshd("AllowStreamLocalForwarding no")
    assert "sshd_config" in problem_of(over_ssh(sshd, server.address), "sshd_config")


@pytest.mark.slow
def test_a_socket_in_use_gets_its_cure(sshd, server):
    with socket.socket(socket.AF_UNIX) as other:
        other.connect(server.address)
        assert "End the other" in problem_of(over_ssh(sshd, server.address), "End the other")


@pytest.mark.realtime
@pytest.mark.parametrize(("delay", "jitter", "word"), [(0.02, 0.0, "slow"), (0.0, 0.04, "uneven")])
def test_a_bad_link_is_refused_with_its_figures_before_the_motors_go_on(sshd, server, delay, jitter, word):
    sshd.network.delay, sshd.network.jitter = delay, jitter
    with closing(connect(parameters := over_ssh(sshd, server.address))) as robot:
        list(cycles(robot, walker := Walker(parameters), 0.2))
        assert f"too {word} to walk over: round trip" in walker.wake().reason
        list(cycles(robot, walker, 0.3))
    assert not server.body.stiffnesses.any()


@pytest.mark.realtime
def test_doctor_gives_the_round_trip(sshd, server, capsys):
    sshd.network.delay = 0.004
    assert main(["doctor", "--robot", "lola", "--ssh", sshd.login, "--socket", server.address]) == 0
    assert float(capsys.readouterr().out.partition("ok   link: round trip ")[2].split()[0]) >= 8.0


@pytest.mark.realtime
@pytest.mark.parametrize("ends", [False, True], ids=["cut", "reset"])
def test_it_walks_over_a_rough_link_freezes_upright_without_it_and_then_crouches(sshd, server, ends):
    network, simulation = sshd.network, server.body.simulation
    network.delay, network.jitter, network.splits = 0.003, 0.006, True
    with closing(connect(parameters := over_ssh(sshd, server.address, **{"limits.forward": 0.5}))) as robot:
        walker = Walker(parameters)
        walker.wake()
        list(cycles(robot, walker, 6.0, Velocity(0.5)))
        assert 0.12 < walker.status.applied.x < 0.16, walker.status
        assert not walker.warnings
        assert "slowed by the network" in walker.status.reason
        assert simulation.pose[0] > 0.2
        network.plugged.clear()
        for _ in range(50):
            robot.write(walker.step(robot.read(), Velocity(0.5), robot.problem))
        assert "Check the cable" in robot.problem
        if ends:
            network.reset()
        network.plugged.set()
        for _ in cycles(robot, walker, 15.0, Velocity(0.5)):
            if walker.status.mode is Mode.LIMP and not server.body.stiffnesses.any():
                break
        list(cycles(robot, walker, 0.5, Velocity(0.5)))
        assert (walker.status.mode, server.body.stiffnesses.any(), simulation.fell) == (Mode.LIMP, False, False)
        assert walker.wake().accepted


@pytest.mark.ros
@pytest.mark.realtime
def test_up_walks_and_ctrl_c_spares_ssh_until_the_robot_has_sat_down(sshd, server, namespace):
    from nao_gait.benchmarks.harness import NodeHarness

    arguments = ["up", "--ssh", sshd.login, "--socket", server.address, "--namespace", namespace]
    with closing(NodeHarness(files.load(), namespace)) as harness:
        up = harness.children["up"] = subprocess.Popen(
            [sys.executable, "-m", "nao_gait", *arguments], start_new_session=True
        )
        harness.wake()
        harness.drive(3.5, Velocity(0.15))
        assert harness.client.mode is Mode.WALKING
        os.killpg(up.pid, signal.SIGINT)
        assert harness.drive(20.0, until=lambda: up.poll() == 0)
    assert server.body.simulation.pose[0] > 0.35
    assert (server.body.stiffnesses.any(), server.body.simulation.fell) == (False, False)
