"""Parameters of what the robot does besides walking: the user's head and arms, and the cool stand."""

from dataclasses import dataclass

from nao_gait.parameters.schema import number, option

# fmt: off


@dataclass(frozen=True)
class UpperBody:
    """The head, arms and hands, when the user moves them."""

    shoulder_speed: float = number(3.0, 0.5, 7.0, "rad/s",
        "Top speed of the shoulder joints; a quicker trajectory is followed late. Higher allows brisker gestures, but"
        " throws the robot about more.")
    counterweight: float = number(1.0, 0.0, 1.5, "",
        "Share of the shift of weight from the head and arms that the legs make up for. More suits a robot that"
        " carries something in its hands; 0 lets the weight go with the arms.")


@dataclass(frozen=True)
class Stand:
    """The cool stand: an idle robot straightens its knees, and stops its leg motors from pushing against each other."""

    cool: bool = option(True,
        "On, a robot that has stood idle for stand.idle_time changes to the cool stand. Off, it stays in the walk's"
        " bent stance, in which the knees overheat but the first step comes sooner.")
    idle_time: float = number(10.0, 1.0, 600.0, "s",
        "Time without a request or a hard push after which the cool stand begins. Shorter spares the knees"
        " in short pauses too, but delays more walks' first step.")
    hip_height: float = number(0.242, 0.22, 0.247, "m",
        "Height of the hip joints above the floor in the cool stand. Higher straightens the knees and keeps them"
        " cooler, but leaves the legs less reach to catch a push.")
    balance_point: float = number(0.018, 0.0, 0.03, "m",
        "Distance by which the weight is ahead of the ankles in the cool stand. More guards against a push backward,"
        " but heats the ankles.")
    max_relief: float = number(0.05, 0.0, 0.08, "rad",
        "Largest offset that a leg joint's target gets so that it stops pushing against the floor or the other leg."
        " More relieves a robot with larger joint errors; 0 turns the relief off.")
