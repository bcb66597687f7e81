"""Parameters of the gait generators."""

from dataclasses import dataclass

from nao_gait.parameters.schema import number, option


@dataclass(frozen=True)
class Gait:
    """What all generators share. Changes to the stance are eased in."""

    generator: str = option(
        "reactive", "The gait generator. A change waits for a stand.", ("reactive", "lip", "natural")
    )
    hip_height: float = number(0.215, 0.19, 0.2475, "m", "Height of the hips. Lower reaches further and runs hotter.")
    hip_forward: float = number(-0.0024, -0.015, 0.035, "m", "How far the hips are ahead of the ankles.")
    lean: float = number(0.15, -0.1, 0.25, "rad", "Forward pitch of the torso.")
    stance_width: float = number(0.102, 0.09, 0.13, "m", "Distance between the ankles.")
    foot_gap: float = number(0.008, 0.002, 0.02, "m", "Least sideways gap between the soles' edges.")


@dataclass(frozen=True)
class Limits:
    """Requests beyond these are scaled down, keeping their direction and curvature."""

    forward: float = number(0.47, 0.01, 0.6, "m/s", "Top speed forward.")
    backward: float = number(0.345, 0.01, 0.4, "m/s", "Top speed backward.")
    sideways: float = number(0.24, 0.01, 0.3, "m/s", "Top speed sideways.")
    turn: float = number(2.3, 0.05, 3.0, "rad/s", "Top turning rate.")
    blend: float = number(
        2.0, 1.0, 6.0, "", "How the limits combine: 1 shares them out, 2 is an ellipsoid, more nears a box."
    )
    acceleration: float = number(0.32, 0.02, 1.5, "m/s²", "Fastest gain of speed, forward or backward.")
    braking: float = number(0.5, 0.1, 2.0, "m/s²", "Fastest loss of speed, forward or backward.")
    sideways_acceleration: float = number(0.63, 0.1, 2.0, "m/s²", "Fastest change of sideways speed.")
    turn_acceleration: float = number(5.6, 0.5, 12.0, "rad/s²", "Fastest change of the turning rate.")
    steady_tilt: float = number(
        0.07, 0.03, 0.5, "rad", "Pitching beyond which these speeds shrink, until the walk is steady."
    )
    step_change: float = number(
        0.04, 0.01, 0.15, "m", "Most that a listed footstep may differ in length from the last."
    )


@dataclass(frozen=True)
class Reactive:
    """The default generator: quick steps that measured load ends."""

    step_time: float = number(0.19, 0.18, 0.4, "s", "Planned time of one step.")
    step_time_per_speed: float = number(
        -0.031, -0.15, 0.15, "s²/m", "Added step time for each m/s forward or backward."
    )
    step_time_per_turn: float = number(
        0.005, 0.0, 0.02, "s³/rad²", "Added step time by the square of the turn rate, for the slow hip yaw motor."
    )
    time_dither: float = number(
        0.08, 0.0, 0.12, "", "Share by which the step time varies, so that the IMU's sampling errors average out."
    )
    lift: float = number(0.013, 0.004, 0.03, "m", "Height of the swing foot when stepping on the spot.")
    lift_per_forward: float = number(0.18, 0.0, 0.2, "m/m", "Added lift for each metre of step length.")
    lift_per_sideways: float = number(0.086, 0.0, 0.2, "m/m", "Added lift for each metre of side step.")
    lift_per_turn: float = number(0.0002, 0.0, 0.03, "m/rad", "Added lift for each radian of turn.")
    toe_lift: float = number(1.4, -2.0, 3.0, "rad/m", "How far the swing foot's leading end rises, by step length.")
    toe_lift_peak: float = number(0.55, 0.2, 0.9, "", "Phase at which it is highest.")
    lift_peak: float = number(0.3, 0.2, 0.7, "", "Phase of the step at which the foot is highest.")
    first_lift: float = number(0.5, 0.1, 1.0, "", "Share of the lift in the first step, which starts the rocking.")
    last_lift: float = number(0.6, 0.1, 1.0, "", "Share of the lift in the last step, which ends the rocking.")
    swing_end: float = number(0.86, 0.6, 1.0, "", "Phase at which the swing foot has reached its place.")
    hip_shift_per_speed: float = number(
        -0.0051, -0.08, 0.08, "s", "How far the hips move ahead for each m/s of forward speed."
    )
    hip_shift_per_backward: float = number(0.032, -0.08, 0.12, "s", "How far they move back for each m/s backward.")
    hip_drop_per_speed: float = number(0.024, 0.0, 0.1, "s²/m", "How far they sink, by the square of that speed.")
    hip_shift_per_acceleration: float = number(
        0.0068, 0.0, 0.06, "s²", "How far the hips move ahead for each m/s² of forward acceleration."
    )
    hip_shift_per_curve: float = number(
        0.023, -0.02, 0.05, "s²", "How far they move into a curve, by its acceleration."
    )
    sideways_evenness: float = number(
        0.42, 0.0, 1.0, "", "In a side step, 0 eases the body along with the foot and 1 moves it at a steady speed."
    )
    turn_evenness: float = number(0.85, 0.0, 1.0, "", "In a turn, 0 eases the feet round and 1 turns them steadily.")
    trim_rate: float = number(
        0.12, 0.0, 0.3, "", "Share of the speed error, by odometry, that each step corrects. 0 walks open loop."
    )
    turn_opening: float = number(0.7, 0.5, 1.0, "", "Share of a turn made by the step that opens the toes.")
    switch_phase: float = number(0.68, 0.3, 1.0, "", "Earliest phase at which load can end a step.")
    switch_share: float = number(0.15, 0.1, 0.9, "", "Share of the load on the swing foot that ends a step.")
    blind_phase: float = number(0.9, 0.7, 1.3, "", "Phase at which a step ends when neither foot feels load.")
    step_timeout: float = number(2.5, 1.2, 4.0, "", "Multiple of the step time after which a step ends anyway.")


