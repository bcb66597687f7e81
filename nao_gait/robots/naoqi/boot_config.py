"""naoqi_driver's configuration, and how to give it one that starts and is quick, without touching its installation.

The driver's one thread runs a converter, sleeps until the next is due, and only then takes one message from each
subscription. So it is quick if no converter takes long, and a cheap one is due often.
"""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

from nao_gait.errors import FileError

PACKAGE = "naoqi_driver"
FILE = "share/boot_config.json"  # in the package's share folder
# These abort the driver at its start. The last three call ALMemory.subscriber, which fails between libqi 3 and a NAOqi
# before 2.8. For audio the robot would have to connect to the driver; version 2.1.2 only complains when it cannot.
EVENT_CONVERTERS = ("audio", "bumper", "touch_hand", "touch_head")
_TICK_RATE = 200  # Hz of the IMU's converter, which makes one call at most


def quickened(config: dict[str, Any], joint_states: bool) -> dict[str, Any]:
    """`joint_states` makes up to 53 calls for each sample, so it stays on only for a walk that reads it."""
    converters = dict(config.get("converters", {}))
    changes: dict[str, dict[str, object]] = {
        "joint_states": {"enabled": joint_states},
        "imu_torso": {"enabled": True, "frequency": _TICK_RATE},
        "odom": {"enabled": False},  # it would poll NAOqi's own walk whenever someone listens to our odom
        **{name: {"enabled": False} for name in EVENT_CONVERTERS},
    }
    for name, change in changes.items():
        converters[name] = converters.get(name, {}) | change
    return config | {"converters": converters}


def write_overlay(prefix: Path, installed_share: Path, joint_states: bool) -> None:
    """Make `prefix` hold the package's files with a quick configuration.

    No parameter names that file, but the driver finds it through AMENT_PREFIX_PATH, where this prefix can come first.
    """
    try:
        config = quickened(json.loads((installed_share / FILE).read_text(encoding="utf-8-sig")), joint_states)
    except (OSError, ValueError, TypeError, AttributeError) as error:
        raise FileError(f"cannot read {installed_share / FILE}: {error}. Mend it, or use driver:=false") from None
    marker, own = prefix / "share/ament_index/resource_index/packages" / PACKAGE, prefix / "share" / PACKAGE / FILE
    for path, text in ((marker, ""), (own, json.dumps(config, indent=2))):
        path.parent.mkdir(parents=True)
        path.write_text(text, encoding="utf-8")
    for path in (installed_share / FILE).parent.iterdir():  # its URDF lies here too
        if path.name != own.name:
            (own.parent / path.name).symlink_to(path)
