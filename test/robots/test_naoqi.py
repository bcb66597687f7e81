"""The naoqi back end through the real libqi, on loopback."""

import logging
import shutil
import ssl
import subprocess
import time
from contextlib import closing, contextmanager
from types import SimpleNamespace

import numpy as np
import pytest

from nao_gait import JointCommand, Mode, Velocity, Walker
from nao_gait.parameters import files
from nao_gait.robots import connect
from nao_gait.robots.control_loop import cycles
from nao_gait.virtual.body import serving

from support import Cable

pytest.importorskip("qi", reason="libqi has wheels only for Python 3.10 to 3.12 on x86-64")
from nao_gait.robots.naoqi import keys
from nao_gait.robots.naoqi.session import url_of
from nao_gait.virtual.naoqi import NaoqiServer

pytestmark = pytest.mark.realtime


def naoqi(**values):
    return files.load_for("naoqi", None, [], {f"naoqi.{name}": value for name, value in values.items()})


def port_of(server):
    return int(server.address.rpartition(":")[2])


@contextmanager
def connected(model="v5", consent=True, driver=None, **values):
    server = NaoqiServer(naoqi(model=model), "tcp://127.0.0.1:0", consent, life=False)
    parameters = naoqi(port=port_of(server), **values)
    with serving(server), closing(connect(parameters, driver)) as robot:
        yield server, robot, Walker(parameters)


def run(robot, walker, seconds, request=(0, 0, 0)):
    return list(cycles(robot, walker, seconds, Velocity(*request)))[-1].frame


@pytest.mark.parametrize(
    ("model", "gyro", "up"),
    [("v4", [1, 2, 0], [-4, 5, 9]), ("v5", [1, 2, -3], [-4, 5, 9]), ("v6", [1, 2, 3], [-4, -5, 9])],
)
def test_each_models_signs_and_kilograms(model, gyro, up):
    with closing(NaoqiServer(naoqi(model=model), "tcp://127.0.0.1:0", life=False)) as server:
        raw = [*zip(keys.IMU, [1.0, 2.0, None if model == "v4" else 3.0, 4.0, 5.0, -9.0])]
        server.memory.insertListData([*raw, ("Device/SubDeviceList/RFoot/FSR/RearLeft/Sensor/Value", 2.0)])
        with closing(connect(parameters := naoqi(port=port_of(server)))) as robot:
            frame = run(robot, Walker(parameters), 0.0)
    assert (frame.gyro, frame.acceleration) == (gyro, up)
    assert frame.foot_forces[1][2] == pytest.approx(19.62)


@pytest.mark.parametrize(("model", "commands"), [("v4", "motion"), ("v5", "dcm")])
def test_wakes_walks_and_rests_and_gives_the_reflexes_back(model, commands):
    with connected(model, commands=commands) as (server, robot, walker):
        motion, simulation = server.motion, server.body.simulation
        run(robot, walker, 1.0)
        assert not server.body.stiffnesses.any()
        assert not (motion.getFallManagerEnabled())
        assert not (motion.getSmartStiffnessEnabled())
        assert walker.wake().accepted
        run(robot, walker, 7.5, (0.15, 0, 0))  # the DCM's clock wraps meanwhile
        walker.rest()
        run(robot, walker, 4.8)
        assert walker.status[:2] == (Mode.LIMP, "asked to rest")
        assert not server.body.stiffnesses.any()
    assert simulation.pose[0] > 0.5
    assert not simulation.fell
    assert [motion.getFallManagerEnabled(), motion.getCollisionProtectionEnabled("LArm")] == [True, True]
    assert not motion.getBreathEnabled("Legs")


def test_a_driver_that_stops_forwarding_is_bypassed_so_that_the_robot_still_crouches():
    driver = SimpleNamespace(listening=True, conflict="", undecided=False)
    with connected(driver=driver) as (server, robot, walker):
        driver.send = lambda positions: server.motion.setAngles("Body", positions, 1.0)
        run(robot, walker, 0.6)
        walker.wake()
        run(robot, walker, 4.0, (0.1, 0, 0))
        driver.send = lambda positions: None
        walker.rest()
        run(robot, walker, 5.5)
        assert not server.body.stiffnesses.any()
    assert not server.body.simulation.fell


