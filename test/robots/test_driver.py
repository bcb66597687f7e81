"""The way through naoqi_driver: its delay, and what is done about it."""

import json
import logging
import os
import signal
import subprocess
import sys
import threading
from contextlib import closing, contextmanager

import numpy as np
import pytest

from nao_gait import Mode, Velocity, Walker
from nao_gait.errors import UserError
from nao_gait.model.joints import JOINT_NAMES
from nao_gait.model.poses import STAND
from nao_gait.parameters import files
from nao_gait.resources import module_command
from nao_gait.robots import connect
from nao_gait.robots.control_loop import cycles
from nao_gait.robots.naoqi import boot_config, keys
from nao_gait.robots.naoqi.driver_route import DriverRoute
from nao_gait.robots.naoqi.echo import Echo
from nao_gait.robots.naoqi.keys import ELBOWS
from nao_gait.tools.cli import main
from nao_gait.virtual.body import serving

from support import naoqi_server


@pytest.mark.parametrize("lag", [0, 1, 3, 12])
@pytest.mark.parametrize("moving", [False, True])
def test_an_echo_gives_the_lag_through_smoothing_and_single_precision(lag, moving):
    echo, sent, shown, lags = Echo(), [], -1.57, []
    for cycle in range(400):
        sent.append(echo.mark(-1.57 + moving * 0.5 * np.sin(cycle / 60)))
        shown += 0.5 * (float(np.float32(sent[max(cycle - lag, 0)])) - shown)  # which adds one cycle
        echo.hear(shown)
        lags.append(echo.lag)
    assert np.median(lags[40:]) == pytest.approx(lag + 1, abs=0.1)
    assert max(lags[40:]) < lag + 4


class Line:
    """A driver and an ALMotion in step with the route, so that delays are exact."""

    conflict, undecided, listening = "", False, True

    def __init__(self, cycles_late):
        self.cycles_late, self.queue, self.targets = cycles_late, [], dict(zip(JOINT_NAMES, STAND))
        self.route, self.cycle, self.whole_poses = DriverRoute(self), 0, 0
        self.route.parameters = files.load("naoqi")

    def send(self, positions):
        self.whole_poses += 1
        self.send_joints(dict(zip(JOINT_NAMES, positions)))

    def send_joints(self, targets):
        self.queue = [*self.queue[-9:], (self.cycle, targets)]

    def run(self, count, stiff, shows=True):
        for _ in range(count):
            elbows = [self.targets[JOINT_NAMES[elbow]] if shows else 0.0 for elbow in ELBOWS]
            self.direct = self.route.send(list(STAND), elbows) if stiff else self.route.listen(STAND, elbows)
            self.targets |= self.direct
            while self.queue and self.queue[0][0] <= self.cycle - self.cycles_late:
                self.targets |= self.queue.pop(0)[1]
            self.cycle += 1
        return self.route


@pytest.mark.parametrize(("cycles_late", "quick"), [(0, True), (1, True), (2, False), (5, False), (999, False)])
def test_a_driver_is_judged_on_elbows_that_another_program_holds(cycles_late, quick):
    line = Line(cycles_late)
    route = line.run(40, stiff=False)
    assert (route.quick, bool(route.objection), route.measuring) == (quick, not quick, False)
    assert cycles_late > 9 or route.delay == pytest.approx(0.02 * cycles_late, abs=0.002)
    assert not line.whole_poses
    line.run(3, stiff=True)
    assert len(line.direct) == (0 if quick else 25)


@pytest.mark.parametrize("moment", range(0, 100, 11))
def test_a_driver_that_stalls_is_left_within_four_cycles_and_its_queue_is_emptied_of_poses(moment):
    line = Line(0)
    assert line.run(40 + moment, stiff=True).quick
    line.cycles_late = 999
    assert not line.run(5, stiff=True).quick
    assert all(len(targets) == 1 for _, targets in line.queue)
    line.cycles_late = 0
    assert not line.run(300, stiff=True).quick
    assert line.run(40, stiff=False).quick


@pytest.mark.parametrize("moment", range(0, 100, 11))
def test_a_single_hiccup_of_the_driver_is_borne_but_a_lasting_delay_is_not(moment):
    line = Line(0)
    line.run(40 + moment, stiff=True)
    for cycles_late, count, quick in ((2, 2, True), (0, 20, True), (2, 15, False)):
        line.cycles_late = cycles_late
        assert line.run(count, stiff=True).quick == quick


