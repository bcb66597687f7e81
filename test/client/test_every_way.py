"""One program, on every way by which `Nao` reaches a robot. A wall stands 0.8 m ahead."""

import math
import subprocess
import sys
from contextlib import ExitStack, closing

import pytest

from nao_gait import Nao, NaoError
from nao_gait.parameters import files
from nao_gait.virtual.body import serving
from nao_gait.virtual.lola import LolaServer

from sshd import Sshd
from support import ROOT

WORLD = {"sim.world": str(ROOT / "test/data/room_with_a_wall.yaml"), "sim.build": "nominal", "sim.false_echoes": 0.0}
WORLD |= {"sim.missing_echoes": 0.0}
STOP = {"obstacles.stop": True, "obstacles.distance": 0.45}


def simulated(stack, request):
    return Nao.simulated(parameters=WORLD | STOP), None


def nodes(stack, request):
    namespace, settings = request.getfixturevalue("namespace"), WORLD | STOP | {"sim.speed": 3.0}
    command = [sys.executable, "-m", "nao_gait", "up", "--robot=sim", "--processes=one", "--namespace", namespace]
    up = stack.enter_context(subprocess.Popen([*command, *(f"--set={name}={v}" for name, v in settings.items())]))
    stack.callback(up.kill)
    return Nao.connect(namespace, patience=60.0), None


def lola(stack, request, **more):
    path = request.getfixturevalue("socket_path")
    stack.enter_context(serving(server := LolaServer(files.load_for("lola", None, [], {"lola.socket": path, **WORLD}))))
    return Nao.on_robot(
        socket=path, parameters=STOP, namespace=request.getfixturevalue("namespace"), **more
    ), server.body


def ssh(stack, request):
    sshd = stack.enter_context(closing(Sshd(request.getfixturevalue("tmp_path"), request.getfixturevalue("port"))))
    request.getfixturevalue("monkeypatch").setenv("PATH", sshd.path)
    return lola(stack, request, ssh=sshd.login)


def naoqi(stack, request, model="v5"):
    pytest.importorskip("qi", reason="libqi has wheels only for Python 3.10 to 3.12 on x86-64")
    from nao_gait.virtual.naoqi import NaoqiServer

    parameters = files.load("naoqi", overrides={"naoqi.model": model, **WORLD})
    stack.enter_context(serving(server := NaoqiServer(parameters, "tcp://127.0.0.1:0", life=False)))
    port, namespace = int(server.address.rpartition(":")[2]), request.getfixturevalue("namespace")
    return Nao.on_robot("127.0.0.1", port=port, parameters=STOP, namespace=namespace), server.body


def stock_v6(stack, request):
    return naoqi(stack, request, "v6")


def soon(nao, condition):
    end = nao.time + 3.0
    while not condition() and nao.time < end:
        pass
    return condition()


def check_refusals(nao):
    for call, cure in (
        (lambda: nao.walk_to(0.2), "call wake first"),
        (lambda: nao.move_joints({"HeadYaw": 0.5}), "call wake first"),
        (lambda: nao.walk_to(0.2, frame="map"), "use robot or odom"),
        (lambda: nao.walk_to("far"), "has to be a number"),
        (lambda: nao.move_joints({"HeadJaw": 0.5}), "the nearest is 'HeadYaw'"),
        (lambda: nao.play("wavy"), "none of the gestures"),
        (lambda: nao.go_to_posture("lie"), "use sit, stand or crouch"),
        (lambda: nao.set_led("nose", "red"), "use eyes, feet"),
        (lambda: nao.set_led("eyes", (255, 0, 0)), "from 0 to 1"),
    ):
        with pytest.raises(NaoError, match=cure):
            call()


