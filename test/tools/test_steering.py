"""The steering commands, against a `nao-gait up` in another process."""

import os
import pty
import re
import select
import signal
import subprocess
import sys
import termios
import time
from contextlib import ExitStack, contextmanager

import pytest

from nao_gait import Parameters
from nao_gait.model.joints import head_pitch_range
from nao_gait.ros.base.graph import why_no_ros
from nao_gait.tools.cli import main
from nao_gait.tools.held_key import HeldKey
from nao_gait.tools.terminal import printable, split_keys

if not why_no_ros():
    from nao_gait.msg import Status
    from rclpy.node import Node
    from trajectory_msgs.msg import JointTrajectory

    from nao_gait.runtime.node_client import NODE_NAME
    from nao_gait.runtime.process import NodeProcess
    from nao_gait.runtime.remote_robot import remote_robot

PATIENCE = 60


@contextmanager
def command(*arguments, **streams):
    with subprocess.Popen([sys.executable, "-m", "nao_gait", *arguments], **streams) as process:
        try:
            yield process
        finally:
            process.kill()


class Drive:
    """`nao-gait drive` on a pty."""

    def __init__(self, stack, robot):
        self.robot, self.screen = robot, b""
        self.keyboard, self.tty = (stack.enter_context(open(end, "r+b", 0)) for end in pty.openpty())  # noqa: SIM115
        self.settings = termios.tcgetattr(self.tty)
        arguments = "drive", "--namespace", robot.namespace, "--wait", str(PATIENCE)
        self.process = stack.enter_context(command(*arguments, stdin=self.tty, stdout=self.tty, stderr=subprocess.PIPE))
        self.hold(b"", lambda: b"Mode" in self.screen)

    def hold(self, key, until):
        deadline = time.monotonic() + PATIENCE
        while not until():
            assert time.monotonic() < deadline, f"waited in vain, with {self.screen[-800:]}"
            self.keyboard.write(key)
            self.robot.spin()
            while select.select([self.keyboard], [], [], 0)[0]:
                self.screen += self.keyboard.read(4096)

    def walk(self):
        self.hold(b"w", lambda: self.robot.status.mode == "walking" and self.robot.status.requested.linear.x == 0.1)


def until_stopped(robot):
    robot.wait_until(lambda: robot.status.mode == "standing" and not robot.status.requested.linear.x, "a stand")


def check_drive(stack, robot):
    looks = []
    robot.node.create_subscription(JointTrajectory, robot.name("upper_body/joint_trajectory"), looks.append, 1000)
    drive = Drive(stack, robot)
    drive.walk()
    drive.hold(b"w", lambda: b"walking: following" in drive.screen and b"Speed    +0.10 m/s" in drive.screen)
    drive.hold(b"", lambda: robot.status.mode == "standing")
    drive.hold(b"jk", lambda: looks and list(looks[-1].points[0].positions) == [1.5, head_pitch_range(1.5)[1]])
    assert looks[-1].joint_names == ["HeadYaw", "HeadPitch"]
    drive.screen = b""
    drive.hold(b"o", lambda: b"not held" in drive.screen and list(looks[-1].points[0].positions) == [0.0, 0.0])
    drive.walk()
    drive.process.send_signal(signal.SIGTSTP)
    drive.hold(b"w", lambda: b"\x1b[?1049l" in drive.screen)
    assert drive.process.wait(PATIENCE) == 0
    assert termios.tcgetattr(drive.tty) == drive.settings
    until_stopped(robot)

    (drive := Drive(stack, robot)).walk()
    drive.keyboard.close()
    assert (drive.process.wait(PATIENCE), drive.process.stderr.read()) == (0, b"")
    until_stopped(robot)

    (drive := Drive(stack, robot)).walk()
    drive.process.kill()
    until_stopped(robot)


