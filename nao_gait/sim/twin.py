"""A simulated robot that stands for one real one: what is known of it, how surely, and its file."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import NamedTuple

import numpy as np

from nao_gait.errors import FileError
from nao_gait.model.dimensions import CELL_NAMES
from nao_gait.model.joints import JOINT_NAMES, LEGS
from nao_gait.parameters import ParameterError, Spec
from nao_gait.parameters.files import LINKS
from nao_gait.reading.tree import read_values, unquoted

FORMAT = 1
LEG_JOINTS = JOINT_NAMES[LEGS]
ALL = "all"  # in place of a joint's name: for each that has no value of its own
BY_JOINT = ("servo_gain", "gear_efficiency", "play")
LEAST_PLAY = 2e-4  # rad; with less, the model has no joints for it


class Fitted(NamedTuple):
    value: float
    uncertainty: float  # a standard deviation


def _specs(group: str, keys: tuple[str, ...], unit: str, low: float, high: float) -> dict[str, Spec]:
    return {f"{group}.{key}": Spec(0.0, "", unit, (low, high)) for key in keys}


SPECS = {
    "dead_time": Spec(0.0, "", "s", (0.0, 0.14)),
    **_specs("servo_gain", (ALL, *LEG_JOINTS), "N·m/rad", 10.0, 250.0),
    **_specs("gear_efficiency", (ALL, *LEG_JOINTS), "", 0.15, 1.5),
    **_specs("play", (ALL, *LEG_JOINTS), "rad", 0.0, 0.1),
    "gear_friction": Spec(0.0, "", "", (0.0, 0.1)),
    "rotor_inertia": Spec(0.0, "", "kg·m²", (1e-7, 2e-6)),
    "load": Spec(0.0, "", "kg", (0.0, 1.5)),
    **_specs("gyro_scale", ("x", "y", "z"), "", 0.7, 1.3),
    **_specs("imu_mounting", ("roll", "pitch"), "rad", -0.15, 0.15),
    **_specs("fsr_scale", CELL_NAMES, "", 0.0, 3.0),
    **_specs("joint_offsets", LEG_JOINTS, "rad", -0.1, 0.1),
}
_MOST = 2.5  # standard deviations
_WORST = {"dead_time": 2.0, "servo_gain.all": -2.0, "play.all": 2.0, "load": 2.0}
_HEAD = "# A twin from nao-gait identify. Each value has its standard deviation. What is missing is not known.\n"


@dataclass(frozen=True)
class Twin:
    values: Mapping[str, Fitted] = field(default_factory=dict)  # by the names in SPECS
    link: str = "lola"  # the preset of the link through which it was recorded, and whose delay is in `dead_time`

    @classmethod
    def load(cls, path: Path) -> Twin:
        """Raises ParameterError, which names the file."""
        try:
            entries = read_values(path)
            version = unquoted(entries.pop("nao_gait_twin", None), 0.0)
            if version is None:
                raise ParameterError("this is no twin: it lacks the key nao_gait_twin; nao-gait identify writes one")
            if version != FORMAT:
                raise ParameterError(f"its format is {version}, but this nao_gait reads format {FORMAT}; upgrade it")
            link = Spec("lola", "", choices=LINKS).check("link", entries.pop("link", "lola"))
            return cls(_fitted(entries), str(link))
        except (FileError, ParameterError) as error:
            raise ParameterError(f"{path}: {error}") from None

    def drawn(self, kind: str, seed: int) -> dict[str, float]:
        """Its values for one of `sim.build`'s kinds: as fitted, at random, or with the drives near their worst."""
        chances = dict(
            zip(SPECS, np.random.default_rng([seed, 9]).normal(size=len(SPECS)).clip(-_MOST, _MOST).tolist())
        )
        chances |= _WORST if kind == "worn" else {}
        drawn = {}
        for name, (value, uncertainty) in self.values.items():
            # A joint's uncertainty holds that of all joints, which moves them together.
            common = f"{name.partition('.')[0]}.{ALL}"
            shared = min(self.values[common].uncertainty, uncertainty) if common in self.values else 0.0
            own = math.sqrt(uncertainty**2 - shared**2)
            error = chances[name] * own + chances.get(common, 0.0) * shared
            drawn[name] = within_range(name, value + error * (kind != "nominal"))
        return drawn

    def to_yaml(self) -> str:
        lines, group = [f"nao_gait_twin: {FORMAT}", f"link: {self.link}"], ""
        for name in (name for name in SPECS if name in self.values):
            (value, uncertainty), unit, (first, dot, last) = self.values[name], SPECS[name].unit, name.partition(".")
            if dot and first != group:
                lines.append(f"{first}:")
            entry = f"{'  ' + last if dot else first}: {{value: {_number(value)}, uncertainty: {_number(uncertainty)}}}"
            lines.append(entry + f"  # {unit}" * bool(unit))
            group = first
        return _HEAD + "\n".join(lines) + "\n"


def within_range(name: str, value: float) -> float:
    low, high = SPECS[name].bounds or (-math.inf, math.inf)
    return min(max(value, low), high)


def _number(value: float) -> str:
    return f"{value:.4g}"


def _fitted(entries: Mapping[str, object]) -> dict[str, Fitted]:
    """A plain number is a value without any uncertainty."""
    values, uncertainties = {}, {}
    for key, entry in entries.items():
        name = key.removesuffix(".value").removesuffix(".uncertainty")
        if name not in SPECS:
            raise ParameterError(f"unknown key {name!r}; the nearest is {get_close_matches(name, SPECS, 1, 0)[0]!r}")
        spec, number = SPECS[name], unquoted(entry, 0.0)
        if key.endswith(".uncertainty"):
            widest = within_range(name, math.inf)
            uncertainties[name] = float(Spec(0.0, "", spec.unit, (0.0, widest)).check(key, number))
        else:
            values[name] = float(spec.check(name, number))
    if lonely := sorted(uncertainties.keys() - values.keys()):
        raise ParameterError(f"{lonely[0]} has an uncertainty, but no value")
    return {name: Fitted(value, uncertainties.get(name, 0.0)) for name, value in values.items()}
