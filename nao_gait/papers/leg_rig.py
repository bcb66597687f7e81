"""One leg in MuJoCo, hung from a fixed hip and driven by torque. As in the thesis, it is only its links."""

from __future__ import annotations

from xml.etree.ElementTree import Element

import numpy as np

from nao_gait.model.xml import child, document
from nao_gait.numerics import GRAVITY
from nao_gait.papers.dynamics.model import LegModel
from nao_gait.signals import Array
from nao_gait.sim.engine import mujoco

_PAD = 0.003  # m


class LegRig:
    def __init__(self, leg: LegModel, start: Array, dt: float = 0.001, floor: float | None = None) -> None:
        """`floor` is the height of one, below the hip."""
        root = Element("mujoco")
        child(root, "compiler", balanceinertia="true")
        child(root, "option", timestep=dt, gravity=(0.0, 0.0, -GRAVITY), integrator="RK4")
        body = world = child(root, "worldbody")
        if floor is not None:
            child(world, "geom", type="plane", size=(0, 0, 1), pos=(0.0, 0.0, floor), solref=(0.01, 1.0))
        for segment in leg.segments:
            body = child(body, "body", pos=segment.origin)
            child(body, "joint", axis=segment.axis)
            child(body, "inertial", pos=segment.centre, mass=segment.mass, fullinertia=segment.inertia)
        child(body, "site", pos=leg.sole)
        child(body, "geom", size=_PAD, pos=(*leg.sole[:2], leg.sole[2] + _PAD), solref=(0.01, 1.0))
        self.model = mujoco.MjModel.from_xml_string(document(root))
        self.model.geom_condim[:] = 1  # no friction, so that the only force is the one that is measured
        self.data = mujoco.MjData(self.model)
        self.data.qpos[:] = start
        mujoco.mj_forward(self.model, self.data)

    @property
    def state(self) -> tuple[Array, Array]:
        return self.data.qpos.copy(), self.data.qvel.copy()

    @property
    def floor_force(self) -> float:
        return float(self.data.efc_force.sum())

    def step(self, torque: Array) -> None:
        self.data.qfrc_applied[:] = np.asarray(torque)
        mujoco.mj_step(self.model, self.data)
