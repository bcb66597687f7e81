"""Parameters of the landing_controller, leg_ik and posture_controller nodes."""

from dataclasses import dataclass

from nao_gait.parameters.schema import gone, number, option

# fmt: off


@dataclass(frozen=True)
class Landing:
    """Soft landing: the landing foot yields like a mass on a spring and damper to force above its planned load."""

    enabled: bool = option(True,
        "On, the landing foot yields to an impact, slows just above the floor, feels for a late floor and gives way"
        " on an edge. Off, the foot follows its plan rigidly and lands harder.")
    mass: float = number(1.0, 0.1, 20.0, "kg",
        "Virtual mass of the spring and damper with which the landing foot yields. More makes the foot yield later"
        " and more smoothly, so that less of a short impact is absorbed.")
    damping: float = number(600.0, 100.0, 5000.0, "N·s/m",
        "Virtual damping of the spring and damper with which the landing foot yields. Less lets the foot yield"
        " faster, but it can bounce.")
    stiffness: float = number(10000.0, 1000.0, 50000.0, "N/m",
        "Virtual stiffness of the spring and damper with which the landing foot yields. Less lets the foot yield"
        " further, but it returns to its planned height more slowly.")
    threshold: float = number(45.0, 0.0, 60.0, "N",
        "Force above its planned load that the landing foot takes without yielding. Lower makes the foot yield to"
        " gentler impacts, but also to sensor noise and to the ordinary transfer of weight.")
    max_yield: float = number(0.006, 0.0, 0.015, "m",
        "Furthest that the landing foot may leave its planned height, up to yield or down to feel for the floor. More"
        " absorbs higher bumps, but lets the body sink further on that leg; 0 holds the planned height.")
    lead: float = gone(0.048, 0.0, 0.15, "s", "balance.joint_delay")
    cushion_height: float = number(0.004, 0.0, 0.007, "m",
        "Height above the expected floor from which the landing foot is slowed, and depth below that floor from which"
        " landing.probe_force acts. More softens the landing, but delays it.")
    cushion_damping: float = number(0.0, 0.0, 5000.0, "N·s/m",
        "Upward force of the cushion over the floor, for each m/s by which the landing foot descends faster than"
        " landing.soft_speed. More softens the landing, but delays it; 0 turns the cushion off.")
    soft_speed: float = number(0.05, 0.0, 0.3, "m/s",
        "Speed at which the landing foot may meet the floor without being slowed by the cushion. Lower makes the"
        " landing softer, but later.")
    probe_force: float = number(35.0, 0.0, 100.0, "N",
        "Virtual force that pushes a landing foot down when it has not met the floor where expected. More finds a"
        " lower floor sooner, within landing.max_yield, but meets it harder; 0 turns the probing off.")
    edge_compliance: float = number(0.037, 0.0, 0.3, "rad/(N·m)",
        "Angle by which a sole that lands on an edge gives way, for each N·m of torque on it, up to 0.08 rad. More"
        " lays the sole flat sooner, but the foot steadies the body less as it lands; 0 keeps the sole rigid.")
    edge_time: float = number(0.08, 0.02, 0.5, "s",
        "Time constant with which a sole gives way on an edge, and then returns. Longer spreads the giving way over"
        " more of the step, but answers the first touch less.")
    sill_share: float = number(1.0, 0.0, 1.0, "",
        "Share of a lasting difference in the floor's height under the two feet, as felt at each landing, that the"
        " legs take up. More keeps the body upright with one foot on a sill; 0 takes both feet to be on one plane.")
    tall_cushion: float = number(1800.0, 0.0, 5000.0, "N·s/m",
        "Addition to landing.cushion_damping on straight knees, of which the calm walk gets the part by which its knees"
        " give less than at gait.hip_height. More softens the calm walk's landings, but heats its motors more.")


