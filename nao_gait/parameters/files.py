"""Presets and parameter files. Both are ROS parameter files that hold only what differs from the defaults."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path

from nao_gait.errors import FileError
from nao_gait.parameters import SPECS, ParameterError, Parameters, Value
from nao_gait.reading.tree import read_values
from nao_gait.resources import folder

PRESETS = ("lola", "naoqi", "hugel2012", "liu2015")  # two links to a robot, and two papers' own values
GENERATOR_NAMES = SPECS["gait.generator"].choices
_DEFAULTS = Parameters()
CONFIG = folder("config")
# Every node has these, so rqt and `ros2 param dump` save them. None of them affects the walk.
_ROS_OWN = ("use_sim_time", "start_type_description_service", "qos_overrides.")

Layer = str | Path | Mapping[str, object]  # a file, or values by name


def load(
    preset: str = "lola", layers: Sequence[Layer] = (), overrides: Mapping[str, object] | None = None
) -> Parameters:
    """The chosen generator's defaults, the preset, each layer in turn, then the overrides. Raises ParameterError."""
    if preset not in PRESETS:
        raise ParameterError(f"unknown preset {preset!r}; use {', '.join(PRESETS)}")
    layers = (CONFIG / f"{preset}.yaml", *layers, overrides or {})
    values = values_of(layers)
    return _DEFAULTS.updated(generator_defaults(str(values.get("gait.generator", _DEFAULTS.gait.generator))) | values)


@cache
def generator_defaults(generator: str) -> dict[str, object]:
    """What a generator wants of the stance and the other stages, where that is not the plain default."""
    return read_values(path) if (path := CONFIG / f"generator_{generator}.yaml").is_file() else {}


def changes_for_generator(values: Mapping[str, Value], old: str, new: str) -> dict[str, object]:
    """Those of `values` that are the old generator's defaults become the new one's. What a user has set stays."""
    was, will = generator_defaults(old), generator_defaults(new)
    names = [name for name in values if name in was or name in will]
    return {n: will.get(n, SPECS[n].default) for n in names if values[n] == was.get(n, SPECS[n].default)}


def values_of(layers: Sequence[Layer]) -> dict[str, object]:
    """What these set, each value checked. Raises ParameterError, which names the file."""
    values: dict[str, object] = {}
    for layer in layers:
        try:
            own = layer if isinstance(layer, Mapping) else read_values(Path(layer))
            own = {name: value for name, value in own.items() if not str(name).startswith(_ROS_OWN)}
            _DEFAULTS.updated(own)
        except (FileError, ParameterError) as error:
            raise ParameterError(str(error) if isinstance(layer, Mapping) else f"{layer}: {error}") from None
        values |= own
    return values


def load_for(backend: str, preset: str | None, layers: Sequence[Layer], overrides: Mapping[str, object]) -> Parameters:
    """As `load`, with the back end's own preset unless one is named, and cautious limits for a physical robot."""
    preset = preset or ("naoqi" if backend == "naoqi" else "lola")
    layers, overrides = list(layers), {**overrides, "robot.backend": backend}
    if not load(preset, layers, overrides).simulated:
        layers.insert(0, CONFIG / "cautious.yaml")
    if (path := load(preset, layers, overrides).robot.calibration) and _has_mounting(Path(path)):
        layers.insert(0, {"estimator.learn_mounting": False})  # so that a slope cannot be taken for it
    return load(preset, layers, overrides)


def _has_mounting(calibration: Path) -> bool:
    try:
        return any(value for name, value in read_values(calibration).items() if name.startswith("imu_mounting."))
    except (FileError, ParameterError) as error:
        raise ParameterError(f"{calibration}: {error}") from None


def from_text(name: str, text: str) -> object:
    """A value typed on a command line, in the parameter's type if it can be read as that."""
    default = SPECS[name].default if name in SPECS else ""
    if isinstance(default, bool):
        return {"true": True, "false": False}.get(text.lower(), text)
    try:
        return text if isinstance(default, str) else float(text)
    except ValueError:
        return text


def to_text(value: Value) -> str:
    """As YAML, in a form that ROS's own parser reads back with the same type and the same bits."""
    return json.dumps(value, ensure_ascii=False)


def to_yaml(values: Mapping[str, Value]) -> str:
    """A ROS parameter file. Written directly, as a YAML library would take longer than a control cycle."""
    return "/**:\n  ros__parameters:\n" + "".join(f"    {name}: {to_text(value)}\n" for name, value in values.items())
