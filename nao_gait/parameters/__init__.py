"""Every parameter of the suite, in frozen typed groups. A parameter's name is `group.field`."""

from __future__ import annotations

import difflib
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace

from nao_gait.parameters.balance import Balance
from nao_gait.parameters.control import Arms, Ik, Landing, Posture, Swing
from nao_gait.parameters.estimation import Estimator, Odometry
from nao_gait.parameters.gait import Gait, Limits, Lip, Natural, Reactive
from nao_gait.parameters.robot import Lola, Naoqi, Robot, Sim
from nao_gait.parameters.safety import Guard, Record, Supervisor
from nao_gait.parameters.schema import ParameterError, Spec, Value

__all__ = ["SPECS", "ParameterError", "Parameters", "Spec", "Value"]


@dataclass(frozen=True)
class Parameters:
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

    @property
    def simulated(self) -> bool:
        """Whether the robot is known to be a simulator's."""
        return self.robot.backend == "sim" or (self.robot.backend, self.lola.variant) == ("lola", "gazebo")

    def updated(self, values: Mapping[str, object]) -> Parameters:
        """A copy with these values, each checked. Raises ParameterError."""
        changes: dict[str, dict[str, Value]] = {}
        for name, value in values.items():
            if name not in SPECS:
                nearest = difflib.get_close_matches(str(name)[:100].lower(), SPECS, n=1, cutoff=0.0)[0]
                raise ParameterError(f"unknown parameter {name!r}; the nearest is {nearest!r}")
            group, _, member = name.partition(".")
            changes.setdefault(group, {})[member] = SPECS[name].check(name, value)
        return replace(self, **{group: replace(getattr(self, group), **new) for group, new in changes.items()})

    def values(self) -> dict[str, Value]:
        """Every parameter by its dotted name."""
        return {name: getattr(getattr(self, name.partition(".")[0]), name.partition(".")[2]) for name in SPECS}


SPECS: dict[str, Spec] = {
    f"{group.name}.{member.name}": member.metadata["spec"]
    for group in fields(Parameters)
    for member in fields(getattr(Parameters(), group.name))
}
