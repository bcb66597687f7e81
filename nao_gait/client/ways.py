"""From what a user has said about a robot to a link with it. Each raises NaoError."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from nao_gait.client.links import LockStep, OwnProcess, Threaded
from nao_gait.client.local import LocalLink
from nao_gait.client.state import Link, NaoError
from nao_gait.errors import UserError
from nao_gait.parameters import Parameters, files
from nao_gait.ros.base.graph import why_no_ros

File = str | os.PathLike[str]
Settings = Mapping[str, object] | File | None  # values by name, or a parameter file
_UNHURRIED = 100.0  # times real time, which no computer reaches


@contextmanager
def _as_nao_errors() -> Iterator[None]:
    try:
        yield
    except UserError as error:
        raise NaoError(str(error)) from None


def _parameters(backend: str, defaults: Mapping[str, object], own: Settings, named: Mapping[str, object]) -> Parameters:
    from nao_gait.runtime.file_check import check_files

    layers: list[files.Layer] = [defaults, own if isinstance(own, Mapping) else Path(own) if own else {}]
    parameters = files.load_for(backend, None, layers, {name: value for name, value in named.items() if value})
    check_files(parameters)
    return parameters


@_as_nao_errors()
def simulated(world: str, seed: int, view: bool, own: Settings, policy: str) -> Link:
    from nao_gait.client.walker_desk import WalkerDesk

    named = {"sim.world": world * (world != "flat"), "sim.seed": seed, "sim.view": bool(view)}
    return LockStep(WalkerDesk(_parameters("sim", {"sim.speed": 1.0 if view else _UNHURRIED}, own, named), policy))


@_as_nao_errors()
def physical(named: Mapping[str, object], own: Settings, policy: str, namespace: str) -> Link:
    is_naoqi = named["naoqi.ip"] or named["naoqi.port"]
    if is_naoqi and (named["lola.ssh"] or named["lola.socket"]):
        raise UserError("give either ip, for NAOqi, or ssh and socket, for LoLA")
    return OwnProcess(_parameters("naoqi" if is_naoqi else "lola", {}, own, named), namespace, policy)


def running_robot(namespace: str | None, patience: float) -> Link:
    """One that a program on this computer drives, or else one whose nodes run."""
    if local := LocalLink.to(namespace or ""):
        return local
    if reason := why_no_ros():
        raise NaoError(f"no program drives a robot with Nao.on_robot(), and nodes need ROS 2, but {reason}")
    from nao_gait.client.ros_desk import RosDesk

    return Threaded(partial(RosDesk, namespace, patience))