def check_walks(nao):
    nao.reset_pose(1.0, 2.0, math.pi / 2)
    walk = nao.walk_to(1.0, 2.15, math.pi / 2, frame="odom", wait=False)
    look = nao.move_joints({"HeadYaw": 0.6}, 0.5)
    assert (look.outcome, walk.outcome) == ("arrived", "active")
    assert (walk.wait().outcome, nao.mode) == ("arrived", "standing")
    assert nao.pose == pytest.approx((1.0, 2.15, math.pi / 2), abs=0.06)
    assert nao.joints["HeadYaw"] == pytest.approx(0.6, abs=0.05)

    first = nao.walk(yaw=0.2)
    second = nao.walk(yaw=-0.2)
    assert (first.wait().outcome, second.cancel().outcome) == ("cancelled", "cancelled")
    assert nao.walk(0.08, seconds=1.0).outcome == "arrived"
    assert nao.mode == "standing"


def check_senses(nao, body):
    assert soon(nao, lambda: 0.35 < max(nao.sonar) < 0.7), nao.sonar
    assert (any(nao.bumpers), any(nao.touch), nao.battery) == (False, False, pytest.approx(0.9, abs=0.02))
    nao.set_led("eyes", "green")
    nao.set_led("left_foot", (1.0, 0.0, 1.0))
    if body:
        body.hand_sensors[3] = 1.0
        assert soon(nao, lambda: nao.touch.right_hand_back)
        assert sum(nao.touch) == 1
        assert soon(nao, lambda: list(body.leds.values()) == [[0, 1, 0], [0, 1, 0], [1, 0, 1], [0, 0, 0]]), body.leds
        with pytest.raises(NaoError, match="only the MuJoCo robot"):
            nao.push(1.0)


def check_performances(nao, has_our_legs):
    assert nao.play("nod").reason.startswith("nod takes")
    if has_our_legs:
        bow = nao.play("bow", wait=False)
        assert (bow.outcome, bow.reason[:9], nao.mode) == ("active", "bow takes", "playing")
        nao.sleep(1.5)
        assert (bow.cancel().outcome, nao.mode) == ("cancelled", "standing")
    else:
        with pytest.raises(NaoError, match="RoboCup image"):
            nao.play("bow")
    assert nao.go_to_posture("Crouch")
    assert soon(nao, lambda: nao.mode == "crouching" and nao.joints["LKneePitch"] > 2.0)
    assert nao.go_to_posture("stand")
    assert soon(nao, lambda: nao.mode == "standing")


def check_a_fall_and_a_reset(nao):
    walk = nao.walk(-0.1)
    nao.push(y=9.0)
    assert walk.wait().outcome == "fell"
    with pytest.raises(NaoError, match="call get_up first"):
        nao.walk(0.1)
    nao.reset()
    assert (*nao.true_pose, *nao.pose) == pytest.approx((0.0,) * 6, abs=0.03)
    assert nao.wake()
    assert nao.walk_to(0.1)
    assert nao.true_pose.x == pytest.approx(0.1, abs=0.04)


@pytest.mark.parametrize(
    "way",
    [
        simulated,
        pytest.param(nodes, marks=pytest.mark.ros),
        *(pytest.param(way, marks=pytest.mark.realtime) for way in (lola, ssh, naoqi, stock_v6)),
    ],
)
def test_one_program_runs_on_each(way, request):
    with ExitStack() as stack:
        nao, body = way(stack, request)
        with pytest.raises(ZeroDivisionError), nao:  # noqa: PT012
            assert any("NAOqi's own motions" in warning for warning in nao.warnings) == (way is stock_v6)
            check_refusals(nao)
            assert nao.wake().outcome == "arrived"
            check_walks(nao)
            check_senses(nao, body)
            check_performances(nao, way is not stock_v6)
            if way is not stock_v6:
                blocked = nao.walk_to(1.0)
                assert (blocked.outcome, "obstacle" in blocked.reason) == ("blocked", True)
            if not body:
                check_a_fall_and_a_reset(nao)
            endless = nao.walk(-0.05)
            nao.sleep(0.5)
            raise ZeroDivisionError
        assert (nao.mode, endless.outcome) == ("limp", "cancelled")
        if body:
            assert (body.simulation.fell, body.stiffnesses.any()) == (False, False)
        with pytest.raises(NaoError, match="closed"):
            nao.wake()
