"""Parameters of the gait generators."""

from dataclasses import dataclass

from nao_gait.parameters.schema import number, option


@dataclass(frozen=True)
class Gait:
    """What all generators share. Changes to the stance are eased in."""

    generator: str = option("reactive", "The gait generator. A change waits for a stand.", ("reactive",))
    hip_height: float = number(0.222, 0.19, 0.243, "m", "Height of the hips. Lower reaches further and runs hotter.")
    hip_forward: float = number(0.005, -0.005, 0.035, "m", "How far the hips are ahead of the ankles.")
    lean: float = number(0.12, -0.1, 0.25, "rad", "Forward pitch of the torso.")
    stance_width: float = number(0.098, 0.09, 0.13, "m", "Distance between the ankles.")
    foot_gap: float = number(0.008, 0.002, 0.02, "m", "Least sideways gap between the soles' edges.")


@dataclass(frozen=True)
class Limits:
    """Requests beyond these are scaled down, keeping their direction and curvature."""

    forward: float = number(0.28, 0.01, 0.6, "m/s", "Top speed forward.")
    backward: float = number(0.24, 0.01, 0.4, "m/s", "Top speed backward.")
    sideways: float = number(0.18, 0.01, 0.3, "m/s", "Top speed sideways.")
    turn: float = number(1.7, 0.05, 3.0, "rad/s", "Top turning rate.")
    blend: float = number(
        2.0, 1.0, 6.0, "", "How the limits combine: 1 shares them out, 2 is an ellipsoid, more nears a box."
    )
    acceleration: float = number(0.38, 0.02, 1.5, "m/s²", "Fastest gain of speed, forward or backward.")
    braking: float = number(0.5, 0.1, 2.0, "m/s²", "Fastest loss of speed, forward or backward.")
    sideways_acceleration: float = number(0.29, 0.1, 2.0, "m/s²", "Fastest change of sideways speed.")
    turn_acceleration: float = number(4.5, 0.5, 12.0, "rad/s²", "Fastest change of the turning rate.")


@dataclass(frozen=True)
class Reactive:
    """The default generator: quick steps that measured load ends."""

    step_time: float = number(0.25, 0.18, 0.4, "s", "Planned time of one step.")
    time_dither: float = number(
        0.08, 0.0, 0.12, "", "Share by which the step time varies, so that the IMU's sampling errors average out."
    )
    lift: float = number(0.013, 0.004, 0.03, "m", "Height of the swing foot when stepping on the spot.")
    lift_per_forward: float = number(0.09, 0.0, 0.2, "m/m", "Added lift for each metre of step length.")
    lift_per_sideways: float = number(0.06, 0.0, 0.2, "m/m", "Added lift for each metre of side step.")
    lift_peak: float = number(0.27, 0.2, 0.7, "", "Phase of the step at which the foot is highest.")
    first_lift: float = number(0.5, 0.1, 1.0, "", "Share of the lift in the first step, which starts the rocking.")
    last_lift: float = number(0.6, 0.1, 1.0, "", "Share of the lift in the last step, which ends the rocking.")
    swing_end: float = number(0.78, 0.6, 1.0, "", "Phase at which the swing foot has reached its place.")
    overrun: float = number(0.1, 0.0, 0.6, "", "Share of a step for which the body travels on if landing is late.")
    hip_shift_per_speed: float = number(
        0.038, -0.08, 0.08, "s", "How far the hips move ahead for each m/s of forward speed."
    )
    hip_shift_per_acceleration: float = number(
        0.015, 0.0, 0.06, "s²", "How far the hips move ahead for each m/s² of forward acceleration."
    )
    sideways_evenness: float = number(
        0.4, 0.0, 1.0, "", "In a side step, 0 eases the body along with the foot and 1 moves it at a steady speed."
    )
    trim_rate: float = number(
        0.12, 0.0, 0.3, "", "Share of the speed error, by odometry, that each step corrects. 0 walks open loop."
    )
    turn_opening: float = number(0.7, 0.5, 1.0, "", "Share of a turn made by the step that opens the toes.")
    switch_phase: float = number(0.6, 0.3, 1.0, "", "Earliest phase at which load can end a step.")
    switch_share: float = number(0.27, 0.1, 0.9, "", "Share of the load on the swing foot that ends a step.")
    blind_phase: float = number(0.9, 0.7, 1.3, "", "Phase at which a step ends when neither foot feels load.")
    step_timeout: float = number(2.5, 1.2, 4.0, "", "Multiple of the step time after which a step ends anyway.")