def test_as_limp_targets_do_not_show_the_verdict_comes_while_waking_holds_still():
    line = Line(5)
    route = line.run(40, stiff=False, shows=False)
    assert not any((route.measuring, route.quick, route.objection))
    assert line.run(17, stiff=True).objection
    assert not line.whole_poses


def test_the_overlay_has_a_quick_configuration_and_the_drivers_other_files(tmp_path):
    installed, converters = tmp_path / "installed", {"joint_states": {"enabled": True, "frequency": 50}, "sonar": {}}
    (installed / "share/urdf").mkdir(parents=True)
    (installed / "share/urdf/nao.urdf").write_text("<robot/>")
    (installed / boot_config.FILE).write_text(stock := json.dumps({"converters": converters}))
    boot_config.write_overlay(prefix := tmp_path / "overlay", installed, joint_states=False)
    own = json.loads((prefix / "share/naoqi_driver" / boot_config.FILE).read_text())["converters"]
    assert (own["joint_states"], own["imu_torso"]["frequency"]) == ({"enabled": False, "frequency": 50}, 200)
    assert "sonar" in own
    assert [own[name] for name in ("audio", "bumper", "touch_hand", "touch_head")] == [{"enabled": False}] * 4
    assert (prefix / "share/naoqi_driver/share/urdf/nao.urdf").read_text() == "<robot/>"
    assert (prefix / "share/ament_index/resource_index/packages/naoqi_driver").exists()
    assert (installed / boot_config.FILE).read_text() == stock
    (installed / boot_config.FILE).write_text("[1,")
    with pytest.raises(UserError, match="cannot read"):
        boot_config.write_overlay(tmp_path / "other", installed, joint_states=False)


def test_the_driver_outlasts_a_ctrl_c_and_only_an_end_that_was_not_asked_for_is_a_failure():
    keeper = [*module_command("nao_gait.runtime.driver_keeper"), sys.executable, "-uc"]
    assert subprocess.run([*keeper, "raise SystemExit(3)"], check=False).returncode == 3
    echo = "import signal, sys; signal.signal(2, lambda *_: sys.exit(print('interrupted') or 1)); print('up');"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([*keeper, echo + "print(input()); input()"], start_new_session=True, **pipes) as process:
        assert process.stdout.readline() == "up\n"
        os.killpg(process.pid, signal.SIGINT)
        print("still here", file=process.stdin, flush=True)
        assert process.stdout.readline() == "still here\n"
        process.terminate()
        assert (process.stdout.read(), process.wait()) == ("interrupted\n", 0)


@contextmanager
def behind_a_driver(namespace, call_time, stock=True, **values):
    """The stand-in with its real loop, over real topics."""
    from rclpy.node import Node

    from nao_gait.ros.api.driver_topics import DriverTopics
    from nao_gait.runtime.process import NodeProcess
    from nao_gait.runtime.suite import namespace_arguments
    from nao_gait.runtime.virtual_driver import STOCK_CONFIG, VirtualDriver

    server, parameters = naoqi_server(**values)
    with serving(server), NodeProcess([], parameters, namespace_arguments(namespace)) as process:
        config, ended = STOCK_CONFIG if stock else None, threading.Event()
        driver = process.add(VirtualDriver(server, call_time=call_time, config=config, context=process.context))
        topics = DriverTopics(process.add(Node("robot", context=process.context)), read_sensors=False)
        receiver = threading.Thread(target=lambda: [process.spin(0.05) for _ in iter(ended.is_set, True)])
        receiver.start()
        try:
            with closing(connect(parameters, topics)) as robot:
                yield server, driver, robot, Walker(parameters)
        finally:
            ended.set()
            receiver.join()


def run(robot, walker, seconds, speed=0.0):
    list(cycles(robot, walker, seconds, Velocity(speed)))


@pytest.mark.ros
@pytest.mark.realtime
def test_auto_walks_past_a_driver_whose_calls_take_a_millisecond(namespace, caplog):
    with behind_a_driver(namespace, 0.001) as (server, _, robot, walker):
        run(robot, walker, 2.0)
        assert walker.wake().accepted
        run(robot, walker, 7.0, 0.15)
        assert robot.route.delay > 0.03
        assert robot.link_figures["joint targets go to"].startswith("ALMotion: naoqi_driver delays")
    assert server.body.simulation.pose[0] > 0.5
    assert not server.body.simulation.fell
    assert "boot_config.json" in caplog.text


