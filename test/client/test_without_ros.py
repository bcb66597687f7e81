"""`Nao.on_robot`: the process that outlives a program, and the steering commands that reach it."""

import os
import pty
import select
import subprocess
import sys
import time
from contextlib import ExitStack

import pytest

from nao_gait import Nao, NaoError
from nao_gait.client.local import LocalLink
from nao_gait.parameters import files
from nao_gait.tools.cli import main
from nao_gait.virtual.body import serving
from nao_gait.virtual.lola import LolaServer

WITHOUT_ROS = "import sys; sys.modules['rclpy'] = None\n"
PROGRAM = """
import time
from nao_gait import Nao
with Nao.on_robot(socket=sys.argv[1], namespace=sys.argv[2]) as nao:
    print("connected", flush=True)
    input()
    nao.walk(1.0)
    time.sleep(1.5)
    print("walking", flush=True)
    time.sleep(60)
"""
DRIVE = "from nao_gait.tools.cli import main; sys.exit(main(['drive', '--namespace', sys.argv[1]]))"


def started(stack, code, *arguments, **streams):
    process = stack.enter_context(subprocess.Popen([sys.executable, "-c", WITHOUT_ROS + code, *arguments], **streams))
    stack.callback(process.kill)
    return process


def until(condition, seconds=15.0):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.03)


def check_drive(stack, namespace):
    keyboard, tty = (stack.enter_context(open(end, "r+b", 0)) for end in pty.openpty())  # noqa: SIM115
    drive, screen = started(stack, DRIVE, namespace, stdin=tty, stdout=tty), bytearray()

    def shows(key, text):
        keyboard.write(key)
        while select.select([keyboard], [], [], 0)[0]:
            screen.extend(os.read(keyboard.fileno(), 4096))
        return text in screen

    until(lambda: shows(b"", b"Hottest"))
    until(lambda: shows(b"w", b"Speed    +0.10 m/s"))
    until(lambda: shows(b"p", b"Refused  only the MuJoCo robot"))
    keyboard.write(b"\x04")
    until(lambda: shows(b"", b"\x1b[?1049l"))
    assert drive.wait(10) == 0


@pytest.mark.realtime
def test_commands_steer_it_within_the_cautious_limits_and_it_sits_down_when_its_program_is_killed(
    socket_path, namespace, capsys
):
    def run(*arguments):
        return main([*arguments, "--namespace", namespace]), "".join(capsys.readouterr())

    with ExitStack() as stack:
        server = LolaServer(files.load_for("lola", None, [], {"lola.socket": socket_path}))
        stack.enter_context(serving(server))
        program = started(stack, PROGRAM, socket_path, namespace, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        assert program.stdout.readline() == b"connected\n"
        code, said = run("walk-to", "0.1", "0", "0")
        assert (code, "run nao-gait wake first" in said) == (1, True)
        assert run("wake")[0] == 0
        assert "mode: standing" in run("status")[1]
        assert "arrived" in run("walk-to", "0.1", "0", "0", "--frame", "odom")[1]
        check_drive(stack, namespace)

        program.stdin.write(b"\n")
        program.stdin.flush()
        assert program.stdout.readline() == b"walking\n"
        watcher = LocalLink.to(namespace)
        assert 0.1 < watcher.next_state().applied.x <= files.cautious_limits()["limits.forward"]
        watcher.close()
        program.kill()
        until(lambda: not server.body.stiffnesses.any())
        assert not server.body.simulation.fell
        until(lambda: not LocalLink.to(namespace))


@pytest.mark.slow
def test_a_robot_that_is_not_there_is_an_error_with_its_cure(socket_path, namespace):
    with pytest.raises(NaoError, match=r"cannot connect to LoLA.*RoboCup mode"):
        Nao.on_robot(socket=socket_path, namespace=namespace)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Nao.on_robot("127.0.0.1", ssh="nao@robot"), "give either"),
        (lambda: Nao.simulated(world="mace"), "a world is flat, ramp, tiles, classroom, maze"),
        (lambda: Nao.simulated(parameters={"limits.forwards": 0.1}), "the nearest is 'limits.forward'"),
        (lambda: Nao.simulated(policy="absent.py"), "no such file"),
    ],
)
def test_bad_settings_are_refused_before_anything_starts(make, cause):
    with pytest.raises(NaoError, match=cause):
        make()
