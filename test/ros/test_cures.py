"""What the nodes ignore or refuse, they explain."""

import pytest

from nao_gait import Mode, Parameters, Velocity
from nao_gait.behaviour.supervisor import Supervisor
from nao_gait.ros.base.graph import why_no_ros
from nao_gait.sim.faults import Fault

pytestmark = pytest.mark.ros
if not why_no_ros():
    from geometry_msgs.msg import Twist, TwistStamped, Vector3
    from rcl_interfaces.msg import Log
    from rcl_interfaces.srv import GetParameters, SetParameters
    from rclpy.node import Node
    from rclpy.parameter import Parameter, parameter_value_to_python
    from rclpy.qos import qos_profile_sensor_data

    from nao_gait.runtime.process import NodeProcess
    from nao_gait.runtime.remote_warnings import RemoteWarnings

    from graph import graph


def test_an_ignored_cmd_vel_is_logged_with_its_cure_but_not_for_each_message(namespace):
    with graph(namespace) as g, NodeProcess([], Parameters()) as elsewhere:
        log, publisher = g.listen(Log, "/rosout"), g.client.node.create_publisher(Twist, "cmd_vel", 1)

        def lines(text):
            return [line for line in log if namespace in line.name and text in line.msg]

        def until_logged(text, twist=None):
            def logged():
                if twist:
                    publisher.publish(twist)
                g.run(0.024)
                return lines(text)

            g.client.wait_until(logged, text)

        until_logged(f"The nodes are up. To stand the robot up, run `nao-gait wake --namespace {namespace}`")
        g.run(0.5, Velocity(0.1))
        until_logged("cmd_vel is ignored, as the robot is limp (not woken yet); run `nao-gait wake")
        assert len(lines("the robot is limp")) < 5  # of 11 messages
        g.wake()
        g.run(0.5, Velocity(0.1))
        assert g.client.mode is Mode.WALKING
        assert not lines("was stopped")
        assert g.client.call("stop").accepted
        g.client.wait_until(
            lambda: g.run(0.012, Velocity(0.1)) or lines("was stopped (asked to stop); send zero"), "it"
        )
        until_logged("only linear.z, angular.x or angular.y; use linear.x", Twist(angular=Vector3(x=1.0)))

        g.client.node.create_publisher(Twist, "cmd_vel", qos_profile_sensor_data)
        stranger = elsewhere.add(Node("nav", namespace=namespace, context=elsewhere.context))
        stranger.create_publisher(TwistStamped, "cmd_vel", 1)
        until_logged("best-effort QoS; make that publisher reliable")
        until_logged("publish geometry_msgs/msg/Twist, or start the nodes with supervisor.stamped_cmd_vel set to true")


def test_the_steering_commands_get_each_warning_of_the_guard_and_the_supervisor_once(namespace, monkeypatch):
    monkeypatch.setattr(Supervisor, "warnings", ("slowed by heat; let it cool",))
    with graph(namespace) as g:
        own, others = (RemoteWarnings(g.client.node, f"/{name}") for name in (namespace, f"{namespace}_other"))
        g.wake()
        read, fault = g.robot.read, Fault("cell", "stuck", [2], 20.0, 0.0)
        g.robot.read = lambda: fault.spoil(read())
        g.client.wait_until(lambda: g.run(0.012) or (not own.missing and "left_rear_left" in str(own.lines)), "it")
    assert str(own.lines).count("left_rear_left") == 1
    assert "slowed by heat; let it cool" in own.lines
    assert not others.lines


def test_a_parameter_is_taken_as_ros2_param_set_sends_it_or_the_cure_is_named(namespace):
    with graph(namespace) as g:

        def answer(node, name, value):
            asked = [Parameter(name, value=value).to_parameter_msg()]
            return g.client.ask(SetParameters, f"{node}/set_parameters", parameters=asked).results[0]

        for node, name, value, meant in [
            ("gait_generator", "limits.turn", 1, 1.0),
            ("gait_generator", "gait.lean", "1e-2", 0.01),
            ("posture_controller", "posture.strategy", False, "off"),
        ]:
            assert answer(node, name, value).successful
            kept = parameter_value_to_python(
                g.client.ask(GetParameters, f"{node}/get_parameters", names=[name]).values[0]
            )
            assert (kept, type(kept)) == (meant, type(meant))
            assert next(s for s in g.process.stages if s.get_name() == node).stage.parameters.values()[name] == meant

        owner = f"/{namespace}/gait_generator"
        for node, name, value, cure in [
            ("leg_ik", "limits.turn", 1.0, f"use ros2 param set {owner} limits.turn VALUE"),
            ("leg_ik", "limits.trun", 1.0, f"the nearest is 'limits.turn', on the node {owner}"),
            ("gait_generator", "limits.turn", 9, "use 0.05 to 3 rad/s"),
            ("posture_controller", "posture.strategy", True, "ankle"),
            ("gait_generator", "supervisor.stamped_cmd_vel", True, "give it when you start them"),
        ]:
            result = answer(node, name, value)
            assert not result.successful
            assert cure in result.reason
