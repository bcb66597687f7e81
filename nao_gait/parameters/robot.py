"""Parameters of the robot node and its back ends."""

from dataclasses import dataclass

from nao_gait.parameters.schema import number, option


@dataclass(frozen=True)
class Robot:
    """The link to the robot."""

    cycle: float = number(0.012, 0.01, 0.03, "s", "Time between sensor frames.", read_only=True)


@dataclass(frozen=True)
class Sim:
    """The simulated robot."""

    build: str = option(
        "drawn", "Which robot: drawn from the spread by the seed, a typical one or a worn one.",
        ("drawn", "nominal", "worn"), read_only=True,
    )  # fmt: skip
    seed: int = number(0, 0, 2**31 - 1, "", "Draws the robot and its sensor noise.", read_only=True)
    link_delay: float = number(0.0, 0.0, 0.1, "s", "Dead time of a bridge, added to the robot's.", read_only=True)
    view: bool = option(False, "Open the MuJoCo viewer.", read_only=True)
    speed: float = number(1.0, 0.05, 100.0, "", "Highest ratio of simulated time to wall-clock time.")
    lock_step_timeout: float = number(
        5.0, 0.1, 600.0, "s", "Wall-clock wait for a command, after which the simulation goes on without."
    )
