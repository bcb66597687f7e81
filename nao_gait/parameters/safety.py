"""Parameters of the supervisor and the guard."""

from dataclasses import dataclass

from nao_gait.parameters.schema import number, option


@dataclass(frozen=True)
class Supervisor:
    """When the robot may walk, and how it gets up and sits down."""

    command_timeout: float = number(0.5, 0.1, 60.0, "s", "Age at which a velocity request expires.")
    stamped_cmd_vel: bool = option(False, "Take cmd_vel as TwistStamped instead of Twist.", read_only=True)
    pose_speed: float = number(0.6, 0.3, 1.2, "rad/s", "Mean joint speed when rising and crouching.")
    leg_stiffness: float = number(1.0, 0.6, 1.0, "", "Stiffness of the legs when awake.")
    upper_stiffness: float = number(0.6, 0.1, 1.0, "", "Stiffness of the head and arms when awake.")
    fall_angle: float = number(0.65, 0.5, 1.0, "rad", "Tilt, predicted 0.1 s ahead, that counts as a fall.")
    slow_temperature: float = number(68.0, 40.0, 80.0, "°C", "Joint temperature from which the robot slows down.")
    rest_temperature: float = number(76.0, 50.0, 85.0, "°C", "Joint temperature at which the robot sits down.")
    slow_battery: float = number(0.2, 0.0, 0.6, "", "Charge below which the robot slows down.")
    rest_battery: float = number(0.08, 0.0, 0.4, "", "Charge at which the robot sits down.")


@dataclass(frozen=True)
class Guard:
    """The last check before the motors."""

    speed_share: float = number(1.0, 0.5, 1.0, "", "Share of each joint's top speed that a command may ask.")
    timeout: float = number(
        0.1, 0.04, 0.5, "s", "Time without commands or sensors that ends a walk; a stand waits 4 times as long."
    )


@dataclass(frozen=True)
class Record:
    """Recordings, as MCAP. A file that exists is never replaced: the new one gets a number."""

    file: str = option("", "Record the whole run here; empty for none.", read_only=True)
    fall_folder: str = option("", "Gets the 10 s before each fall; empty for ~/.ros/nao_gait/falls.", read_only=True)
