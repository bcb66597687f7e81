"""Presets and parameter files. Both are ROS parameter files that hold only what differs from the defaults."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path

import yaml

from nao_gait.parameters import SPECS, ParameterError, Parameters, Value
from nao_gait.resources import folder

PRESETS = ("lola", "naoqi", "hugel2012", "liu2015")  # two links to a robot, and two papers' own values
GENERATOR_NAMES = SPECS["gait.generator"].choices
CONFIG = folder("config")
# Every node has these, so rqt and `ros2 param dump` save them. None of them affects the walk.
_ROS_OWN = ("use_sim_time", "start_type_description_service", "qos_overrides.")
_MAX_DEPTH = 16


class _Loader(yaml.SafeLoader):
    """Reads 1e-3 as a number, as ROS does, and refuses a key that stands twice."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict:  # type: ignore[type-arg]
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode):
                if key.value in seen:
                    raise ParameterError(f"line {key.start_mark.line + 1}: {key.value!r} stands twice")
                seen.add(key.value)
        return super().construct_mapping(node, deep)


_Loader.add_implicit_resolver(
    "tag:yaml.org,2002:float", re.compile(r"[-+]?(\d+\.?\d*|\.\d+)[eE][-+]?\d+$"), list("-+.0123456789")
)


Layer = str | Path | Mapping[str, object]  # a file, or values by name


def load(
    preset: str = "lola", layers: Sequence[Layer] = (), overrides: Mapping[str, object] | None = None
) -> Parameters:
    """The chosen generator's defaults, the preset, each layer in turn, then the overrides. Raises ParameterError."""
    if preset not in PRESETS:
        raise ParameterError(f"unknown preset {preset!r}; use {', '.join(PRESETS)}")
    layers = (CONFIG / f"{preset}.yaml", *layers, overrides or {})
    parameters = _layered(Parameters(), layers)
    brought = generator_defaults(parameters.gait.generator)
    return _layered(Parameters().updated(brought), layers) if brought else parameters


@cache
def generator_defaults(generator: str) -> dict[str, object]:
    """What a generator wants of the stance and the other stages, where that is not the plain default."""
    return read_values(path) if (path := CONFIG / f"generator_{generator}.yaml").is_file() else {}


def changes_for_generator(values: Mapping[str, Value], old: str, new: str) -> dict[str, object]:
    """Those of `values` that are the old generator's defaults become the new one's. What a user has set stays."""
    was, will = generator_defaults(old), generator_defaults(new)
    names = [name for name in values if name in was or name in will]
    return {n: will.get(n, SPECS[n].default) for n in names if values[n] == was.get(n, SPECS[n].default)}


def _layered(parameters: Parameters, layers: Sequence[Layer]) -> Parameters:
    for layer in layers:
        if isinstance(layer, Mapping):
            parameters = parameters.updated(layer)
            continue
        try:
            values = read_values(Path(layer))
            parameters = parameters.updated({k: v for k, v in values.items() if not k.startswith(_ROS_OWN)})
        except ParameterError as error:
            raise ParameterError(f"{layer}: {error}") from None
    return parameters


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
    except ParameterError as error:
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


def read_values(path: Path) -> dict[str, object]:
    """A YAML file's values by dotted name. Raises ParameterError, which leaves naming the file to the caller."""
    try:
        document = yaml.load(path.read_bytes(), _Loader)
    except OSError as error:
        raise ParameterError(error.strerror) from None
    except (yaml.YAMLError, RecursionError, ValueError) as error:
        raise ParameterError("not readable as YAML: " + " ".join(str(error).split())) from None
    if not isinstance(document, dict | None):
        raise ParameterError("expected parameter names with values")
    values: dict[str, object] = {}
    for name, value in _flatten(document or {}, ()):
        if values.setdefault(name, value) is not value and values[name] != value:
            raise ParameterError(f"{name} is set twice, to {values[name]!r} and {value!r}")
    return values


def _flatten(mapping: Mapping[object, object], path: tuple[str, ...]) -> Iterator[tuple[str, object]]:
    """Dotted names and their values. Names are unique in the suite, so the node's name is not needed."""
    if len(path) > _MAX_DEPTH:
        raise ParameterError(f"nested more than {_MAX_DEPTH} levels deep")
    for key, value in mapping.items():
        here = (*path, str(key))
        if isinstance(value, dict):
            yield from _flatten(value, here)
        elif not (key == "ros__parameters" and value is None):
            start = here.index("ros__parameters") + 1 if "ros__parameters" in here[:-1] else 0
            yield ".".join(here[start:]), value
