"""Parameters of the robot node and its back ends."""

from dataclasses import dataclass

from nao_gait.parameters.schema import number, option

# fmt: off

PASSWORD_VARIABLE = "NAO_PASSWORD"


@dataclass(frozen=True)
class Robot:
    """The link to the robot: which back end is driven, with which calibration, and at what cycle."""

    backend: str = option("sim",
        "What the robot node drives: sim is the built-in MuJoCo robot, naoqi is a NAO under NAOqi, and lola is a NAO"
        " V6 in RoboCup mode or a simulator that speaks its LoLA protocol.",
        ("sim", "naoqi", "lola"), read_only=True)
    calibration: str = option("",
        "Path of a file from nao-gait calibrate, which corrects the IMU's mounting, the force sensors and the joints'"
        " zeros. Leave it empty to use no calibration.",
        read_only=True)
    cycle: float = number(0.012, 0.01, 0.03, "s",
        "Time between sensor frames, and so between joint commands; on LoLA it has to match the robot's own 12 ms."
        " Longer loads the computer and a NAOqi link less, but the reflexes answer later.",
        read_only=True)
    external: str = option("",
        "Stages that the suite does not start because you run nodes of your own in their place, with commas between"
        " them, such as landing_controller. Leave it empty to start all stages.",
        read_only=True)


@dataclass(frozen=True)
class Naoqi:
    """The link to a NAO V4 or V5 under NAOqi. A password is read from the environment variable `NAO_PASSWORD`."""

    ip: str = option("127.0.0.1",
        "IP address or host name of the robot that runs NAOqi.",
        read_only=True)
    port: int = number(0, 0, 65535, "",
        "TCP port on which NAOqi listens. The value 0 picks the usual one: 9559, or 9503 with TLS.",
        read_only=True)
    tls: str = option("auto",
        "Whether the connection to NAOqi is encrypted with TLS: on always, off never, and auto when the environment"
        " variable NAO_PASSWORD holds a password. The password is sent only over TLS.",
        ("auto", "on", "off"), read_only=True)
    user: str = option("nao",
        "Login name that is sent to NAOqi, over TLS only, with the password from the environment variable"
        " NAO_PASSWORD.",
        read_only=True)
    model: str = option("auto",
        "The robot's version, which decides the signs of the IMU's axes: v4 (which has no yaw gyro), v5 or v6. With"
        " auto the robot is asked, and taken for a V5 if it does not say.",
        ("auto", "v4", "v5", "v6"), read_only=True)
    commands: str = option("auto",
        "How joint targets reach the robot: driver through naoqi_driver, motion straight to ALMotion, and dcm to the"
        " DCM, past ALMotion's smoothing (NAOqi 2.1 only). The choice auto takes the driver while it is quick enough,"
        " or else ALMotion.",
        ("auto", "driver", "motion", "dcm"), read_only=True)
    sensors: str = option("qi",
        "Where the joint angles and the IMU are read: qi polls the robot directly in each cycle, and driver takes"
        " them from naoqi_driver's topics. The force sensors are read over qi either way.",
        ("qi", "driver"), read_only=True)
    allow_fall_manager: bool = option(False,
        "On, the robot walks even if NAOqi's fall manager cannot be turned off, although that manager may cut the"
        " motors in mid-step. Off, the robot refuses to wake in that case.")
    max_driver_delay: float = number(0.03, 0.02, 0.06, "s",
        "Longest delay that naoqi_driver may add to the joint targets before it counts as too slow to be used. More"
        " tolerates a slower driver, but costs speed and balance.")
    shared: str = option("head",
        "What other programs may move through ALMotion or naoqi_driver, because the suite sends it targets only while"
        " they change: head is the head and hands, upper_body adds the arms, and nothing shares no joint.",
        ("head", "upper_body", "nothing"), read_only=True)


@dataclass(frozen=True)
class Lola:
    """The link over LoLA to a NAO V6 in RoboCup mode, or to a simulator's imitation of one."""

    socket: str = option("/tmp/robocup",
        "Path of the Unix socket on which LoLA is served, or HOST:PORT for a TCP connection.",
        read_only=True)
    variant: str = option("robot",
        "What serves LoLA: robot is a NAO V6, which keeps its own time, and webots and gazebo are simulators, which"
        " wait for each answer. With webots the FSRs also have another order and scale.",
        ("robot", "webots", "gazebo"), read_only=True)
    ssh: str = option("",
        "Login on the robot, as USER@HOST, through which LoLA is reached from this computer with your SSH key;"
        " lola.socket is then the path on the robot. Leave it empty on board.",
        read_only=True)


