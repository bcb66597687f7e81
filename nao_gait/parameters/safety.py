"""Parameters of the supervisor and the guard."""

from dataclasses import dataclass

from nao_gait.parameters.schema import number, option

# fmt: off


@dataclass(frozen=True)
class Supervisor:
    """The supervisor, which decides when the robot may walk, and how it rises, sits down and gets up."""

    command_timeout: float = number(0.5, 0.1, 60.0, "s",
        "Age at which a velocity request expires and the robot stops. Longer suits a sender that publishes rarely,"
        " but the robot walks on for longer after that sender has died.")
    stamped_cmd_vel: bool = option(False,
        "On, the cmd_vel topic takes TwistStamped messages. Off, it takes plain Twist messages.",
        read_only=True)
    pose_speed: float = number(0.6, 0.3, 1.2, "rad/s",
        "Mean speed, roughly, of the joint that has furthest to go when the robot rises or crouches. Higher gets the"
        " robot up and down sooner, but upsets its balance more.")
    leg_stiffness: float = number(1.0, 0.6, 1.0, "",
        "Stiffness of the leg joints while the robot is awake, as a share of the motors' full torque. Less spares the"
        " motors and gears, but the legs may sag and lag behind their targets.")
    upper_stiffness: float = number(0.6, 0.1, 1.0, "",
        "Stiffness of the head and arms while the robot is awake, as a share of the motors' full torque. Less lets"
        " them give way when touched, but the arms follow their swing less well.")
    fall_angle: float = number(0.66, 0.5, 1.0, "rad",
        "Tilt of the torso, predicted 0.1 s ahead, that counts as a fall and makes the robot tuck and go soft. Lower"
        " leaves more time to tuck, but gives up on pushes that a step might have caught.")
    slow_temperature: float = number(68.0, 40.0, 80.0, "°C",
        "Temperature of the hottest joint from which the speed limits shrink, to 40 % at supervisor.rest_temperature."
        " Lower spares the motors earlier, but slows the robot sooner.")
    rest_temperature: float = number(76.0, 50.0, 85.0, "°C",
        "Temperature of the hottest joint at which the robot sits down; it can be woken again once that joint is 3 °C"
        " cooler. Higher lets the robot walk for longer, but risks overheating the motors.")
    slow_battery: float = number(0.2, 0.0, 0.6, "",
        "Battery charge, from 0 to 1, below which the speed limits shrink, to 40 % at supervisor.rest_battery. Higher"
        " eases the load on a weak battery earlier, but slows the robot sooner.")
    rest_battery: float = number(0.08, 0.0, 0.4, "",
        "Battery charge, from 0 to 1, at which the robot sits down and refuses to wake. Lower lets the robot walk for"
        " longer, but risks losing power while it is on its feet.")
    auto_get_up: bool = option(False,
        "On, the robot gets up by itself after a fall, and then waits for a fresh request. Off, it lies there until"
        " get_up is called.")
    get_up_pace: float = number(1.0, 0.6, 1.0, "",
        "Speed of the motions with which the robot gets up from the floor, as a share of the fastest. Lower is"
        " gentler and easier to follow with your hands, but the motors strain for longer.")
    get_up_tries: int = number(5, 1, 10, "",
        "How often the robot tries to get up before it stays down. More tries free it from more tight spots, but"
        " heat the motors of a robot that cannot make it.")


@dataclass(frozen=True)
class Guard:
    """The guard: the last check before the motors. It crouches the robot if commands or sensor frames stop."""

    speed_share: float = number(1.0, 0.5, 1.0, "",
        "Share of each joint's top speed that a command may ask for; a faster change is slowed to that speed. Less is"
        " gentler on the gears, but quick steps and recoveries fall behind their plan.")
    timeout: float = number(0.1, 0.04, 0.5, "s",
        "Time without commands or sensor frames that ends a walk and crouches the robot; a stand waits 4 times as"
        " long, unless a sensor sends unusable data. Longer tolerates a busy computer, but a walk that resumes after a"
        " pause can topple.")


@dataclass(frozen=True)
class Record:
    """Recordings of a run and of falls, as MCAP. A file that exists is never replaced: the new one gets a number."""

    file: str = option("",
        "Path of the MCAP file in which the whole run is recorded. Leave it empty to record only falls.",
        read_only=True)
    fall_folder: str = option("",
        "Folder that gets a recording of the 10 s before each fall, and of the fall itself. Leave it empty to use"
        " ~/.ros/nao_gait/falls.",
        read_only=True)
