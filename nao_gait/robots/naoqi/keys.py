"""Names in ALMemory and the DCM."""

from __future__ import annotations

from nao_gait.model.joints import INDEX, JOINT_NAMES, KNEE

_DEVICE = "Device/SubDeviceList/"


def _per_joint(suffix: str) -> list[str]:
    return [f"{_DEVICE}{name}/{suffix}/Value" for name in JOINT_NAMES]


IMU = [
    f"{_DEVICE}InertialSensor/{kind}{axis}/Sensor/Value" for kind in ("Gyroscope", "Accelerometer") for axis in "XYZ"
]
CELLS = [
    f"{_DEVICE}{foot}Foot/FSR/{end}{side}/Sensor/Value"
    for foot in "LR"
    for end in ("Front", "Rear")
    for side in ("Left", "Right")
]
POSITIONS = _per_joint("Position/Sensor")
TEMPERATURES = _per_joint("Temperature/Sensor")
BATTERY = f"{_DEVICE}Battery/Charge/Sensor/Value"
DCM_TIME = "DCM/Time"
POSITION_ACTUATORS = _per_joint("Position/Actuator")
KNEE_ACTUATORS = [POSITION_ACTUATORS[knee] for knee in KNEE]
SENSORS = [*IMU, *CELLS, *POSITIONS, *TEMPERATURES, BATTERY, DCM_TIME, *KNEE_ACTUATORS]

HARDNESS_ACTUATORS = _per_joint("Hardness/Actuator")
ELBOWS = INDEX["LElbowYaw"], INDEX["RElbowYaw"]  # every NAO has these, and a walk holds them still
ELBOW_ACTUATORS = [POSITION_ACTUATORS[elbow] for elbow in ELBOWS]
ELBOW_HARDNESSES = [HARDNESS_ACTUATORS[elbow] for elbow in ELBOWS]
HEAD_TOUCH = [f"{_DEVICE}Head/Touch/{place}/Sensor/Value" for place in ("Front", "Middle", "Rear")]
CHEST_BUTTON = f"{_DEVICE}ChestBoard/Button/Sensor/Value"
HAND_TOUCH = [f"{_DEVICE}{hand}Hand/Touch/{place}/Sensor/Value" for hand in "LR" for place in ("Back", "Left", "Right")]
BUMPERS = [f"{_DEVICE}{foot}Foot/Bumper/{side}/Sensor/Value" for foot in "LR" for side in ("Left", "Right")]
SONARS = [f"{_DEVICE}US/{side}/Sensor/Value" for side in ("Left", "Right")]
TOUCH = [CHEST_BUTTON, *HEAD_TOUCH, *HAND_TOUCH]  # in the order of a frame's
LED_GROUPS = {
    "left_eye": "LeftFaceLeds", "right_eye": "RightFaceLeds", "left_foot": "LeftFootLeds", "right_foot": "RightFootLeds"
}  # fmt: skip
POLLED = [*SENSORS, *ELBOW_ACTUATORS, *HARDNESS_ACTUATORS, *TOUCH, *BUMPERS, *SONARS]  # in one call in each cycle
BODY_VERSIONS = ["RobotConfig/Body/BaseVersion", "RobotConfig/Body/Version"]
LIFE_FIGURE, LIFE_DISABLED = "Autonomous Life", "disabled"  # its name on /diagnostics, and its state when off
