"""What naoqi_driver asks of NAOqi besides what the walk uses. It aborts at its start if one of these is missing."""

# ruff: noqa: N802 (NAOqi names its methods)
from __future__ import annotations

from collections.abc import Sequence

from nao_gait.model.joints import HIP_YAW_PITCH, INDEX, JOINT_NAMES, JOINTS
from nao_gait.numerics import Floats
from nao_gait.robots.naoqi import keys

# NAOqi lists the right hip too, which has no motor of its own, and has an order of its own.
_ARM = ("ShoulderPitch", "ShoulderRoll", "ElbowYaw", "ElbowRoll", "WristYaw", "Hand")
_LEG = ("HipYawPitch", "HipRoll", "HipPitch", "KneePitch", "AnklePitch", "AnkleRoll")
_CHAINS = (("Head", ("Yaw", "Pitch")), ("L", _ARM), ("L", _LEG), ("R", _LEG), ("R", _ARM))
BODY_NAMES = [start + end for start, ends in _CHAINS for end in ends]
_JOINT_OF = INDEX | {"RHipYawPitch": HIP_YAW_PITCH}
_PARTS = ("Device/LeftArm/Version", "Device/RightArm/Version", "Device/Hand/Left/Version", "Device/Legs/Version")


def fixed_memory(version: str) -> list[tuple[str, object]]:
    """The keys that never change. The virtual robot has no charger."""
    names = ["Head/FullHeadId", "Body/SoftwareRequirement", *(f"Body/{part}" for part in _PARTS)]
    return [
        ("RobotConfig/Body/Type", "Nao"),
        *zip(keys.BODY_VERSIONS, (f"V{version}.0", f"{version}.0.0")),
        *((f"RobotConfig/{name}", "virtual") for name in names),
        ("Device/DeviceList/ChestBoard/BodyId", "virtual"),
        ("Device/SubDeviceList/Battery/Current/Sensor/Value", 0.0),
        ("BatteryPowerPluggedChanged", 0),
        ("BatteryFullChargedFlagChanged", 0),
    ]


class MotionQueries:
    """The part of ALMotion that only answers."""

    def __init__(self) -> None:
        self._sensed: Sequence[float] = [0.0] * len(JOINT_NAMES)
        self._torso: Floats = (0.0,) * 6  # x, y, z, roll, pitch and yaw in the world

    def getRobotConfig(self) -> list[list[str]]:
        return [["Model Type"], ["naoH25"]]

    def getSensorNames(self) -> list[str]:
        return ["CameraTop", "CameraBottom", "InertialSensor"]

    def getBodyNames(self, group: str) -> list[str]:
        return [name for name in BODY_NAMES if group == "Body" or name in INDEX]

    def getLimits(self, name: str) -> list[list[float]]:
        joint = JOINTS[_JOINT_OF[name]]
        return [[joint.lower, joint.upper, joint.max_speed, joint.motor.stall_torque]]

    def getAngles(self, names: str | list[str], use_sensors: bool) -> list[float]:
        """Always the sensors'."""
        listed = BODY_NAMES if names == "Body" else [names] if isinstance(names, str) else names
        return [self._sensed[_JOINT_OF[name]] for name in listed]

    def getPosition(self, name: str, frame: int, use_sensors: bool) -> list[float]:
        if (name, frame) != ("Torso", 1):
            raise RuntimeError("the virtual ALMotion gives only the torso's position in the world")
        return list(self._torso)

    def getRobotVelocity(self) -> list[float]:
        """Of NAOqi's own walk, which the virtual robot lacks."""
        return [0.0, 0.0, 0.0]


class ALAudioDevice:
    def setClientPreferences(self, name: str, rate: int, channels: int, deinterleaved: int) -> None:
        pass

    def subscribe(self, name: str) -> None:
        """The robot would have to connect to the subscriber, which the launch file does not let listen."""
        raise RuntimeError(f"ALProxy::ALProxy\n\tCan't find service: {name}")


class ALRobotModel:
    def _getMicrophoneConfig(self) -> int:
        return 0


class ALVideoDevice:
    """Its cameras give no pictures."""

    def subscribeCamera(self, name: str, camera: int, resolution: int, colour_space: int, rate: float) -> str:
        return name

    def getImageRemote(self, handle: str) -> None:
        pass

    def unsubscribe(self, handle: str) -> bool:
        return True


class ALSonar:
    def __init__(self) -> None:
        self._subscribers: set[str] = set()

    def subscribe(self, name: str) -> None:
        self._subscribers.add(name)

    def unsubscribe(self, name: str) -> None:
        self._subscribers.discard(name)


class ALBodyTemperature:
    def setEnableNotifications(self, enabled: bool) -> None:
        pass


class ALTextToSpeech:
    def say(self, text: str) -> None:
        print(f"The robot says {text!r}.", flush=True)


def devices() -> list[object]:
    return [ALAudioDevice(), ALRobotModel(), ALVideoDevice(), ALSonar(), ALBodyTemperature(), ALTextToSpeech()]
