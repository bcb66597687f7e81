"""Parameters of the landing_controller, leg_ik and posture_controller nodes."""

from dataclasses import dataclass

from nao_gait.parameters.schema import number, option


@dataclass(frozen=True)
class Landing:
    """The landing foot as a mass on a spring and damper, driven by force above its planned load."""

    enabled: bool = option(True, "Let the landing foot yield.")
    mass: float = number(1.0, 0.1, 20.0, "kg", "Virtual mass. More yields later.")
    damping: float = number(600.0, 100.0, 5000.0, "N·s/m", "Virtual damping. Less yields faster, and can bounce.")
    stiffness: float = number(10000.0, 1000.0, 50000.0, "N/m", "Virtual stiffness. Less yields further.")
    threshold: float = number(15.0, 0.0, 60.0, "N", "Force above the planned load that is let through.")
    max_yield: float = number(0.006, 0.0, 0.015, "m", "Furthest the foot may yield.")


@dataclass(frozen=True)
class Ik:
    """Inverse kinematics."""

    min_knee_bend: float = number(0.1, 0.0, 0.5, "rad", "Keeps the knee from straight, where it would snap.")


@dataclass(frozen=True)
class Posture:
    """PD control of torso tilt. An offset is kp × tilt error + kd × tilt rate."""

    strategy: str = option("both", "Which joints correct the torso's tilt.", ("hip", "ankle", "both", "off"))
    ankle_pitch_kp: float = number(0.01, 0.0, 1.0, "rad/rad", "Ankle pitch against a lean.")
    ankle_pitch_kd: float = number(0.095, 0.0, 0.2, "s", "Ankle pitch against rocking fore and aft.")
    ankle_roll_kp: float = number(0.1, 0.0, 1.0, "rad/rad", "Ankle roll against a lean to the side.")
    ankle_roll_kd: float = number(0.03, 0.0, 0.2, "s", "Ankle roll against rocking sideways.")
    hip_pitch_kp: float = number(0.2, 0.0, 1.0, "rad/rad", "Hip pitch against a lean.")
    hip_pitch_kd: float = number(0.04, 0.0, 0.1, "s", "Hip pitch against rocking fore and aft.")
    hip_roll_kp: float = number(0.08, 0.0, 1.0, "rad/rad", "Hip roll against a lean to the side.")
    hip_roll_kd: float = number(0.03, 0.0, 0.1, "s", "Hip roll against rocking sideways.")
    rate_filter: float = number(0.017, 0.0, 0.2, "s", "Time constant of the filter on the tilt rates.")
    max_offset: float = number(0.25, 0.0, 0.5, "rad", "Largest correction of any joint.")


@dataclass(frozen=True)
class Arms:
    """Arm swing against the legs' yaw moment."""

    swing: bool = option(True, "Swing the arms.")
    gain: float = number(1.5, 0.0, 2.5, "", "Factor on the swing that cancels the legs' moment in theory.")
