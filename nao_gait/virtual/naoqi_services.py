"""The parts of NAOqi's services that the walk uses. libqi calls them from its own threads."""

from __future__ import annotations

import math
import threading
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from nao_gait.model.joints import INDEX, JOINT_COUNT, MAX_SPEED
from nao_gait.robots.naoqi import keys
from nao_gait.virtual.naoqi_devices import MotionQueries

MOTION_CYCLE = 0.02  # s
_LONGEST_REST = 10.0  # s for which a call waits for the robot to sit down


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

    def subscriber(self, event: str) -> None:
        """As a NAOqi before 2.8 answers a client with libqi 3, which cannot read the object that it returns."""
        raise RuntimeError("Invalid signature")


class ALSystem:
    def __init__(self, version: str) -> None:
        self._version = version

    def systemVersion(self) -> str:
        return self._version


class ALAutonomousLife:
    """Its state. `naoqi_life` has what it does with the robot."""

    def __init__(self, state: str = "solitary") -> None:
        self._state, self._at_rest = state, threading.Event()

    def getState(self) -> str:
        return self._state

    def setState(self, state: str) -> None:
        """The state changes at once, but a call that disables it returns only when the robot has sat down."""
        self._enter(state)
        if state == "disabled":
            self._at_rest.wait(_LONGEST_REST)

    def _enter(self, state: str) -> None:
        self._state = state
        self._at_rest.clear()


class ALLeds:
    """The chest's, and these others."""

    def __init__(self, chest: list[float], others: Mapping[str, list[float]] | None = None) -> None:
        self._groups = {"ChestLeds": chest} | {keys.LED_GROUPS[name]: led for name, led in (others or {}).items()}

    def fadeRGB(self, name: str, colour: int, duration: float) -> None:
        if name in self._groups:
            self._groups[name][:] = [(colour >> shift & 255) / 255 for shift in (16, 8, 0)]

    def reset(self, name: str) -> None:
        self.fadeRGB(name, 0, 0.0)


class ALMotion(MotionQueries):
    """Takes new targets every 20 ms and glides to them. The reflexes are only flags.

    It does not see commands to the DCM, and in each cycle it orders the joints that it holds stiff to its own pose.
    A target for a limp joint is lost.
    """

    def __init__(self, consent: bool) -> None:
        super().__init__()
        self._consent = consent
        self._held = np.zeros(JOINT_COUNT)  # the stiffnesses that it knows of
        self._flags: dict[str, bool] = {}
        self._wanted, self._speed = np.full(JOINT_COUNT, math.nan), 1.0
        self._stiffnesses = np.full(JOINT_COUNT, math.nan)
        self._glide, self._pose = np.zeros(JOINT_COUNT), np.full(JOINT_COUNT, math.nan)

    def setAngles(self, names: str | list[str], angles: float | list[float], speed: float) -> None:
        self._wanted[_indices(names)], self._speed = angles, speed

    def changeAngles(self, names: str | list[str], changes: float | list[float], speed: float) -> None:
        self.setAngles(names, (self._pose[_indices(names)] + changes).tolist(), speed)

    def setStiffnesses(self, names: str | list[str], stiffnesses: float | list[float]) -> None:
        self._stiffnesses[_indices(names)] = stiffnesses

    def getStiffnesses(self, names: str | list[str]) -> list[float]:
        return [float(self._held[index]) for index in _indices(names)]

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

    def _drive(self, positions: Any, stiffnesses: Any, dt: float, starts_cycle: bool) -> list[int]:
        """Returns the joints to which it has given a new order."""
        if not starts_cycle:
            positions += self._glide * dt
            return []
        changed, self._stiffnesses = self._stiffnesses, np.full(JOINT_COUNT, math.nan)
        for known in (stiffnesses, self._held):
            np.copyto(known, changed, where=np.isfinite(changed))
        stiff, reach = self._held > 0.0, self._speed * np.array(MAX_SPEED)
        wanted, self._wanted = self._wanted, np.full(JOINT_COUNT, math.nan)
        np.copyto(self._pose, positions, where=stiff & np.isnan(self._pose))
        np.copyto(self._pose, wanted, where=np.isfinite(wanted) & stiff)
        self._pose[~stiff] = math.nan
        self._glide = np.nan_to_num((self._pose - positions) / MOTION_CYCLE).clip(-reach, reach)
        positions += self._glide * dt
        return [int(joint) for joint in np.flatnonzero(stiff)]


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

    def _forget(self, joints: list[int]) -> None:
        """Of two orders for one actuator, the later one holds."""
        if gone := {keys.POSITION_ACTUATORS[joint] for joint in joints} & self._commands.keys():
            self._commands = {key: command for key, command in self._commands.items() if key not in gone}

    def _drive(self, positions: Any, stiffnesses: Any, dt: float) -> None:
        step, commands = round(dt * 1000), self._commands
        for actuators, values in ((keys.POSITION_ACTUATORS, positions), (keys.HARDNESS_ACTUATORS, stiffnesses)):
            for index, key in enumerate(actuators):
                if key in commands and (left := commands[key][0] - self._now) > -5 * step:
                    values[index] += (commands[key][1] - values[index]) * step / max(left, step)
        self._now += step
