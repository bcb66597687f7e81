"""Parameters of the robot node and its back ends."""

from dataclasses import dataclass

from nao_gait.parameters.schema import number, option

PASSWORD_VARIABLE = "NAO_PASSWORD"


@dataclass(frozen=True)
class Robot:
    """The link to the robot."""

    backend: str = option("sim", "What the robot node drives.", ("sim", "naoqi", "lola"), read_only=True)
    calibration: str = option("", "A file from nao-gait calibrate; empty for none.", read_only=True)
    cycle: float = number(0.012, 0.01, 0.03, "s", "Time between sensor frames.", read_only=True)


@dataclass(frozen=True)
class Naoqi:
    """A NAO V4 or V5 under NAOqi. A password is read from the environment variable `NAO_PASSWORD`."""

    ip: str = option("127.0.0.1", "The robot's address or name.", read_only=True)
    port: int = number(0, 0, 65535, "", "NAOqi's port; 0 means 9559, or 9503 with TLS.", read_only=True)
    tls: str = option("auto", "Use TLS; auto does when there is a password.", ("auto", "on", "off"), read_only=True)
    user: str = option("nao", "The login name that goes with the password.", read_only=True)
    model: str = option(
        "auto", "Decides the IMU's signs; auto asks the robot.", ("auto", "v4", "v5", "v6"), read_only=True
    )
    commands: str = option(
        "auto",
        "The joint targets' way: naoqi_driver, ALMotion or the DCM. auto takes the driver while it is quick enough.",
        ("auto", "driver", "motion", "dcm"),
        read_only=True,
    )
    sensors: str = option(
        "qi", "Where joints and IMU are read: over qi, or from naoqi_driver's topics.", ("qi", "driver"), read_only=True
    )
    allow_fall_manager: bool = option(
        False, "Walk even if NAOqi's fall manager cannot be turned off. It may cut the motors in mid-step."
    )
    max_driver_delay: float = number(
        0.03, 0.02, 0.06, "s", "Delay that naoqi_driver may add to the joint targets. More tolerates a slower driver,"
        " and costs speed and balance.",
    )  # fmt: skip


@dataclass(frozen=True)
class Lola:
    """A NAO V6 in RoboCup mode, or a simulator's imitation of one."""

    socket: str = option("/tmp/robocup", "The socket's path, or HOST:PORT for TCP.", read_only=True)
    variant: str = option(
        "robot",
        "The simulators wait for each answer, and webots has another FSR order and scale.",
        ("robot", "webots", "gazebo"),
        read_only=True,
    )


@dataclass(frozen=True)
class Sim:
    """The simulated robot."""

    build: str = option(
        "drawn", "Which robot: drawn from the spread by the seed, a typical one or a worn one.",
        ("drawn", "nominal", "worn"), read_only=True,
    )  # fmt: skip
    seed: int = number(0, 0, 2**31 - 1, "", "Draws the robot and its sensor noise.", read_only=True)
    link_delay: float = number(0.0, 0.0, 0.1, "s", "Dead time of a bridge, added to the robot's.", read_only=True)
    view: bool = option(False, "Open the simulator's window.", read_only=True)
    world: str = option("flat", "What lies ahead of the robot.", ("flat", "ramp", "tiles"), read_only=True)
    slope: float = number(0.07, 0.0, 0.3, "rad", "Of the ramp, which leads up and down again.", read_only=True)
    tile_height: float = number(0.006, 0.0, 0.03, "m", "Of the highest of the 20 cm tiles.", read_only=True)
    gazebo: str = option(
        "auto", "Which Gazebo; auto takes the first that is found.", ("auto", "harmonic", "fortress", "classic"),
        read_only=True,
    )  # fmt: skip
    speed: float = number(1.0, 0.05, 100.0, "", "Highest ratio of simulated time to wall-clock time.")
    lock_step_timeout: float = number(
        5.0, 0.1, 600.0, "s", "Wall-clock wait for a command, after which the simulation goes on without."
    )
    start: str = option(
        "crouched", "How the MuJoCo robot is found: in a tidy crouch, or slumped 58° forward as a limp V6 sags.",
        ("crouched", "slumped"), read_only=True,
    )  # fmt: skip