@pytest.mark.ros
def test_a_robot_is_woken_steered_and_rested_and_stops_when_its_driver_goes(namespace, capsys, tmp_path):
    def run(*arguments):
        return main([*arguments, "--namespace", namespace, "--wait", str(PATIENCE)]), "".join(capsys.readouterr())

    # No request expires within any wait below.
    settings = "supervisor.command_timeout=60", "supervisor.stamped_cmd_vel=true", "sim.speed=2"
    arguments = "up", "--robot=sim", "--processes=walker", "--namespace", namespace, *(f"--set={s}" for s in settings)
    with ExitStack() as stack:
        output = stack.enter_context((tmp_path / "log").open("w"))
        up = stack.enter_context(command(*arguments, stdout=output, stderr=output))
        code, text = run("walk-to", "0.1", "0", "0")
        assert (code, "run nao-gait wake first" in text) == (1, True)
        code, said = run("status")
        assert code == 0
        assert re.fullmatch(
            f"robot: /{namespace}\nmode: limp\nreason: not woken yet\nhottest joint: \\w+ at 38 °C, which is cool\n"
            "charge: (89|90) %\nwalking left: not known until it has walked for half a minute\nwarnings: none\n",
            said,
        )
        assert run("wake") == (0, f"standing: awake (robot /{namespace})\n")
        code, text = run("walk-to", "-5e-2", "-.02", "-0.2")
        assert (code, text[:7]) == (0, "arrived")

        robot = stack.enter_context(remote_robot(namespace, PATIENCE))
        far = stack.enter_context(command("walk-to", "50", "0", "0", "--namespace", namespace, f"--wait={PATIENCE}"))
        robot.wait_until(lambda: robot.status.mode == "walking", "the walk", PATIENCE)
        far.send_signal(signal.SIGHUP)
        assert far.wait(PATIENCE) == 130
        until_stopped(robot)
        check_drive(stack, robot)

        assert run("stop")[0] == 0
        assert run("push", "50") == (
            2,
            "nao-gait: a push needs two numbers, of at most 20 N·s together; about 4 topple the robot\n",
        )
        assert run("push", "0", "-9")[0] == 0
        robot.wait_until(lambda: robot.status.mode == "fallen", "the fall")
        assert (run("reset")[0], run("wake")[0]) == (0, 0)
        assert run("rest") == (0, f"limp: asked to rest (robot /{namespace})\n")
        up.send_signal(signal.SIGINT)
        assert up.wait(PATIENCE) == 0
    log = (tmp_path / "log").read_text()
    assert f"nao-gait drive --namespace {namespace}" in log
    assert log.count("The nodes are up") == 1
    assert "has fallen silent" in log
    assert "Traceback" not in log


@pytest.mark.ros
def test_a_command_never_guesses_between_robots_nor_steers_a_sim_run(monkeypatch, capsys):
    monkeypatch.setenv("ROS_DOMAIN_ID", str(60 + os.getpid() % 40))  # away from the robots of other tests

    def refusal(*arguments):
        assert main(["wake", "--wait=0.1", *arguments]) == 2
        return capsys.readouterr().err

    with NodeProcess([], Parameters()) as process:

        def pretend(name, namespace):
            node = process.add(Node(name, namespace=namespace, context=process.context))
            node.create_publisher(Status, "status", 1)

        pretend("gait_generator", "nao_sim_1")
        pretend("walker", "tour")
        process.add(Node(NODE_NAME, namespace="tour", context=process.context))
        assert "no robot is running, apart from /nao_sim_1, /tour" in refusal()
        assert "/tour is a run of nao-gait sim" in refusal("--namespace=tour", f"--wait={PATIENCE}")
        pretend("gait_generator", "left")
        pretend("walker", "/")
        assert "several robots are running: /, /left; choose" in refusal()
        assert "is no ROS namespace" in refusal("--namespace=my robot")


def test_drive_needs_a_terminal(capsys):
    assert main(["drive"]) == 2
    assert "needs a terminal" in capsys.readouterr().err


def test_a_key_is_held_through_the_repeat_delay_and_let_go_soon_after_its_last_repeat():
    held = HeldKey(repeat_delay=0.7)
    held.press("w", 10.0)
    assert (held.at(10.66), held.at(10.71)) == ("w", "")
    held.press("w", 10.66)
    assert (held.at(10.8), held.at(11.0)) == ("w", "")
    held.press("a", 10.8)
    assert held.at(11.4) == "a"


def test_only_whole_keys_count_and_neither_a_paste_nor_a_function_key_steers():
    assert split_keys("W\x1b[A\x1bOD\x1b[") == (["w", "up", "left"], "\x1b[")
    assert split_keys("\x1b[200~wasd") == ([], "\x1b[200~wasd")
    assert all(len(key) > 1 for key in split_keys("\x1b[200~w\nw\x1b[201~\x1b[1;5A\x1bOQ\x1bw")[0])


def test_text_from_the_robot_cannot_command_the_terminal():
    assert printable("68 °C\x1b[2J\x9b\n") == r"68 °C\x1b[2J\x9b\n"