@dataclass(frozen=True)
class Ik:
    """Inverse kinematics, which turns the planned poses of the torso and the soles into leg joint angles."""

    min_knee_bend: float = number(0.1, 0.0, 0.5, "rad",
        "Least bend that the inverse kinematics leaves in a knee, which would snap to and fro if it were straight."
        " More keeps the knee's speed lower at full stretch, but shortens the leg's reach.")


@dataclass(frozen=True)
class Posture:
    """PD control of the torso's tilt at the hips and ankles. A joint's offset is kp × tilt error + kd × tilt rate."""

    strategy: str = option("both",
        "Which joints correct the torso's tilt: hip uses only the hips, ankle only the loaded ankles, both uses hips"
        " and ankles together, and off leaves the tilt uncorrected.",
        ("hip", "ankle", "both", "off"))
    ankle_pitch_kp: float = number(0.58, 0.0, 1.0, "rad/rad",
        "Pitch offset of a loaded ankle for each radian that the torso leans forward or backward of its plan (kp)."
        " More rights a lean more firmly, but too much sets the robot rocking.")
    ankle_pitch_kd: float = number(0.057, 0.0, 0.2, "s",
        "Pitch offset of a loaded ankle for each rad/s of the torso's pitch rate (kd). More damps slow rocking"
        " forward and backward, but too much makes a standing robot tremble.")
    ankle_roll_kp: float = number(0.15, 0.0, 1.0, "rad/rad",
        "Roll offset of a loaded ankle for each radian that the torso leans sideways of its plan (kp). More rights a"
        " sideways lean more firmly, but works against the walk's own rocking from foot to foot.")
    ankle_roll_kd: float = number(0.001, 0.0, 0.2, "s",
        "Roll offset of a loaded ankle for each rad/s of the torso's roll rate (kd). More damps sideways rocking,"
        " including the rocking that the walk needs, and passes more gyro noise to the ankles.")
    hip_pitch_kp: float = number(0.84, 0.0, 1.0, "rad/rad",
        "Hip pitch offset for each radian that the torso leans forward or backward of its plan (kp). More holds the"
        " torso nearer to its planned lean, but too much sets it rocking.")
    hip_pitch_kd: float = number(0.047, 0.0, 0.1, "s",
        "Hip pitch offset for each rad/s of the torso's pitch rate (kd). More damps rocking forward and backward, but"
        " too much makes a standing robot tremble.")
    hip_roll_kp: float = number(0.42, 0.0, 1.0, "rad/rad",
        "Hip roll offset for each radian that the torso leans sideways of its plan (kp). More holds the torso nearer"
        " to upright, but too much sets it rocking.")
    hip_roll_kd: float = number(0.03, 0.0, 0.1, "s",
        "Hip roll offset for each rad/s of the torso's roll rate (kd). More damps the torso's sideways rocking, but"
        " passes more gyro noise to the hips.")
    swing_pitch_share: float = number(-0.24, -1.5, 1.0, "",
        "Share of the hips' pitch correction that the swing leg gets; 1 treats both legs alike. Lower, below 0, turns"
        " the swing leg the opposite way, which keeps its foot under a body that tips forward or backward, but off the"
        " planned spot.")
    swing_roll_share: float = number(-1.0, -1.5, 1.0, "",
        "Share of the hips' roll correction that the swing leg gets; 1 treats both legs alike. Lower, below 0, turns"
        " the swing leg the opposite way, which keeps its foot under a body that tips sideways, but off the planned"
        " spot.")
    rate_filter: float = number(0.008, 0.0, 0.2, "s",
        "Time constant of the low-pass filter on the tilt rates that the posture's kd gains act on. Longer calms"
        " trembling from gyro noise, but the damping comes later and works less well.")
    max_offset: float = number(0.2, 0.0, 0.5, "rad",
        "Largest posture correction of any hip or ankle joint, before a swing leg's share is applied. More lets the"
        " controller answer a larger tilt in full, but takes the legs further from their plan.")
    knee_kd: float = number(0.065, 0.0, 0.1, "s",
        "Offset of a loaded knee for each rad/s of the torso's pitch rate, if posture.strategy is both. More damps"
        " rocking forward and backward in a walk, but makes the body bob.")
    hip_roll_sag: float = number(0.09, 0.0, 0.12, "rad",
        "Offset of the hip roll joint that carries the robot alone, which makes up for its servo's sag, if"
        " posture.strategy uses the hips. More keeps the swing side from dropping, but too much rocks the body.")
    standing_share: float = number(0.45, 0.1, 1.0, "",
        "Share of all the posture gains that acts while no foot is stepping, or once the IMU has failed. More damps a"
        " standing robot's sway harder, but too much makes one with stiff servos or a long delay tremble.")
    stiff_relief: float = number(3.0, 0.0, 3.0, "",
        "Share by which posture.hip_pitch_kd, knee_kd and hip_roll_sag shrink, for each share by which the knees sag"
        " less than a typical robot's. More calms a robot with stiff servos, but damps it less; 0 treats all alike.")
    soft_sag: float = number(0.06, 0.0, 0.15, "rad",
        "Addition to posture.hip_roll_sag on a robot whose servos are soft, for each unit by which its softness exceeds"
        " 1.4. More keeps its hips level on one foot, but rocks it harder.")