@dataclass(frozen=True)
class Sim:
    """The simulated robot, the world in which it walks, and how the simulator runs."""

    build: str = option("drawn",
        "Which robot is simulated: drawn is one of the randomised robots, picked by sim.seed, nominal is a typical"
        " robot in good order, and worn has every flaw near its worst at once. The choice wide is as drawn, but with"
        " far softer or stiffer servos, a large gyro offset, and a computer that stalls.",
        ("drawn", "nominal", "worn", "wide"), read_only=True)
    seed: int = number(0, 0, 2**31 - 1, "",
        "Seed of the random numbers that pick the randomised robot, its sensor noise and the heights of the tiles."
        " The same seed gives the same robot and floor again.",
        read_only=True)
    link_delay: float = number(0.0, 0.0, 0.1, "s",
        "Dead time of a bridge such as NAOqi, added to the simulated robot's own between command and motion. Longer"
        " imitates a slower link, on which the reflexes act later and the robot falls more easily.",
        read_only=True)
    view: bool = option(False,
        "On, the simulator's window opens and shows the robot. Off, the simulation runs without a window.",
        read_only=True)
    world: str = option("flat",
        "What surrounds the simulated robot: flat is a bare floor, ramp leads up, across and down again at sim.slope,"
        " and tiles is a field of 20 cm tiles of random heights up to sim.tile_height. The rooms classroom and maze"
        " have obstacles, and anything else is the path of a room's file.",
        read_only=True)
    slope: float = number(0.07, 0.0, 0.3, "rad",
        "Angle of the ramp, which leads up and down again, when sim.world is ramp. More makes the ramp steeper and"
        " harder to cross.",
        read_only=True)
    tile_height: float = number(0.006, 0.0, 0.03, "m",
        "Greatest height of the 20 cm tiles when sim.world is tiles; each gets a random height up to this one. More"
        " makes the floor rougher, so the robot trips more easily.",
        read_only=True)
    gazebo: str = option("auto",
        "Which release of Gazebo is started: jetty (gz-sim 10), ionic (9), harmonic (8), fortress (6) or classic"
        " (Gazebo 11). The choice auto takes the newest that is found.",
        ("auto", "jetty", "ionic", "harmonic", "fortress", "classic"), read_only=True)
    speed: float = number(1.0, 0.05, 100.0, "",
        "Highest ratio of simulated time to wall-clock time; 1 is real time. Higher finishes a run sooner, as far as"
        " the computer can keep up, and below 1 the robot moves in slow motion.")
    lock_step_timeout: float = number(5.0, 0.1, 600.0, "s",
        "Wall-clock time that the simulation waits for a command before it goes on without one and the guard crouches"
        " the robot. Longer tolerates a slow or paused node, but a dead one freezes the simulation for longer.")
    start: str = option("crouched",
        "Pose in which the MuJoCo robot starts: crouched is a tidy crouch, and slumped leans 58° forward, as a limp"
        " V6 sags. From the others it has to get up. Gazebo's robot can start on its front, its back or a side too.",
        ("crouched", "slumped", "front", "back", "left", "right", "sitting"), read_only=True)
    heat: bool = option(True,
        "On, the MuJoCo robot's motors warm up with their current, and its battery runs down. Off, it reports neither"
        " temperatures nor a charge, and can walk for ever.",
        read_only=True)
    payload: float = number(0.0, 0.0, 0.6, "kg",
        "Mass that the MuJoCo robot carries, half in each hand. More pulls the robot further forward when it holds its"
        " arms out, and heats the shoulders.",
        read_only=True)
    twin: str = option("",
        "Path of a file from nao-gait identify, which makes the simulated robot like the one that was recorded. Then"
        " sim.build nominal is the best fit, drawn varies it within its uncertainty, and worn errs on the bad side.",
        read_only=True)
    gyro_error: float = number(0.08, 0.0, 0.2, "",
        "Largest share by which each axis of a drawn or worn robot's gyro reads too much or too little. More makes the"
        " heading of an uncalibrated robot drift further in each turn, and 0 is a gyro as after a perfect calibration.",
        read_only=True)
    false_echoes: float = number(0.02, 0.0, 0.5, "",
        "Share of the MuJoCo robot's sonar samples that are an echo of nothing, at a random distance. More tests a"
        " program harder; 0 gives none.",
        read_only=True)
    missing_echoes: float = number(0.05, 0.0, 1.0, "",
        "Share of the MuJoCo robot's sonar samples that miss an obstacle. More tests a program harder; 1 makes the"
        " sonars deaf.",
        read_only=True)
