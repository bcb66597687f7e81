"""What the robot does when a node is killed, or the link is cut, in mid-walk."""

from __future__ import annotations

import os
import tempfile
from contextlib import closing
from typing import NamedTuple

from nao_gait.benchmarks.harness import NodeHarness
from nao_gait.parameters import Parameters
from nao_gait.ros.base.graph import DIRECT, NODES, processes
from nao_gait.signals import Velocity
from nao_gait.virtual.body import serving
from nao_gait.virtual.lola import LolaServer

LINK = "link"
STAGES = "stages"  # their one process in the direct layout
VICTIMS = (*NODES, STAGES, LINK)
_WALK = Velocity(x=0.2)
_OUTAGE = 2.0  # s


class Outcome(NamedTuple):
    was_walking: bool
    upright: bool
    released: bool  # the motors are off at the end
    walked_on: bool  # after the node or link came back, with cmd_vel still arriving


def failure_trial(parameters: Parameters, victim: str, seed: int) -> Outcome:
    """In real time over LoLA. After two seconds the victim is back."""
    with tempfile.TemporaryDirectory() as folder:
        values = {"robot.backend": "lola", "lola.socket": f"{folder}/lola", "lola.variant": "robot", "sim.seed": seed}
        server = LolaServer(parameters.updated(values))
        namespace, body = f"nao_failure_{os.getpid()}_{victim}_{seed}", server.body
        with serving(server), closing(NodeHarness(parameters.updated(values), namespace, quiet=True)) as harness:
            direct = victim == STAGES
            layout = processes(DIRECT if direct else "separate", parameters)
            victims = layout[-1] if direct else [victim]
            for names in layout:
                harness.start(*names, direct=direct)
            harness.wake()
            harness.drive(2.0 + 0.047 * seed % 1.0, _WALK)  # so that the seeds fail at different moments of the stride
            was_walking = harness.client.status.applied.linear.x > 0.9 * _WALK.x

            if victim == LINK:
                server.reachable = False
            else:
                harness.kill(victims[0])
            harness.drive(_OUTAGE, _WALK)
            start = body.simulation.pose[0]
            if victim == LINK:
                server.reachable = True
            else:
                harness.start(*victims, direct=direct)
            harness.drive(4.0 if victim == LINK else 3.0, _WALK)
            moved = abs(body.simulation.pose[0] - start)
            outcome = Outcome(was_walking, not body.simulation.fell, not body.stiffnesses.any(), moved > 0.1)
    return outcome._replace(walked_on=outcome.walked_on and outcome.upright)
