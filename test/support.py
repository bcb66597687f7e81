"""Made-up inputs for single stages, a woken robot, and a cable to cut."""

import select
import socket
import threading
import time
from pathlib import Path

import numpy as np
import pytest

from nao_gait import Parameters, SensorFrame
from nao_gait.model.links import WEIGHT
from nao_gait.model.poses import STAND
from nao_gait.parameters import files
from nao_gait.signals import BOTH_FEET, Estimate, Readings, Stride
from nao_gait.sim.trials import Rig

ROOT = Path(__file__).parent.parent
DT = 0.012
UP = (0.0, 0.0, 9.81)
EVEN_CELLS = (0.7 * WEIGHT / 8,) * 8


def parameters(**groups):
    """`parameters(gait={"lean": 0.1})`"""
    return Parameters().updated(
        {f"{g}.{name}": value for g, values in groups.items() for name, value in values.items()}
    )


def readings(**changes):
    return Readings(DT, (0.0, 0.0, 0.0), UP, EVEN_CELLS, STAND, STAND)._replace(**changes)


def estimate(**changes):
    at_rest = Estimate(DT, (0.0, 0.0), (0.0,) * 3, (WEIGHT / 2,) * 2, (0.0,) * 4, BOTH_FEET, (0.0,) * 4, (0.0,) * 3)
    return at_rest._replace(**changes)


def stride(**changes):
    standing = Stride(
        (0.01, 0.0, 0.31, 0.0, 0.0), (0.0, 0.05, 0.0, 0.0, 0.0, 0.0), (0.0, -0.05, *[0.0] * 4), (0.5, 0.5)
    )
    return standing._replace(**changes)


def frame(cycle, **changes):
    values = {
        "time": cycle * DT,
        "gyro": [0.0, 0.0, 0.0],
        "acceleration": list(UP),
        "foot_forces": np.reshape(EVEN_CELLS, (2, 4)).tolist(),
        "joint_positions": list(STAND),
    }
    return SensorFrame(**values | changes)


def naoqi_server(life=False, **values):
    """A virtual V5 on a free port, and the parameters that reach it. Without `life` it boots limp."""
    pytest.importorskip("qi", reason="libqi has wheels only for Python 3.10 to 3.12 on x86-64")
    from nao_gait.virtual.naoqi import NaoqiServer

    server = NaoqiServer(files.load("naoqi"), "tcp://127.0.0.1:0", life=life)
    return server, files.load_for("naoqi", None, [], {"naoqi.port": int(server.address.rpartition(":")[2]), **values})


class Cable:
    """A link to a port on loopback that can go dead, swallowing all data. With `tls`, clients must speak that."""

    def __init__(self, target, tls=None):
        self._tls, self.carried = tls, b""
        self._listener, self._target = socket.create_server(("127.0.0.1", 0)), target
        self.port, self._dead_until, self._open = self._listener.getsockname()[1], 0.0, True
        self._thread = threading.Thread(target=self._carry)
        self._thread.start()

    def cut_for(self, seconds):
        self._dead_until = time.monotonic() + seconds
        time.sleep(0.03)

    def _carry(self):
        peers = {}
        while self._open:
            for end in select.select([self._listener, *peers], [], [], 0.02)[0]:
                if end is self._listener:
                    near, far = end.accept()[0], socket.create_connection(("127.0.0.1", self._target))
                    near = self._tls.wrap_socket(near, server_side=True) if self._tls else near
                    for one, other in ((near, far), (far, near)):
                        one.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                        peers[one] = other
                elif end in peers and not self._forward(end, peers[end]):
                    peers.pop(other := peers.pop(end)).close()
                    other.close()
        for end in peers:
            end.close()

    def _forward(self, source, sink):
        try:
            data = source.recv(1 << 16)
            self.carried += data[: 4096 - len(self.carried)]
            if time.monotonic() > self._dead_until:
                sink.sendall(data)
        except OSError:
            return False
        return bool(data)

    def close(self):
        self._open = False
        self._thread.join()
        self._listener.close()


def example(name, folder):
    """The program of this name in docs/extending.md, as a file in that folder."""
    page = (ROOT / "docs/extending.md").read_text(encoding="utf-8")
    (path := folder / name).write_text(page.partition(f"```python\n# {name}\n")[2].partition("```")[0])
    return path


def awake_rig(seed, build=None, obstacles=()):
    return Rig.awake(files.load(overrides={"sim.seed": seed}), build, obstacles)
