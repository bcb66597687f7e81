"""An identification in words and in figures, for the terminal, the page and the JSON file."""

from __future__ import annotations

import math
from collections import defaultdict

import numpy as np

from nao_gait.identification.identify import Identification, nominal_dead_time
from nao_gait.identification.wear import worn_joints
from nao_gait.model.dimensions import CELL_NAMES
from nao_gait.sim.build import Build
from nao_gait.sim.twin import ALL, SPECS, Fitted, Twin

# Each with its label, and its value in the nominal simulated robot.
_MAIN = {
    "dead_time": ("dead time, without the servo's lag", Build.dead_time),
    f"servo_gain.{ALL}": ("servo gain at a pitch joint", Build.servo_gain),
    f"gear_efficiency.{ALL}": ("gear efficiency", Build.gear_efficiency),
    f"play.{ALL}": ("play, either way", Build.play),
    "gear_friction": ("gear friction, as a share of the stall torque", Build.gear_friction),
    "rotor_inertia": ("inertia of a motor's rotor", Build.rotor_inertia),
    "load": ("added load, as if on its back", Build.backpack),
    **{f"gyro_scale.{axis}": (f"gyro's scale about {axis}", 1.0) for axis in "xyz"},
    **{f"imu_mounting.{axis}": (f"IMU's mounting, {axis}", 0.0) for axis in ("roll", "pitch")},
    **{f"fsr_scale.{c}": (f"force cell {c.replace('_', ' ')}", g) for c, g in zip(CELL_NAMES, Build.fsr_gains)},
}
UNKNOWN = "not known"


def shown(twin: Twin, name: str) -> str:
    """To the first two digits of its uncertainty."""
    if name not in twin.values:
        return UNKNOWN
    value, uncertainty = twin.values[name]
    if name == "rotor_inertia":
        return f"{value:.2g} ± {uncertainty:.1g} {SPECS[name].unit}"
    digits = max(1 - math.floor(math.log10(max(uncertainty, 1e-5))), 0)
    return f"{value:.{digits}f} ± {uncertainty:.{digits}f} {SPECS[name].unit}".rstrip()


def main_rows(twin: Twin) -> list[tuple[str, str]]:
    return [(label, shown(twin, name)) for name, (label, _) in _MAIN.items()]


def sentences(result: Identification) -> list[str]:
    """What the user has to know besides the values."""
    lines, by_cause = [*worn_joints(result.twin).values(), *result.remarks], defaultdict(list)
    for name, cause in result.findings.unknown.items():
        by_cause[cause].append(name.removesuffix(f".{ALL}"))
    for cause, names in by_cause.items():
        lines.append(f"Not known, and left at the default: {', '.join(names)}. That is because {cause}.")
    if check := result.check:
        joints, tilt = (
            [math.degrees(error(p)) for p in (check.twin, check.default)]
            for error in (check.joint_error, check.tilt_error)
        )
        lines.append(
            f"On {np.ptp(check.times, axis=1).sum():.0f} s that the fit did not see, the fitted robot's joints are"
            f" {joints[0]:.2f}° rms from the measured ones, and its tilt {tilt[0]:.2f}°. For the default simulated"
            f" robot these are {joints[1]:.2f}° and {tilt[1]:.2f}°."
        )
    return lines


def figures(result: Identification) -> dict[str, object]:
    """What is not known has its default, and no uncertainty."""
    twin, check = result.twin, result.check
    known = {name: Fitted(default, math.nan) for name, (_, default) in _MAIN.items()}
    known |= {"dead_time": Fitted(nominal_dead_time(twin.link), math.nan), **twin.values}
    keys = {"dead_time_s": "dead_time", "servo_gain": f"servo_gain.{ALL}", "play_rad": f"play.{ALL}"}
    main = {key: known[name] for key, name in keys.items()}
    scales = [known[f"gyro_scale.{axis}"] for axis in "xyz"]
    return {
        **{key: fitted.value for key, fitted in main.items()},
        "gyro_scale": [scale.value for scale in scales],
        "uncertainty": {key: f.uncertainty for key, f in main.items()} | {"gyro_scale": [s[1] for s in scales]},
        "unknown": result.findings.unknown,
        "worn_joints": list(worn_joints(twin)),
        "values": {name: fitted._asdict() for name, fitted in twin.values.items()},
        "check": check and {
            f"{part}_error_rad": {"twin": error(check.twin), "default": error(check.default)}
            for part, error in (("joint", check.joint_error), ("tilt", check.tilt_error))
        },
        "remarks": result.remarks,
    }  # fmt: skip