@dataclass(frozen=True)
class Lip:
    """The `lip` generator (Hugel and Jouandeau 2012). The paper's symbols are in brackets."""

    com_height: float = number(0.3, 0.15, 0.6, "m", "Height of the pendulum (zG). Higher sways less.")
    step_time: float = number(0.21, 0.16, 0.5, "s", "Time of one step when walking (Tst).")
    turn_step_time: float = number(0.2, 0.16, 0.5, "s", "Time of one step when turning on the spot (Tst).")
    sway_time: float = number(0.3, 0.1, 1.5, "s", "Time of the sway that begins a walk, and of the one that ends it.")
    position_weight: float = number(80.0, 1.0, 500.0, "", "Cost of the body's distance from its target (alpha).")
    velocity_weight: float = number(0.8, 0.2, 10.0, "s²", "Cost of its velocity's distance from the target's (beta).")
    max_step_forward: float = number(0.055, 0.01, 0.1, "m", "Longest step forward (lx max).")
    max_step_backward: float = number(0.03, 0.01, 0.1, "m", "Longest step backward (lx max).")
    max_step_sideways: float = number(0.04, 0.01, 0.08, "m", "Widest step of the leading foot (ly max).")
    max_step_turn: float = number(0.52, 0.1, 0.8, "rad", "Largest turn of the leading foot (theta max).")
    turn_centre: float = number(-0.01, -0.15, 0.15, "m", "How far ahead of the ankles the robot turns on the spot.")
    agility: float = number(0.6, 0.1, 1.0, "", "Share of the acceleration limits by which steps grow and shrink.")
    turn_while_walking: bool = option(True, "Walk curves. If off, the larger of a request's walk and turn wins.")
    halt_between: bool = option(False, "Halt between a walk and a turn on the spot, as the paper does.")
    check_zmp: bool = option(True, "Shorten a step whose planned ZMP would leave the sole.")
    zmp_margin: float = number(0.005, 0.0, 0.025, "m", "Least distance of the planned ZMP from the sole's edge.")
    zmp_inward: float = number(0.014, -0.02, 0.025, "m", "How far inside the ankle the ZMP is wanted. More sways less.")
    lift: float = number(0.02, 0.004, 0.03, "m", "Height of the swing foot when stepping on the spot.")
    lift_per_forward: float = number(0.04, 0.0, 0.2, "m/m", "Added lift for each metre of step length.")
    lift_peak: float = number(0.47, 0.2, 0.7, "", "Phase of the step at which the foot is highest.")
    swing_end: float = number(0.95, 0.6, 1.0, "", "Phase at which the swing foot has reached its place.")
    trim_rate: float = number(0.1, 0.0, 0.3, "", "Share of the speed error, by odometry, that each step corrects.")


@dataclass(frozen=True)
class Natural:
    """The `natural` generator (Liu 2015, chapter 3). The thesis's symbols are in brackets."""

    step_time: float = number(0.23, 0.18, 0.6, "s", "Time of one step (Tstep).")
    double_support: float = number(0.01, 0.0, 0.4, "", "Share of a step with both feet down (tau dsp).")
    speed_ripple: float = number(0.01, 0.0, 0.02, "m/s", "How much faster the waist is between the feet (Vmax - Vmin).")
    sway: float = number(0.001, 0.0, 0.04, "m", "How far the waist moves towards the support foot (Al).")
    bob: float = number(0.002, 0.0, 0.006, "m", "How much lower the waist is between the feet (zmax - zmin).")
    crouch_per_speed: float = number(0.1, 0.0, 0.2, "s", "How far the waist sinks for each m/s above 0.1 m/s.")
    min_knee_bend: float = number(0.2, 0.11, 0.6, "rad", "The waist sinks rather than stretch a knee further.")
    lift: float = number(0.016, 0.004, 0.03, "m", "Height of the swing foot when stepping on the spot (Hfoot).")
    lift_per_forward: float = number(0.13, 0.0, 0.2, "m/m", "Added lift for each metre of step length.")
    first_lift: float = number(0.9, 0.1, 1.0, "", "Share of the lift in the first step and in the last.")
    lean_time: float = number(0.2, 0.05, 1.5, "s", "Time to lean onto the first foot, and back from the last.")
    max_forward: float = number(0.26, 0.01, 0.35, "m/s", "Top speed forward, if the common limit is higher.")
    max_backward: float = number(0.1, 0.01, 0.2, "m/s", "Top speed backward, likewise.")
    max_sideways: float = number(0.05, 0.01, 0.1, "m/s", "Top speed sideways, likewise.")
    max_turn: float = number(0.5, 0.05, 1.0, "rad/s", "Top turning rate, likewise.")
    agility: float = number(0.4, 0.1, 1.0, "", "Share of the acceleration limits in development and decay.")
    trim_rate: float = number(0.1, 0.0, 0.3, "", "Share of the speed error, by odometry, that each step corrects.")
