"""The real nodes on a simulated robot, a cycle at a time."""

from contextlib import contextmanager

from rcl_interfaces.srv import SetParameters
from rclpy.action import ActionClient
from rclpy.parameter import Parameter

from nao_gait.parameters import files
from nao_gait.robots.simulated import SimulatedRobot
from nao_gait.ros.base.graph import NODES, WALKER
from nao_gait.runtime.node_client import NodeClient
from nao_gait.runtime.suite import running_suite
from nao_gait.signals import STILL


class RecordingRobot(SimulatedRobot):
    def __init__(self, parameters):
        super().__init__(parameters)
        self.frames, self.commands = [], []

    def read(self):
        self.frames.append(super().read())
        return self.frames[-1]

    def write(self, command):
        self.commands.append(command)
        super().write(command)


class Graph:
    def __init__(self, robot, process, children):
        self.robot, self.process, self.children, self.client = robot, process, children, NodeClient(process)

    def run(self, seconds, request=STILL):
        for _ in range(round(seconds / 0.012)):
            self.client.cycle(request)

    def wake(self):
        self.run(0.024)
        assert self.client.wake().accepted
        self.run(3.0)

    def listen(self, kind, topic):
        heard = []
        subscription = self.client.node.create_subscription(kind, topic, heard.append, 1000)
        self.client.wait_until(lambda: self.client.node.count_publishers(subscription.topic_name), topic)
        return heard

    def set(self, name, value):
        node = next(node for node, groups in NODES.items() if name.partition(".")[0] in groups)
        node = self.process.robot.get_name() if self.process.robot.get_name() == WALKER else node
        parameters = [Parameter(name, value=value).to_parameter_msg()]
        return self.client.ask(SetParameters, f"{node}/set_parameters", parameters=parameters).results[0]


@contextmanager
def graph(namespace, layout="one", **overrides):
    robot = RecordingRobot(files.load(overrides={"sim.speed": 100.0, "sim.lock_step_timeout": 60.0, **overrides}))
    with running_suite(robot.parameters, layout, namespace, robot) as (process, children):
        yield Graph(robot, process, children)


class ActionUser:
    def __init__(self, g, kind, name):
        self.g, self.kind, self.client, self.feedback = g, kind, ActionClient(g.client.node, kind, name), []
        g.client.wait_until(self.client.server_is_ready, name)

    def wait(self, future):
        self.g.client.wait_until(lambda: self.g.run(0.012) or future.done(), "the action")
        return future.result()

    def send(self, **goal):
        return self.wait(
            self.client.send_goal_async(self.kind.Goal(**goal), lambda m: self.feedback.append(m.feedback))
        )

    def end_of(self, handle):
        answer = self.wait(handle.get_result_async())
        return answer.status, answer.result
