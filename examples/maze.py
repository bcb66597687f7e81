"""Through a maze by sonar: in each cell, it takes the rightmost way that is open, and so follows the right wall."""

import math
from statistics import median

from nao_gait import Nao

CELL = 1.1  # m from one cell's middle to the next


def is_open(nao: Nao) -> bool:
    """Some echoes are false and some are missing, so it listens several times."""
    echoes = []
    for _ in range(5):
        nao.sleep(0.1)
        echoes.append(max(nao.sonar))  # a wall ahead echoes in both sonars, and one beside the way in only one
    return median(echoes) > 0.65


with Nao.simulated(world="maze", parameters={"sim.build": "nominal"}) as nao:  # add view=True to watch
    nao.wake()
    x = y = heading = 0.0
    while y > -CELL / 2:  # the way out lies to the right of the start
        heading -= math.pi / 2
        while nao.walk_to(x, y, heading, frame="odom") and not is_open(nao):
            heading += math.pi / 2
        x, y = x + CELL * math.cos(heading), y + CELL * math.sin(heading)
        if not (walk := nao.walk_to(x, y, heading, frame="odom")):
            raise SystemExit(f"lost in the maze: {walk.reason}")
    print("out of the maze at", nao.true_pose)