def test_if_ending_naoqis_own_motion_moves_the_robot_the_wake_is_void():
    with closing(NaoqiServer(naoqi(), "tcp://127.0.0.1:0", life=False)) as server:
        with closing(connect(parameters := naoqi(port=port_of(server)))) as robot:
            run(robot, Walker(parameters), 0.0)
            server.memory.insertListData([(keys.POSITIONS[10], 1.0)])
            for stiffness in (1.0, 1.0, 0.0):
                robot.write(JointCommand(np.zeros(25), np.full(25, stiffness)))
                assert ("call wake again" in robot.problem) == bool(stiffness)
        server.step()
        assert not server.body.stiffnesses.any()


def test_a_v6_under_naoqi_is_refused_and_pointed_to_lola():
    with connected("v6") as (server, robot, walker):
        run(robot, walker, 0.2)
        assert not walker.wake().accepted
        run(robot, walker, 1.5)
        accepted, reason = walker.wake()
        assert not accepted
        assert "2 Hz" in reason
        assert "LoLA" in reason
        assert not server.body.stiffnesses.any()


def test_a_fall_manager_that_stays_on_forbids_waking_unless_allowed():
    with connected(consent=False) as (_, robot, walker):
        run(robot, walker, 0.6)
        assert "fall manager" in walker.wake().reason
        robot.parameters = robot.parameters.updated({"naoqi.allow_fall_manager": True})
        run(robot, walker, 0.1)
        assert walker.wake().accepted


def test_after_a_cut_cable_it_reconnects_crouches_and_does_not_walk_on():
    server = NaoqiServer(naoqi(), "tcp://127.0.0.1:0", life=False)
    with serving(server), closing(Cable(port_of(server))) as cable:
        with closing(connect(parameters := naoqi(port=cable.port))) as robot:
            walker = Walker(parameters)
            run(robot, walker, 0.6)
            walker.wake()
            run(robot, walker, 4.0, (0.1, 0, 0))
            cable.cut_for(2.5)
            deadline = time.monotonic() + 15
            while robot.read() is None and time.monotonic() < deadline:
                robot.write(walker.step(None, problem=robot.problem))
            run(robot, walker, 4.2, (0.1, 0, 0))
            assert walker.status.mode is Mode.LIMP
            assert "no sensor frames" in walker.status.reason
            assert not server.body.stiffnesses.any()
            assert walker.wake().accepted
        assert server.motion.getFallManagerEnabled()
    assert not server.body.simulation.fell


def test_a_password_selects_tls(monkeypatch):
    assert url_of(naoqi(ip="nao.local").naoqi) == "tcp://nao.local:9559"
    monkeypatch.setenv("NAO_PASSWORD", "secret")
    assert url_of(naoqi(ip="nao.local").naoqi) == "tcps://nao.local:9503"


@pytest.mark.skipif(not shutil.which("openssl"), reason="needs openssl to make a certificate")
def test_connects_over_tls_and_never_shows_the_password(tmp_path, monkeypatch, caplog, capfd):
    key, certificate = str(tmp_path / "key"), str(tmp_path / "certificate")
    request = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost"
    subprocess.run([*request.split(), "-keyout", key, "-out", certificate], check=True, capture_output=True)
    monkeypatch.setenv("NAO_PASSWORD", "open-sesame")
    caplog.set_level(logging.DEBUG)
    tls, server = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER), NaoqiServer(naoqi(), "tcp://127.0.0.1:0", life=False)
    tls.load_cert_chain(certificate, key)
    with serving(server), closing(Cable(port_of(server), tls)) as cable:
        parameters = naoqi(port=cable.port)
        with closing(connect(parameters)) as robot:
            assert np.ravel(run(robot, Walker(parameters), 0.2).acceleration)[2] > 9
    assert b"open-sesame" in cable.carried
    with closing(connect(parameters)) as robot:
        while "cannot connect" not in robot.problem:
            time.sleep(0.05)
        assert "NAO_PASSWORD" in robot.problem
    assert "open-sesame" not in repr((parameters, robot.problem, caplog.text, capfd.readouterr()))


def test_a_lying_robot_gets_up_at_the_cautious_pace():
    server = NaoqiServer(naoqi().updated({"sim.start": "front"}), "tcp://127.0.0.1:0", life=False)
    with serving(server), closing(connect(parameters := naoqi(port=port_of(server)))) as robot:
        run(robot, walker := Walker(parameters), 0.8)
        assert walker.get_up().accepted
        for _ in cycles(robot, walker, 20.0):
            if walker.status.mode is not Mode.GETTING_UP:
                break
        assert walker.status[:2] == (Mode.STANDING, "got up")
        assert server.body.simulation.stands
