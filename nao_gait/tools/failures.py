"""What the robot does when a node is killed, or the link is cut, in mid-walk."""

from __future__ import annotations

import os
import tempfile
from contextlib import closing
from typing import NamedTuple

from nao_gait.nodes.graph import NODES
from nao_gait.parameters import Parameters
from nao_gait.signals import Velocity
from nao_gait.tools.rehearsal import Rehearsal
from nao_gait.virtual.body import serving
from nao_gait.virtual.lola import LolaServer

LINK = "link"
VICTIMS = (*NODES, LINK)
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
        with serving(server), closing(Rehearsal(parameters.updated(values), namespace, quiet=True)) as rehearsal:
            for name in NODES:
                rehearsal.start(name)
            rehearsal.wake()
            rehearsal.drive(2.0 + 0.047 * seed, _WALK)  # so that the seeds fail at different moments of the stride
            was_walking = rehearsal.pilot.status.applied.linear.x > 0.9 * _WALK.x

            if victim == LINK:
                server.reachable = False
            else:
                rehearsal.kill(victim)
            rehearsal.drive(_OUTAGE, _WALK)
            start = body.simulation.pose[0]
            if victim == LINK:
                server.reachable = True
            else:
                rehearsal.start(victim)
            rehearsal.drive(4.0 if victim == LINK else 3.0, _WALK)
            moved = abs(body.simulation.pose[0] - start)
            outcome = Outcome(was_walking, not body.simulation.fell, not body.stiffnesses.any(), moved > 0.1)
    return outcome._replace(walked_on=outcome.walked_on and outcome.upright)
