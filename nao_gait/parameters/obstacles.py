"""Parameters for what stands in the robot's way."""

from dataclasses import dataclass

from nao_gait.parameters.schema import number, option

# fmt: off


@dataclass(frozen=True)
class Obstacles:
    """What the robot does about an echo of its sonars, and about a pressed bumper. It can always back away."""

    stop: bool = option(False,
        "On, the robot stands short of an obstacle that its sonars hear. Off, it walks on slowly until it meets it.")
    distance: float = number(0.3, 0.22, 0.7, "m",
        "Distance of an echo at which obstacles.stop ends a walk forward. More leaves more room, but the sonars also"
        " hear what is beside the way, so the robot needs wider passages.")
    speed: float = number(0.14, 0.03, 0.6, "m/s",
        "Top speed forward while the sonars hear an obstacle. Higher loses less time near walls, but meeting one may"
        " then topple the robot; 0.6 never slows it.")
    bumpers: bool = option(True,
        "On, a pressed bumper ends a walk forward. Off, the bumpers are only reported, as for one that is stuck.")
