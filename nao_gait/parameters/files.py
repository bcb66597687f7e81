"""Presets and parameter files. Both are ROS parameter files that hold only what differs from the defaults."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

from nao_gait.errors import FileError
from nao_gait.parameters import SPECS, ParameterError, Parameters, Value, cautious
from nao_gait.parameters.history import ESTIMATION_BEFORE, FIRST_DEFAULTS, WALK_BEFORE, completed, is_first_walk
from nao_gait.reading.tree import read_values, unquoted
from nao_gait.resources import folder

LINKS, PAPERS = ("lola", "naoqi"), ("hugel2012", "liu2015")  # a link's timing and limits, and a paper's own values
PRESETS = (*LINKS, *PAPERS)
PRESET_HELP = f"a link ({', '.join(LINKS)}), a paper ({', '.join(PAPERS)}), or one of each, as in naoqi,liu2015"
GENERATOR_NAMES = SPECS["gait.generator"].choices
_GENERATOR_DEFAULTS: dict[str, dict[str, object]] = {}
_DEFAULTS = Parameters()
CONFIG = folder("config")
FORMAT, _FORMAT_KEY = 2, "nao_gait_parameters"  # a file without that key has format 1
# What follows from a whole calibration file.
CALIBRATED = {"estimator.learn_mounting": False, "estimator.first_fsr_gain": 1.0, "odometry.gyro_scale_error": 0.005}
SERVO_SEEDS = {
    "servos.delay": "balance.joint_delay",
    "servos.softness": "estimator.servo_softness",
    "servos.briskness": "estimator.servo_briskness",
}
# Every node has these, so rqt and `ros2 param dump` save them. None of them affects the walk.
_ROS_OWN = ("use_sim_time", "start_type_description_service", "qos_overrides.")

Layer = str | Path | Mapping[str, object]  # a file, or values by name


def preset_parts(preset: str) -> list[str]:
    """Its link and its paper, as far as it names them, in the order in which they apply. Raises ParameterError."""
    parts = [part.strip() for part in re.split("[,+]", str(preset))]
    if unknown := [part for part in parts if part not in PRESETS]:
        raise ParameterError(f"unknown preset {unknown[0]!r}; use {', '.join(PRESETS)}")
    if any(len(set(parts).intersection(kind)) > 1 for kind in (LINKS, PAPERS)):
        raise ParameterError(f"the presets {preset!r} contradict each other; use {PRESET_HELP}")
    return [name for name in PRESETS if name in parts]


@cache
def _shipped(name: str) -> dict[str, object]:
    return read_values(CONFIG / f"{name}.yaml")


def load(
    preset: str = "lola", layers: Sequence[Layer] = (), overrides: Mapping[str, object] | None = None
) -> Parameters:
    """The generator's defaults, the preset, a physical robot's limits, each layer in turn, then the overrides.

    Raises ParameterError.
    """
    parts, own = preset_parts(preset), values_of([*layers, overrides or {}])
    paper = _shipped(parts[-1]) if parts[-1] in PAPERS else {}
    generator = str((paper | own).get("gait.generator", _DEFAULTS.gait.generator))
    link = _of_link(parts[0], generator) if parts[0] in LINKS else {}
    unasked = _DEFAULTS.preset(generator_defaults(generator) | link | paper)
    if "gait.generator" in own and not unasked.updated(own).simulated:  # no generator lifts the preset's limits
        usual = load(preset).values()
        unasked = unasked.preset({name: usual[name] for name in cautious.limits()})
    return unasked.updated(own)


def _of_link(link: str, generator: str) -> dict[str, object]:
    """The link's preset, and on top of it what config/LINK_GENERATOR.yaml says, if that exists."""
    own = f"{link}_{generator}"
    return _shipped(link) | (_shipped(own) if generator in GENERATOR_NAMES and _is_shipped(own) else {})


@cache
def _is_shipped(name: str) -> bool:
    return (CONFIG / f"{name}.yaml").is_file()


def add_generator(name: str, defaults: Mapping[str, object] | None) -> None:
    """Without `defaults`, it has those of config/generator_NAME.yaml, if that exists."""
    global GENERATOR_NAMES
    if defaults is None and _is_shipped(f"generator_{name}"):
        defaults = _shipped(f"generator_{name}")
    _GENERATOR_DEFAULTS[name] = values_of([defaults or {}])
    GENERATOR_NAMES = tuple(dict.fromkeys((*GENERATOR_NAMES, name)))
    SPECS["gait.generator"] = replace(SPECS["gait.generator"], choices=GENERATOR_NAMES)


def generator_defaults(generator: str) -> dict[str, object]:
    """What a generator wants of the stance and the other stages, where that is not the plain default."""
    return _GENERATOR_DEFAULTS.get(generator, {})


def link_of(parameters: Parameters) -> str:
    """The link whose cycle is nearest."""
    return min(LINKS, key=lambda name: abs(float(str(_shipped(name)["robot.cycle"])) - parameters.robot.cycle))


def _unasked(generator: str, walk: Parameters) -> dict[str, object]:
    """What a generator gets on this walk's link, in the release that the walk is from."""
    link = link_of(walk)
    if is_first_walk(walk):
        return FIRST_DEFAULTS | generator_defaults(generator) | WALK_BEFORE | ESTIMATION_BEFORE | _shipped(link)
    return generator_defaults(generator) | _of_link(link, generator)