@pytest.mark.ros
@pytest.mark.realtime
@pytest.mark.parametrize("commands", ["auto", "driver"])
def test_a_driver_that_turns_slow_in_mid_walk_is_left(namespace, commands):
    with behind_a_driver(namespace, 0.00002, **{"naoqi.commands": commands}) as (server, driver, robot, walker):
        run(robot, walker, 1.5)
        assert walker.wake().accepted
        run(robot, walker, 4.0, 0.15)
        assert robot.link_figures["joint targets go to"] == "naoqi_driver"
        driver.call_time, start = 0.002, server.body.simulation.pose[0]
        run(robot, walker, 5.0, 0.15)
        if commands == "auto":
            assert server.body.simulation.pose[0] - start > 0.6
        else:
            assert walker.status.mode is Mode.LIMP
            assert "delays the joint targets by" in walker.status.reason
            run(robot, walker, 1.0)
            assert walker.wake().accepted  # only stiff joints show whether it is still slow
            run(robot, walker, 0.6)
            assert walker.status.mode is Mode.RESTING
            assert "boot_config.json" in walker.status.reason
            assert not server.body.simulation.stands
    assert not server.body.simulation.fell


@pytest.mark.ros
@pytest.mark.realtime
def test_the_launch_files_configuration_makes_the_driver_quick_at_the_same_call_time(namespace):
    with behind_a_driver(namespace, 0.001, stock=False, **{"naoqi.commands": "driver"}) as (_, _, robot, walker):
        run(robot, walker, 1.5)
        assert walker.wake().accepted
        run(robot, walker, 1.0)
        assert robot.route.quick


@pytest.mark.ros
def test_the_stand_in_aborts_as_the_driver_does_unless_its_touch_converters_are_off():
    from nao_gait.runtime.virtual_driver import VirtualDriver

    server, _ = naoqi_server()
    with closing(server), pytest.raises(UserError, match="bumper converter: Invalid signature"):
        VirtualDriver(server, config={"converters": {}})


def test_a_limp_joints_target_is_its_sensors_reading():
    server, _ = naoqi_server()
    with closing(server):
        server.motion.setAngles("Body", STAND, 1.0)
        for _ in range(6):
            server.step()
        assert server.memory.getListData(keys.POSITION_ACTUATORS) == server.memory.getListData(keys.POSITIONS)


@pytest.mark.ros
@pytest.mark.realtime
@pytest.mark.parametrize(("kind", "level"), [("slow", "warn"), ("remapped", "ok  ")])
def test_the_doctor_reports_the_drivers_delay(namespace, port, capsys, kind, level):
    pytest.importorskip("qi")
    place = ["--port", str(port), "--namespace", namespace]
    command = [sys.executable, "-m", "nao_gait", "serve", "naoqi", "--no-life", "--driver", kind, *place]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as server:
        try:
            server.stdout.readline()
            assert main(["doctor", *place]) == 0
        finally:
            server.terminate()
            server.communicate()
    assert server.returncode == 0
    assert f"{level} naoqi_driver: delays the joint targets by" in capsys.readouterr().out


@pytest.mark.realtime
def test_the_dcm_is_not_used_against_a_stiff_almotion(caplog):
    caplog.set_level(logging.WARNING)
    server, parameters = naoqi_server(**{"naoqi.commands": "dcm"})
    server.motion.setStiffnesses("Body", 1.0)
    with serving(server), closing(connect(parameters)) as robot:
        run(robot, walker := Walker(parameters), 0.8)
        assert walker.wake().accepted
        run(robot, walker, 6.0, 0.15)
        assert "would fight" in caplog.text
        walker.rest()
        run(robot, walker, 4.8)
        assert not any(server.motion.getStiffnesses("Body"))
        assert robot.link_figures["joint targets go to"] == "DCM"
    assert server.body.simulation.pose[0] > 0.35
    assert not server.body.simulation.fell


def test_the_virtual_almotion_fights_the_dcm_only_while_it_is_stiff():
    ends = []
    for stiffness in (0.0, 1.0):
        server, _ = naoqi_server()
        with closing(server):
            server.motion.setStiffnesses("Body", stiffness)
            server.step()
            server.body.stiffnesses[:] = 1.0  # as the DCM sets them, unseen by ALMotion
            server._dcm.createAlias(["head", keys.POSITION_ACTUATORS[:1]])
            server._dcm.setAlias(["head", "ClearAll", "time-separate", 0, [server._dcm.getTime(40)], [[0.3]]])
            for _ in range(8):
                server.step()
            ends.append(server.body.positions[0])
    assert ends == pytest.approx([0.3, 0.0], abs=0.01)
