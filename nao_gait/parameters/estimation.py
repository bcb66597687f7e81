"""Parameters of the state_estimator node."""

from dataclasses import dataclass

from nao_gait.parameters.schema import number, option

# fmt: off


@dataclass(frozen=True)
class Estimator:
    """Estimation of the torso's tilt, the centre of mass and the feet's contact from the IMU, joints and FSRs."""

    gyro_noise: float = number(0.03, 0.001, 0.5, "rad/s",
        "Error that the thesis's tilt filter expects of the gyro, including the motion that its slow sampling misses."
        " Higher trusts each gyro sample less, so the tilt rates are smoother but later.")
    rate_noise: float = number(2.0, 0.05, 20.0, "rad/s/√s",
        "How fast the thesis's tilt filter expects the torso's roll and pitch rates to change. Lower makes the"
        " estimated rates smoother, but later.")
    bias_drift: float = number(2e-4, 0.0, 0.01, "rad/s/√s",
        "How fast the thesis's tilt filter expects the gyro's bias to wander. Higher follows a drifting bias sooner,"
        " but takes more of a walk's accelerations for bias.")
    accelerometer_noise: float = number(3.0, 0.02, 20.0, "m/s²",
        "Error that the thesis's tilt filter expects of the accelerometer while the robot moves. Higher leans more on"
        " the gyro, so jolts disturb the tilt less, but drift is corrected more slowly.")
    impact_distrust: float = number(0.5, 0.0, 20.0, "",
        "Accelerometer error that the thesis's tilt filter adds for each m/s² by which the reading's magnitude"
        " differs from gravity. More keeps landings and pushes out of the tilt, but leaves the gyro's drift less"
        " corrected in a walk.")
    trust_in_legs: float = number(0.5, 0.0, 1.0, "",
        "Share of a walk's mean pitch that is taken from the support leg instead of the IMU, on a floor that seems"
        " level. More removes more of the false pitch that the IMU shows in a walk, but mistakes more of a gentle"
        " slope for level.")
    push_noise: float = number(5.0, 0.2, 30.0, "m/s²",
        "Acceleration of the centre of mass, from forces that no sensor explains, that its filter expects. Higher"
        " makes the estimated speed and capture point follow a push more quickly, but makes them noisier.")
    learn_mounting: bool = option(True,
        "On, up to 3.5° of IMU mounting error is learnt from the legs when the robot first rests on both feet, which"
        " needs a level floor at that time. Off, no such error is learnt, as suits a calibrated robot.")
    calibrate_fsr: bool = option(True,
        "On, each force sensor's gain is learnt from the robot's weight, and its zero while its foot is in the air."
        " Off, gains and zeros stay as they are, so an uncalibrated robot misjudges its foot loads.")
    support_release: float = number(0.05, 0.02, 0.5, "",
        "Share of the total load below which a foot stops being reported as the support foot. Higher reports each"
        " change sooner, but may take a rebound for a step. The gaits do not use the reported support foot.")
    support_dwell: float = number(0.12, 0.0, 0.4, "s",
        "Shortest time between two changes of the reported support foot; load that rebounds sooner is ignored. Longer"
        " hides more false changes, but reports quick steps late. The gaits do not use the reported support foot.")
    first_fsr_gain: float = number(1.0 / 0.7, 0.7, 4.0, "",
        "Factor on all force sensors until each one's own gain is learnt; a calibration file with FSR gains makes it"
        " 1. Higher suits sensors that read low, but overstates the first foot loads if they do not.",
        read_only=True)
    com_position_noise: float = number(0.003, 0.0002, 0.01, "m",
        "Error that the centre of mass's filter expects of the legs' kinematics, whose soles slip and rock. Higher"
        " keeps a landing's jolt out of the estimated speed, but leaves the speed more to the accelerometer.")
    com_acceleration_noise: float = number(1.5, 0.3, 10.0, "m/s²",
        "Error that the centre of mass's filter expects of the accelerometer, which is not at the centre of mass."
        " Lower notices a push sooner, but takes more of the torso's own shaking for one.")
    zmp_noise: float = number(0.06, 0.005, 0.2, "m",
        "Error that the centre of mass's filter expects of the ZMP from the force sensors, which are late and do not"
        " reach the sole's edge. Lower trusts them more, which makes the estimated speed lag in a push.")
    filter: str = option("torso_and_floor",
        "Which filter gives the torso's tilt and rates: torso_and_floor also uses the sole that carries the robot, and"
        " thesis is Liu's, which uses the IMU alone. Only that one reads the thesis's tilt filter's five parameters.",
        ("torso_and_floor", "thesis"))
    servo_softness: float = number(0.0, 0.0, 5.0, "",
        "How far this robot's knees give under its weight, against a typical one's, as a calibration walk has found."
        " More lifts the feet higher in the first steps, until the robot has learnt its own; 0 is for not known.",
        read_only=True)
    servo_briskness: float = number(0.0, 0.0, 1.2, "",
        "How briskly this robot's legs followed their targets in a calibration walk. Higher calls them weak sooner;"
        " 0 compares them only with their best since the start.",
        read_only=True)


@dataclass(frozen=True)
class Odometry:
    """Dead reckoning of the robot's position and heading from the legs and the gyro, and how it is published."""

    use_yaw_gyro: bool = option(True,
        "On, the heading comes from the gyro if it has a z axis, or else from the legs. Off, the heading always comes"
        " from the legs, which miss slip and so drift faster.")
    forward_scale: float = number(1.019, 0.5, 1.5, "",
        "Factor on the measured forward and backward travel, which gear play that no encoder sees makes too short."
        " More reports a longer way, so the speed feedback slows the walk and a goal is reached after less true"
        " distance.")
    sideways_scale: float = number(1.0, 0.5, 1.5, "",
        "Factor on the measured sideways travel. More reports a longer way, so the speed feedback slows the side"
        " steps and a goal is reached after less true distance.")
    turn_scale: float = number(1.0, 0.5, 1.5, "",
        "Factor on the measured turning, from the gyro or the legs, as for a gyro whose scale is off. More reports a"
        " larger turn, so the speed feedback slows the turning and a goal is reached after less true rotation.")
    publish_tf: bool = option(True,
        "On, the transform from odom to base_link is published on tf. Off, the odometry goes only to the odom topic,"
        " so that another node can publish the transform.")
    publish_footprint: bool = option(True,
        "On, the transform from base_link to base_footprint is published on tf, whatever publish_tf says. Off, another"
        " node can publish that frame.")
    error_factor: float = number(1.0, 0.1, 20.0, "",
        "Factor on the standard deviations in odom's covariances, which were measured on simulated robots. More makes"
        " a filter that fuses odom trust it less. It does not change the walk.")
    gyro_scale_error: float = number(0.046, 0.0, 0.2, "",
        "Standard deviation of the yaw gyro's scale, for odom's covariances; a calibration file with that scale makes"
        " it 0.005. More widens the heading's bounds faster in a turn. It does not change the walk.")
    flight_time: float = number(0.1, 0.0, 0.2, "s",
        "Longest time for which the body is taken to keep its speed while neither foot feels the floor, as between"
        " a sprint's steps. Longer bridges a longer bounce, but adds false distance when the robot is picked up.")
    hip_play: float = number(0.025, 0.0, 0.05, "rad",
        "Play of the left hip's yaw joint that the odometry does not pass on to the right leg, which has no such"
        " encoder. More keeps a worn hip from shortening the measured steps, but hides that much true motion.")
