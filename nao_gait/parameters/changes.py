"""How a set of values differs from those that a robot gets unasked."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache, lru_cache
from itertools import product

from nao_gait.parameters import SPECS, Parameters, Value, files

_TIMING = ("robot.cycle", "balance.joint_delay")
_LINK = ("robot.backend", "lola.variant")


def _unasked(values: Mapping[str, Value], preset: str | None) -> dict[str, Value]:
    generator = str(values["gait.generator"])
    added = len(SPECS), tuple(files.generator_defaults(generator).items())
    return _loaded(str(values["robot.backend"]), preset, generator, values["lola.variant"], added)


@lru_cache(maxsize=32)
def _loaded(backend: str, preset: str | None, generator: str, variant: Value, _added: object) -> dict[str, Value]:
    """A save needs all presets, and a walk leaves little time to load them. Plug-ins change them by what they add."""
    return files.load_for(backend, preset, [], {"gait.generator": generator, "lola.variant": variant}).values()


@cache
def _generator_of(preset: str) -> str:
    return files.load(preset).gait.generator


def users_own(values: Mapping[str, Value]) -> tuple[str, dict[str, Value]]:
    """The preset that is nearest to all these values, and those of them that a user must have changed."""
    gazebo = values["lola.variant"] == "gazebo"  # its launch file chooses the socket
    left_out = {"robot.backend", "robot.external", "lola.ssh", *([*_LINK, "lola.socket", "sim.view"] if gazebo else [])}
    if values["robot.calibration"]:  # these follow from that file
        left_out |= {*files.CALIBRATED, *files.SERVO_SEEDS.values()}
    differences = {}
    for preset in (*files.LINKS, *map(",".join, product(files.LINKS, files.PAPERS))):
        plain = _unasked(values, preset) | {
            "gait.generator": _generator_of(preset),
            "lola.variant": "robot",
        }
        differences[preset] = {n: value for n, value in values.items() if value != plain[n] and n not in left_out}
    return min(differences.items(), key=lambda item: len(item[1]))


def risks(parameters: Parameters) -> dict[str, str]:
    """By name, each value that raises a physical robot's cautious limits, or contradicts its link's timing."""
    if parameters.simulated:
        return {}
    values, found = parameters.values(), {}
    usual = _unasked(values, None)
    for name, cautious in files.cautious_limits().items():
        if float(values[name]) > cautious:
            found[name] = f"{name} is {values[name]:g}, above the cautious {cautious:g} of a physical robot"
    for name in _TIMING:
        if values[name] != usual[name] and not (parameters.robot.calibration and name in files.SERVO_SEEDS.values()):
            found[name] = f"{name} is {values[name]:g}, but the {parameters.robot.backend} link has {usual[name]:g}"
    return found
