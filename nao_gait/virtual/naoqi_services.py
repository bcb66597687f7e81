"""The parts of NAOqi's services that the walk uses. libqi calls them from its own threads."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from nao_gait.model.joints import INDEX, JOINT_COUNT, MAX_SPEED
from nao_gait.robots.naoqi import keys

MOTION_CYCLE = 0.02  # s


def _indices(names: str | Sequence[str]) -> list[int]:
    return (
        list(range(JOINT_COUNT))
        if names == "Body"
        else [INDEX[n] for n in ([names] if isinstance(names, str) else names)]
    )


class ALMemory:
    def __init__(self) -> None:
        self._values: dict[str, object] = {}

    def getData(self, key: str) -> object:
        return self._values[key]

    def getListData(self, names: list[str]) -> list[object]:
        return list(map(self._values.get, names))

    def insertListData(self, pairs: list[tuple[str, object]]) -> None:
        self._values = self._values | dict(pairs)


class ALSystem:
    def __init__(self, version: str) -> None:
        self._version = version

    def systemVersion(self) -> str:
        return self._version


class ALAutonomousLife:
    def __init__(self) -> None:
        self._state = "solitary"

    def getState(self) -> str:
        return self._state

    def setState(self, state: str) -> None:
        self._state = state


class ALMotion:
    """Takes new targets every 20 ms and glides to them. The reflexes are only flags, and it has no walk."""

    def __init__(self, consent: bool) -> None:
        self._consent = consent
        self._flags: dict[str, bool] = {}
        self._wanted, self._speed = np.full(JOINT_COUNT, math.nan), 1.0
        self._stiffnesses = np.full(JOINT_COUNT, math.nan)
        self._glide = np.zeros(JOINT_COUNT)

    def setAngles(self, names: str | list[str], angles: float | list[float], speed: float) -> None:
        self._wanted[_indices(names)], self._speed = angles, speed

    def setStiffnesses(self, names: str | list[str], stiffnesses: float | list[float]) -> None:
        self._stiffnesses[_indices(names)] = stiffnesses

    def stopMove(self) -> None:
        self._flags["moving"] = False

    def move(self, x: float, y: float, yaw: float) -> None:
        self._flags["moving"] = bool(x or y or yaw)

    def moveIsActive(self) -> bool:
        return self._flags.get("moving", False)

    def getFallManagerEnabled(self) -> bool:
        return self._flags.get("fall manager", True)

    def setFallManagerEnabled(self, enabled: bool) -> None:
        if not (enabled or self._consent):
            raise RuntimeError("the owner has not allowed the safety reflexes to be turned off")
        self._flags["fall manager"] = enabled

    def getSmartStiffnessEnabled(self) -> bool:
        return self._flags.get("smart stiffness", True)

    def setSmartStiffnessEnabled(self, enabled: bool) -> None:
        self._flags["smart stiffness"] = enabled

    def getCollisionProtectionEnabled(self, chain: str) -> bool:
        return self._flags.get(f"collision {chain}", True)

    def setCollisionProtectionEnabled(self, chain: str, enabled: bool) -> bool:
        self._flags[f"collision {chain}"] = enabled
        return True

    def getBreathEnabled(self, chain: str) -> bool:
        return self._flags.get(f"breath {chain}", False)

    def setBreathEnabled(self, chain: str, enabled: bool) -> None:
        self._flags[f"breath {chain}"] = enabled

    def _drive(self, positions: Any, stiffnesses: Any, dt: float, starts_cycle: bool) -> None:
        if starts_cycle:
            reach = self._speed * np.array(MAX_SPEED)
            self._glide = np.nan_to_num((self._wanted - positions) / MOTION_CYCLE).clip(-reach, reach)
            changed, self._stiffnesses = self._stiffnesses, np.full(JOINT_COUNT, math.nan)
            np.copyto(stiffnesses, changed, where=np.isfinite(changed))
        positions += self._glide * dt


class DCM:
    """Moves each actuator in a straight line to its timed command."""

    def __init__(self, start_ms: int) -> None:
        self._now = start_ms
        self._aliases: dict[str, list[str]] = {}
        self._commands: dict[str, tuple[int, float]] = {}

    def getTime(self, offset: int) -> int:
        return (self._now + offset + 2**31) % 2**32 - 2**31

    def createAlias(self, alias: list[Any]) -> list[Any]:
        name, actuators = alias
        self._aliases[name] = [
            key if key in keys.POSITION_ACTUATORS + keys.HARDNESS_ACTUATORS else "" for key in actuators
        ]
        return [name, self._aliases[name]]

    def setAlias(self, command: list[Any]) -> None:
        name, update, kind, _, (due,), values = command
        if (update, kind) != ("ClearAll", "time-separate") or not -(2**31) <= due < 2**31:
            raise RuntimeError("the virtual DCM takes one 32-bit time, with ClearAll and time-separate")
        at = self._now + (due - self.getTime(0) + 2**31) % 2**32 - 2**31
        self._commands = self._commands | {key: (at, value) for key, (value,) in zip(self._aliases[name], values)}

    def _drive(self, positions: Any, stiffnesses: Any, dt: float) -> None:
        step, commands = round(dt * 1000), self._commands
        for actuators, values in ((keys.POSITION_ACTUATORS, positions), (keys.HARDNESS_ACTUATORS, stiffnesses)):
            for index, key in enumerate(actuators):
                if key in commands and (left := commands[key][0] - self._now) > -5 * step:
                    values[index] += (commands[key][1] - values[index]) * step / max(left, step)
        self._now += step
