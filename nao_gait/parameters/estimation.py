"""Parameters of the state_estimator node."""

from dataclasses import dataclass

from nao_gait.parameters.schema import number, option


@dataclass(frozen=True)
class Estimator:
    """Torso attitude and foot contact."""

    gyro_noise: float = number(0.03, 0.001, 0.5, "rad/s", "Gyro error, with what its slow sampling misses.")
    rate_noise: float = number(
        2.0, 0.05, 20.0, "rad/s/√s", "How fast the torso's rates can change. Lower is smoother and later."
    )
    bias_drift: float = number(2e-4, 0.0, 0.01, "rad/s/√s", "How fast the gyro's bias can wander.")
    accelerometer_noise: float = number(
        3.0, 0.02, 20.0, "m/s²", "Accelerometer error in motion. Higher leans more on the gyro."
    )
    impact_distrust: float = number(
        0.5, 0.0, 20.0, "", "Added accelerometer error for each m/s² by which its magnitude is off gravity."
    )
    trust_in_legs: float = number(
        0.5, 0.0, 1.0, "", "Share of a walk's mean pitch that comes from the legs, on a floor that seems level."
    )
    push_noise: float = number(
        9.0, 0.2, 30.0, "m/s²", "Force on the centre of mass that no sensor explains. Higher is quicker."
    )
    learn_mounting: bool = option(
        True, "Learn up to 3.5° of IMU mounting error from the legs at first rest. Needs a level floor then."
    )
    calibrate_fsr: bool = option(True, "Learn each force cell's zero and gain from the robot's weight.")
    support_release: float = number(0.05, 0.02, 0.5, "", "Share of the load below which a foot gives up the support.")
    support_dwell: float = number(
        0.12, 0.0, 0.4, "s", "Shortest time between support changes. Load that rebounds sooner is ignored."
    )
    first_fsr_gain: float = number(
        1.0 / 0.7, 0.7, 4.0, "", "Factor on the force cells until their own is learnt. A calibration file makes it 1.",
        read_only=True,
    )  # fmt: skip


@dataclass(frozen=True)
class Odometry:
    """Dead reckoning, and how it is published."""

    use_yaw_gyro: bool = option(True, "Take heading from the gyro if it has a z axis, or else from the legs.")
    forward_scale: float = number(
        1.035, 0.5, 1.5, "", "Factor on forward travel. Play that no encoder sees shortens it."
    )
    sideways_scale: float = number(1.0, 0.5, 1.5, "", "Factor on sideways travel.")
    turn_scale: float = number(1.0, 0.5, 1.5, "", "Factor on turning, for a gyro whose scale is off.")
    publish_tf: bool = option(True, "Publish the transform from odom to base_link.")
