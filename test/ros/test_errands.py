"""Long calls on a robot that does not wait: done beside the cycle, and obeyed in their order."""

import threading
from contextlib import closing

import pytest

from nao_gait import Mode, Parameters, Velocity
from nao_gait.errors import UserError
from nao_gait.model.joints import INDEX
from nao_gait.parameters import files
from nao_gait.ros.base.graph import DIRECT, processes, why_no_ros
from nao_gait.virtual.body import serving
from nao_gait.virtual.lola import LolaServer

pytestmark = pytest.mark.ros
if not why_no_ros():
    from control_msgs.action import FollowJointTrajectory
    from nao_gait.action import WalkFootsteps
    from nao_gait.msg import Footstep
    from rcl_interfaces.srv import SetParameters
    from rclpy.action import ActionClient
    from rclpy.node import Node
    from rclpy.parameter import Parameter

    from nao_gait.benchmarks.harness import NodeHarness
    from nao_gait.benchmarks.heavy_calls import HeavyCalls, longest_trajectory
    from nao_gait.ros.base.errands import Errands
    from nao_gait.runtime.process import NodeProcess

WALK = Velocity(0.15)


@pytest.fixture
def errands(namespace):
    with NodeProcess([], Parameters()) as process:
        node = process.add(Node(namespace, context=process.context))
        with closing(errands := Errands(node, in_real_time=True)):
            yield errands


def test_a_short_call_does_not_overtake_a_long_one_and_neither_holds_the_caller_up(errands):
    may_end, done = threading.Event(), []

    def note(result):
        done.append((result(), threading.current_thread() is threading.main_thread()))

    errands.run(lambda: may_end.wait(30.0) and "long", note)
    errands.run(lambda: "short", note, is_short=True)
    errands.hand_over()
    assert not done
    may_end.set()
    while len(done) < 2:
        errands.hand_over()
    errands.run(lambda: "at once", note, is_short=True)
    assert done == [("long", True), ("short", True), ("at once", True)]


def test_a_flood_of_calls_is_refused(errands):
    may_end = threading.Event()
    for _ in range(50):
        errands.run(may_end.wait, bool)
    may_end.set()
    with pytest.raises(UserError, match="more slowly"):
        errands.run(bool, lambda result: result())


@pytest.mark.realtime
def test_the_longest_calls_all_take_effect_in_mid_walk(namespace, socket_path):
    parameters = files.load_for("lola", None, [], {"lola.socket": socket_path})
    with serving(server := LolaServer(parameters)), closing(NodeHarness(parameters, namespace)) as user:
        for names in processes(DIRECT, parameters):
            user.start(*names, direct=True)
        calls, head = HeavyCalls(user, "gait_generator"), INDEX["HeadYaw"]

        def outcome(kind, name, request, **goal):
            client = ActionClient(user.client.node, kind, name)
            assert user.drive(20.0, request, client.server_is_ready)
            sent = client.send_goal_async(kind.Goal(**goal))
            assert user.drive(20.0, request, sent.done)
            result = sent.result().get_result_async()
            assert user.drive(20.0, request, result.done)
            return result.result().result

        trajectory = longest_trajectory()
        trajectory.points[-1].positions[0] = 9.0
        user.wake()
        calls.make(WALK)
        assert user.drive(10.0, WALK, lambda: server.body.positions[head] > 0.3)
        refusal = outcome(FollowJointTrajectory, "upper_body/follow_joint_trajectory", WALK, trajectory=trajectory)
        assert "HeadYaw in point 1999 is 9.0" in refusal.error_string
        steps = [
            Footstep(side=("left", "right")[index % 2], x=1e-5 * index, y=(0.1, -0.1)[index % 2])
            for index in range(201)
        ]
        assert outcome(WalkFootsteps, "walk_footsteps", WALK, footsteps=steps).refused_index == 200
        change = [Parameter("limits.forward", value=0.1).to_parameter_msg()]
        assert user.client.ask(SetParameters, "gait_generator/set_parameters", parameters=change).results[0].successful
        assert user.drive(10.0, WALK, lambda: user.client.status.applied.linear.x == pytest.approx(0.1))
        assert user.client.mode is Mode.WALKING
