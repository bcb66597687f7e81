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
    lead: float = number(0.048, 0.0, 0.15, "s", "Time from command to motion, by which the cushion acts early.")
    cushion_height: float = number(
        0.002, 0.0, 0.007, "m", "Height over the expected floor from which the foot is slowed."
    )
    cushion_damping: float = number(
        600.0, 0.0, 5000.0, "N·s/m", "Force of the cushion, for each m/s above the soft speed."
    )
    soft_speed: float = number(0.05, 0.0, 0.3, "m/s", "Speed at which the foot may meet the floor.")
    probe_force: float = number(10.0, 0.0, 100.0, "N", "Pushes a foot down that has not met the floor where expected.")
    edge_compliance: float = number(0.02, 0.0, 0.3, "rad/(N·m)", "How far a sole that lands on an edge gives way.")


@dataclass(frozen=True)
class Ik:
    """Inverse kinematics."""

    min_knee_bend: float = number(0.1, 0.0, 0.5, "rad", "Keeps the knee from straight, where it would snap.")


@dataclass(frozen=True)
class Posture:
    """PD control of torso tilt. An offset is kp × tilt error + kd × tilt rate."""

    strategy: str = option("both", "Which joints correct the torso's tilt.", ("hip", "ankle", "both", "off"))
    ankle_pitch_kp: float = number(0.16, 0.0, 1.0, "rad/rad", "Ankle pitch against a lean.")
    ankle_pitch_kd: float = number(0.05, 0.0, 0.2, "s", "Ankle pitch against rocking fore and aft.")
    ankle_roll_kp: float = number(0.0008, 0.0, 1.0, "rad/rad", "Ankle roll against a lean to the side.")
    ankle_roll_kd: float = number(0.0037, 0.0, 0.2, "s", "Ankle roll against rocking sideways.")
    hip_pitch_kp: float = number(0.39, 0.0, 1.0, "rad/rad", "Hip pitch against a lean.")
    hip_pitch_kd: float = number(0.043, 0.0, 0.1, "s", "Hip pitch against rocking fore and aft.")
    hip_roll_kp: float = number(0.17, 0.0, 1.0, "rad/rad", "Hip roll against a lean to the side.")
    hip_roll_kd: float = number(0.033, 0.0, 0.1, "s", "Hip roll against rocking sideways.")
    swing_pitch_share: float = number(
        -0.51, -1.5, 1.0, "", "Share of the hips' pitch correction that the swing leg gets."
    )
    swing_roll_share: float = number(-0.56, -1.5, 1.0, "", "Likewise, of their roll correction.")
    rate_filter: float = number(0.02, 0.0, 0.2, "s", "Time constant of the filter on the tilt rates.")
    max_offset: float = number(0.25, 0.0, 0.5, "rad", "Largest correction of any joint.")


@dataclass(frozen=True)
class Swing:
    """Adaptive correction of the swing leg's joint targets."""

    tracking: bool = option(False, "Learn and undo the swing leg's tracking error.")
    adaptation: float = number(3.0, 0.0, 20.0, "1/s", "How fast it learns.")
    max_offset: float = number(0.06, 0.0, 0.1, "rad", "Largest correction of any joint.")
    dead_time: float = number(0.036, 0.0, 0.12, "s", "Lag behind the targets that is accepted.")


@dataclass(frozen=True)
class Arms:
    """Arm swing against the legs' yaw moment."""

    swing: bool = option(True, "Swing the arms.")
    gain: float = number(1.2, 0.0, 2.5, "", "Factor on the swing that cancels the legs' moment in theory.")