@dataclass(frozen=True)
class Swing:
    """Corrections of the swing leg's joint targets, so that the swing foot follows its plan more closely."""

    tracking: bool = option(False,
        "On, the swing leg's tracking error is learnt and undone, so the foot follows its plan more closely, though"
        " fast walks over tiles fell more often in simulation. Off, the targets are left as they are.")
    adaptation: float = number(3.0, 0.0, 20.0, "1/s",
        "Rate at which swing.tracking learns the swing leg's error. Higher learns in fewer steps, but also picks up"
        " noise and passing disturbances; 0 stops the learning.")
    max_offset: float = number(0.06, 0.0, 0.1, "rad",
        "Largest correction that swing.tracking adds to any hip or knee joint of the swing leg. More can undo the"
        " larger error of a worn robot, but lets a wrongly learnt correction move the foot further.")
    dead_time: float = gone(0.036, 0.0, 0.12, "s", "balance.joint_delay")
    lead: float = number(0.024, 0.0, 0.05, "s",
        "Time by which the targets of a leg without load run ahead of their plan, to make up for the servos' own"
        " lag. More makes the swing foot follow its plan more closely, until it overshoots; 0 turns that off.")
    yaw_lead: float = number(0.026, 0.0, 0.06, "s",
        "Time by which the target of the slow hip yaw motor runs ahead of its plan. More gets each step's turn done"
        " before the foot lands, until it overshoots; 0 turns that off.")
    soft_lead: float = number(0.012, 0.0, 0.05, "s",
        "Time by which both legs' targets lead the plan on a robot whose servos are soft, for each unit by which its"
        " softness exceeds 1.4. More makes up for more of their lag, but asks for jerkier moves.")
    stiff_lag: float = number(0.05, 0.0, 0.1, "s",
        "Time constant with which both legs' targets trail the plan on a robot whose servos are stiff, for each unit by"
        " which its softness is below 0.8. More keeps such a robot from stamping, but its feet come later.")


@dataclass(frozen=True)
class Arms:
    """Arm swing that cancels the yaw moment of the swinging legs, and so steadies the heading."""

    swing: bool = option(True,
        "On, each arm swings opposite to the leg on its side, which cancels the legs' yaw moment and steadies the"
        " heading. Off, the arms hang still.")
    gain: float = number(2.3, 0.0, 2.5, "",
        "Factor on the arm swing that would, in theory, just cancel the legs' yaw moment. More swings the arms"
        " further, up to about 45°; too much or too little lets the heading wobble with each step.")
