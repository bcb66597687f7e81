"""Parameters of the reflexes."""

from dataclasses import dataclass

from nao_gait.parameters.schema import number, option


@dataclass(frozen=True)
class Balance:
    """Recovery from pushes, and fitting the feet to the floor."""

    joint_delay: float = number(
        0.048, 0.0, 0.15, "s", "Time from command to motion, across which the balance is predicted."
    )
    toe_margin: float = number(0.026, 0.0, 0.05, "m", "Length at the toes that the ankles do not count on.")
    heel_margin: float = number(0.0021, 0.0, 0.03, "m", "Length at the heels that the ankles do not count on.")
    side_margin: float = number(0.0, -0.03, 0.03, "m", "Width at the soles' outer edges that they do not count on.")
    ankle_damping: float = number(6.0, 0.0, 12.0, "1/s", "kd of the ankle strategy's PD law, in a stand.")
    ankle_yield: float = number(0.2, 0.0, 1.0, "m/m", "How far the hips move for each metre of ZMP that it asks.")
    hips: bool = option(True, "Swing the upper body when the ankles do not suffice, in a stand.")
    hip_torque: float = number(3.2, 1.0, 6.0, "N·m", "Torque of both hips in that swing.")
    hip_range: float = number(0.6, 0.1, 1.0, "", "Share of 0.35 rad that the upper body may swing.")
    stepping: bool = option(True, "Step out of a stand, and move the landing spot of the reactive gait.")
    foresight: float = number(0.043, 0.0, 0.3, "s", "Furthest that a step looks ahead to its landing.")
    band_ahead: float = number(0.098, 0.0, 0.2, "m", "Capture point ahead of the landing ankle that lengthens a step.")
    band_behind: float = number(0.052, 0.0, 0.2, "m", "Capture point behind it that shortens a step.")
    band_aside: float = number(0.063, -0.03, 0.2, "m", "Capture point outside it that widens a step.")
    band_per_speed: float = number(0.69, 0.0, 1.5, "s²/m", "How far the first two grow, by the square of the speed.")
    step_gain: float = number(0.86, 0.0, 4.0, "", "How far the foot moves for each metre beyond those bands.")
    side_step_gain: float = number(0.64, 0.0, 4.0, "", "Likewise, aside.")
    longest_ahead: float = number(0.1, 0.04, 0.22, "m", "Longest step forward that it may make.")
    longest_behind: float = number(0.11, 0.04, 0.18, "m", "Longest step backward.")
    widest: float = number(0.17, 0.1, 0.22, "m", "Widest step, between the ankles.")
    foot_speed: float = number(
        0.88, 0.2, 2.0, "m/s", "Fastest that plan and recovery together move one foot past the other."
    )
    side_speed: float = number(0.5, 0.1, 1.5, "m/s", "Fastest that a step is widened.")
    support_share: float = number(0.48, -0.5, 0.7, "", "Share of a step's change that the support foot makes.")
    lift_per_shift: float = number(0.25, 0.0, 0.5, "m/m", "Added lift for each metre that the foot is moved.")
    haste: float = number(0.57, 0.0, 12.0, "1/m", "How much quicker a step gets as it is moved.")
    level_pitch: float = number(0.76, 0.0, 1.5, "", "Share of the torso's pitch error that the swing sole undoes.")
    level_roll: float = number(0.03, 0.0, 1.5, "", "Likewise, of its roll.")
    slopes: bool = option(True, "Fit the stance to a sloping floor.")
    slope_time: float = number(1.1, 0.2, 5.0, "s", "Time constant of the slope's estimate.")
    slope_threshold: float = number(0.03, 0.0, 0.1, "rad", "Slope that is ignored, as a biased IMU makes as much.")
