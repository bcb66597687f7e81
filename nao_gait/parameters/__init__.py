"""Every parameter of the suite, in frozen typed groups. A parameter's name is `group.field`."""

from __future__ import annotations

import copy
import difflib
import logging
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any

from nao_gait.numerics import clamp
from nao_gait.parameters import cautious
from nao_gait.parameters.balance import Balance
from nao_gait.parameters.calm import Calm
from nao_gait.parameters.control import Arms, Ik, Landing, Posture, Swing
from nao_gait.parameters.estimation import Estimator, Odometry
from nao_gait.parameters.gait import Gait, Limits, Lip, Natural, Reactive
from nao_gait.parameters.obstacles import Obstacles
from nao_gait.parameters.robot import Lola, Naoqi, Robot, Sim
from nao_gait.parameters.safety import Guard, Record, Supervisor
from nao_gait.parameters.schema import ParameterError, Spec, Value
from nao_gait.parameters.upper_body import Stand, UpperBody

__all__ = ["GROUPS", "SPECS", "ParameterError", "Parameters", "Spec", "Value", "add_group"]


@dataclass(frozen=True, eq=False)
class Parameters:
    """A generator can bring a further group with `add_group`, which is then read like these."""

    estimator: Estimator = field(default_factory=Estimator)
    odometry: Odometry = field(default_factory=Odometry)
    supervisor: Supervisor = field(default_factory=Supervisor)
    gait: Gait = field(default_factory=Gait)
    limits: Limits = field(default_factory=Limits)
    reactive: Reactive = field(default_factory=Reactive)
    lip: Lip = field(default_factory=Lip)
    natural: Natural = field(default_factory=Natural)
    balance: Balance = field(default_factory=Balance)
    record: Record = field(default_factory=Record)
    landing: Landing = field(default_factory=Landing)
    ik: Ik = field(default_factory=Ik)
    posture: Posture = field(default_factory=Posture)
    swing: Swing = field(default_factory=Swing)
    arms: Arms = field(default_factory=Arms)
    guard: Guard = field(default_factory=Guard)
    robot: Robot = field(default_factory=Robot)
    naoqi: Naoqi = field(default_factory=Naoqi)
    lola: Lola = field(default_factory=Lola)
    sim: Sim = field(default_factory=Sim)
    upper_body: UpperBody = field(default_factory=UpperBody)
    stand: Stand = field(default_factory=Stand)
    calm: Calm = field(default_factory=Calm)
    obstacles: Obstacles = field(default_factory=Obstacles)

    def __post_init__(self) -> None:
        # Of the cautious limits, those that the user has set. It is no field, as each field is a group.
        self._chosen: frozenset[str]
        self.__dict__["_chosen"] = frozenset(n for n in cautious.limits() if self._value(n) != SPECS[n].default)
        if not self.simulated:
            self.__dict__.update(self.made_cautious().__dict__)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Parameters) and all(getattr(self, g) == getattr(other, g) for g in GROUPS)

    def __hash__(self) -> int:
        return hash(tuple(getattr(self, group) for group in GROUPS))

    @property
    def simulated(self) -> bool:
        """Whether the robot is known to be a simulator's."""
        return self.robot.backend == "sim" or (self.robot.backend, self.lola.variant) == ("lola", "gazebo")

    def updated(self, values: Mapping[str, object]) -> Parameters:
        """A copy with these values, each checked. Raises ParameterError.

        If it is for a physical robot, it is `made_cautious`.
        """
        updated = self.preset(values)
        for name in values.keys() & _unmentioned:
            if values[name] != SPECS[name].default:
                _unmentioned.remove(name)
                logging.getLogger(__name__).warning("%s is gone. %s", name, SPECS[name].description)
        updated.__dict__["_chosen"] = self._chosen.union(cautious.limits().keys() & values.keys())
        return updated if updated.simulated else updated.made_cautious()

    def made_cautious(self) -> Parameters:
        """With the cautious limits, except where the user has set a limit or it is lower already."""
        unasked = {name: limit for name, limit in cautious.limits().items() if name not in self._chosen}
        lowered = {name: limit for name, limit in unasked.items() if float(self._value(name)) > limit}
        return self.preset(lowered) if lowered else self

    def preset(self, values: Mapping[str, object]) -> Parameters:
        """As `updated`, for values that are not the user's own."""
        changes: dict[str, dict[str, Value]] = {}
        for name, value in values.items():
            if name not in SPECS:
                nearest = difflib.get_close_matches(str(name)[:100].lower(), SPECS, n=1, cutoff=0.0)[0]
                raise ParameterError(f"unknown parameter {name!r}; the nearest is {nearest!r}")
            group, _, member = name.partition(".")
            changes.setdefault(group, {})[member] = SPECS[name].check(name, value)
            if (heir := SPECS[name].heir) and heir not in values and value != self._value(name):
                group, _, member = heir.partition(".")
                share = float(str(value)) / float(SPECS[name].default)
                changes.setdefault(group, {})[member] = clamp(
                    share * float(SPECS[heir].default), *SPECS[heir].bounds or ()
                )
        updated = copy.copy(self)
        for group, new in changes.items():
            object.__setattr__(updated, group, replace(getattr(self, group), **new))
        return updated

    def values(self) -> dict[str, Value]:
        """Every parameter by its dotted name."""
        return {name: self._value(name) for name in SPECS}

    def _value(self, name: str) -> Value:
        group, _, member = name.partition(".")
        value: Value = getattr(getattr(self, group), member)
        return value


def _specs(group: str, kind: Any) -> dict[str, Spec]:
    return {f"{group}.{member.name}": member.metadata["spec"] for member in fields(kind)}


GROUPS = [group.name for group in fields(Parameters)]
SPECS: dict[str, Spec] = {
    name: spec for group in fields(Parameters) for name, spec in _specs(group.name, group.default_factory).items()
}
_unmentioned = {name for name, spec in SPECS.items() if spec.gone}  # in the log


def add_group(name: str, group: type[Any]) -> None:
    """`group` is a frozen dataclass whose fields are made by `schema.number` and `schema.option`."""
    if hasattr(Parameters(), name):
        raise ParameterError(f"the parameter group {name!r} exists already")
    if plain := [member.name for member in fields(group) if "spec" not in member.metadata]:
        raise ParameterError(f"{name}.{plain[0]} has to be declared with number() or option()")
    setattr(Parameters, name, group())
    GROUPS.append(name)
    SPECS.update(_specs(name, group))