def changes_for_generator(
    values: Mapping[str, Value], old: str, new: str, physical: bool = False, walk: Parameters = _DEFAULTS
) -> dict[str, object]:
    """Those of `values` that are the old generator's defaults become the new one's. What a user has set stays.

    On a `physical` robot, no limit rises. `walk` has all the parameters, where `values` may have only one node's.
    """
    was, will = _unasked(old, walk), _unasked(new, walk)
    names = [name for name in values if was.get(name) != will.get(name)]
    changes = {n: will.get(n, SPECS[n].default) for n in names if values[n] == was.get(n, SPECS[n].default)}
    rising = [n for n in changes if n.startswith("limits.") and float(str(changes[n])) > float(values[n])]
    return {name: value for name, value in changes.items() if not (physical and name in rising)}


def values_of(layers: Sequence[Layer]) -> dict[str, object]:
    """What these set, each value checked. Raises ParameterError, which names the file."""
    values: dict[str, object] = {}
    for layer in layers:
        try:
            own = layer if isinstance(layer, Mapping) else _read(Path(layer))
            own = {name: value for name, value in own.items() if not str(name).startswith(_ROS_OWN)}
            _DEFAULTS.updated(own)
        except (FileError, ParameterError) as error:
            raise ParameterError(str(error) if isinstance(layer, Mapping) else f"{layer}: {error}") from None
        values |= own
    return values


def _read(path: Path) -> dict[str, object]:
    values = read_values(path)
    number = unquoted(values.pop(_FORMAT_KEY, 1), 0.0)
    if isinstance(number, bool) or not isinstance(number, int | float):
        raise FileError(f"{_FORMAT_KEY} is {number!r}, but has to be the format's number, {FORMAT}")
    if number not in range(1, FORMAT + 1):
        raise FileError(f"its format is {number:g}, but this nao_gait reads 1 to {FORMAT}; upgrade it")
    for name in [name for name in values if name in SPECS]:
        spec, value = SPECS[name], values[name]
        if isinstance(spec.default, str) and not spec.choices and not isinstance(value, str):
            raise FileError(f'{name} takes text; put its value in quotes, or write "" for none')
        values[name] = unquoted(value, spec.default)
    return completed(values) if number == 1 else values


def load_for(backend: str, preset: str | None, layers: Sequence[Layer], overrides: Mapping[str, object]) -> Parameters:
    """As `load`, with the back end's own link unless the preset names one."""
    layers, overrides = list(layers), {**overrides, "robot.backend": backend}
    preset = with_link(preset, backend, str(values_of([*layers, overrides]).get("sim.twin", "")))
    if path := load(preset, layers, overrides).robot.calibration:
        layers.insert(0, _for_calibration(Path(path)))
    return load(preset, layers, overrides)


def with_link(preset: str | None, backend: str, twin: str = "") -> str:
    """The preset, with a link if it names none: the back end's, or in MuJoCo that of the twin in this file."""
    if preset and preset_parts(preset)[0] in LINKS:
        return preset
    is_naoqi = backend == "naoqi" or (backend == "sim" and twin and _stored(Path(twin)).get("link") == "naoqi")
    return ",".join(filter(None, ("naoqi" if is_naoqi else "lola", preset)))


def _stored(path: Path) -> dict[str, object]:
    try:
        return {name: unquoted(value, 0.0) for name, value in read_values(path).items()}
    except (FileError, ParameterError) as error:
        raise ParameterError(f"{path}: {error}") from None


def cautious_limits() -> dict[str, float]:
    return dict(cautious.limits())


def _for_calibration(calibration: Path) -> dict[str, object]:
    """What the file has corrected, the estimator must not correct again."""
    stored, names = _stored(calibration), []
    if any(value for name, value in stored.items() if name.startswith("imu_mounting.")):
        names.append("estimator.learn_mounting")  # so that a slope cannot be taken for it
    if any(value != 1 for name, value in stored.items() if name.startswith("fsr_gains.")):
        names.append("estimator.first_fsr_gain")
    if stored.get("gyro_scale.z", 1) != 1:
        names.append("odometry.gyro_scale_error")
    seeds = {name: stored[key] for key, name in SERVO_SEEDS.items() if stored.get(key)}
    return {name: CALIBRATED[name] for name in names} | seeds


def from_text(name: str, text: str) -> object:
    """A value typed on a command line, in the parameter's type if it can be read as that."""
    return unquoted(text, SPECS[name].default if name in SPECS else "")


def to_text(value: Value) -> str:
    """As YAML, in a form that ROS's own parser reads back with the same type and the same bits."""
    return json.dumps(value, ensure_ascii=False)


def to_yaml(values: Mapping[str, Value]) -> str:
    """A ROS parameter file. Written directly, as a YAML library would take longer than a control cycle."""
    values = {_FORMAT_KEY: FORMAT, **values}  # ROS wants it among the parameters, and its nodes pass over it
    return "/**:\n  ros__parameters:\n" + "".join(f"    {name}: {to_text(value)}\n" for name, value in values.items())
