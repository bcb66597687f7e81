"""Parameters of the reflexes."""

from dataclasses import dataclass

from nao_gait.parameters.schema import gone, number, option

# fmt: off


@dataclass(frozen=True)
class Balance:
    """Reflexes that recover from a push with the ankles, the hips or a step, and that fit the feet to the floor."""

    joint_delay: float = number(0.048, 0.0, 0.15, "s",
        "Time from a joint command to the motion, as it is assumed when the nodes start. The robot learns its own"
        " in its first steps, and a calibration file can bring it. Longer makes the reflexes act sooner until then.")
    toe_margin: float = number(0.038, 0.0, 0.05, "m",
        "Length of sole at the toes that the ankles do not count on to hold the capture point. More brings in the"
        " hips or a step sooner after a forward push, also when the ankles would have sufficed.")
    heel_margin: float = number(0.017, 0.0, 0.03, "m",
        "Length of sole at the heels that the ankles do not count on to hold the capture point. More brings in the"
        " hips or a step sooner after a backward push, also when the ankles would have sufficed.")
    side_margin: float = number(0.005, -0.03, 0.03, "m",
        "Width at the soles' outer edges that the ankles do not count on in a stand; a negative value counts on more"
        " than the sole. More brings in the hips or a step sooner after a sideways push, at times needlessly.")
    ankle_damping: float = number(6.0, 0.0, 12.0, "1/s",
        "Damping gain (kd) of the ankle strategy's PD law, which asks for a ZMP shift against the body's speed in a"
        " stand. More brakes a sway harder, but also answers smaller motions and noise; 0 turns the law off.")
    ankle_yield: float = number(0.0, 0.0, 1.0, "m/m",
        "Distance that the hips move against a sway, in a stand, for each metre of ZMP shift that the ankle strategy"
        " asks for. More brakes the sway harder, with up to 2 cm of hip travel, but can overshoot; 0 keeps the hips"
        " still.")
    hips: bool = option(False,
        "On, a standing robot swings its upper body to catch a push that the ankles cannot hold (the hip strategy)."
        " Off, only the ankles and, with balance.stepping, a step are left.")
    hip_torque: float = number(5.5, 1.0, 6.0, "N·m",
        "Torque of both hips together with which the hip strategy plans its swing of the upper body. More swings"
        " faster and counts on catching slightly harder pushes without a step, but the motors may not keep up.")
    hip_range: float = number(1.0, 0.1, 1.0, "",
        "Share of the upper body's full swing (0.35 rad forward, 0.3 backward, 0.12 sideways) that the hip strategy"
        " may use. More takes on harder pushes without a step, but tilts the torso further.")
    stepping: bool = option(True,
        "On, the robot catches a hard push by stepping out of a stand, and the reactive gait moves its landing spot"
        " and its time in mid-step. Off, the feet keep to their plan, and smaller pushes topple the robot.")
    foresight: float = number(0.046, 0.0, 0.3, "s",
        "Longest time that a step looks ahead towards its landing, on top of balance.joint_delay, to predict an"
        " escaping capture point. Longer moves the foot sooner and further, but magnifies noise into needless recovery"
        " steps.")
    band_ahead: float = number(0.085, 0.0, 0.2, "m",
        "Distance that the predicted capture point may lie ahead of the landing ankle before the landing spot moves"
        " forward. More gives fewer needless recovery steps, but a later answer to a forward push.")
    band_behind: float = number(0.03, 0.0, 0.2, "m",
        "Distance that the predicted capture point may lie behind the landing ankle before the landing spot moves"
        " back, shortening a forward step. More gives fewer needless recovery steps, but a later answer to a backward"
        " push.")
    band_aside: float = number(0.053, -0.03, 0.2, "m",
        "Distance that the predicted capture point may lie sideways beyond the landing ankle before the step is"
        " widened. More gives fewer needless recovery steps, but a later answer to a sideways push.")
    band_per_speed: float = number(0.7, 0.0, 1.5, "s²/m",
        "Growth of balance.band_ahead and balance.band_behind with the square of the forward or backward speed. More"
        " keeps a fast walk's own rocking from causing recovery steps, but answers a push at speed later.")
    step_gain: float = number(1.3, 0.0, 4.0, "",
        "Distance that the landing spot moves forward or backward for each metre that the capture point lies beyond"
        " balance.band_ahead or balance.band_behind. More makes bigger recovery steps, which can overshoot.")
    side_step_gain: float = number(0.48, 0.0, 4.0, "",
        "Distance that the landing spot moves outward for each metre that the capture point lies beyond"
        " balance.band_aside. More makes wider recovery steps, which can throw the robot back to the other side.")
    longest_ahead: float = number(0.12, 0.04, 0.22, "m",
        "Greatest forward length, from ankle to ankle, to which a recovery may stretch a step. Longer can catch a"
        " harder forward push, but takes the legs nearer to the end of their reach.")
    longest_behind: float = number(0.11, 0.04, 0.18, "m",
        "Greatest backward length, from ankle to ankle, to which a recovery may stretch a step. Longer can catch a"
        " harder backward push, but takes the legs nearer to the end of their reach.")
    widest: float = number(0.21, 0.1, 0.22, "m",
        "Greatest width, between the ankles, to which a recovery may widen a step. More can catch a harder sideways"
        " push, but leaves the feet far apart for the next step.")
    foot_speed: float = number(0.85, 0.2, 2.0, "m/s",
        "Top speed at which plan and recovery together move one foot past the other; the recovery gets only what the"
        " plan leaves. Higher gets a recovery step there sooner, but the joints may not keep up.")
    side_speed: float = number(0.8, 0.1, 1.5, "m/s",
        "Top speed at which a recovery moves the landing spot sideways to widen a step. Higher gets the foot out"
        " sooner after a sideways push, but the joints may not keep up.")
    support_share: float = number(0.51, -0.5, 0.7, "",
        "Share of a recovery step's shift that the support foot makes, by moving the opposite way under the body."
        " More carries the body along towards the landing spot; less makes the swing foot reach further from the body.")
    lift_per_shift: float = number(0.22, 0.0, 0.5, "m/m",
        "Lift added to the swing foot for each metre that a recovery moves its landing spot. More keeps a long"
        " recovery step clear of the floor, but asks more speed of the knee.")
    haste: float = gone(0.13, 0.0, 12.0, "1/m", "balance.time_weight")
    level_pitch: float = number(0.62, 0.0, 1.5, "",
        "Share of the torso's pitch error that the swing sole undoes while it is lifted. More, up to 1, keeps the"
        " sole nearer to level when the body pitches, so that toes or heel do not catch the floor; 0 lets it tip with"
        " the body.")
    level_roll: float = number(0.21, 0.0, 1.5, "",
        "Share of the torso's roll error that the swing sole undoes while it is lifted. More, up to 1, keeps the sole"
        " nearer to level when the body rocks sideways, so that no edge catches the floor; 0 lets it tip with the"
        " body.")
    slopes: bool = option(True,
        "On, a lasting tilt of the torso is taken as the floor's slope, and both soles are fitted to that slope. Off,"
        " the floor is taken to be level, and the robot manages only gentle slopes.")
    slope_time: float = number(1.1, 0.2, 5.0, "s",
        "Time constant with which the estimate of the floor's slope follows a lasting tilt. Shorter fits the stance"
        " to a ramp sooner, but takes more of a passing lean for a slope.")
    slope_threshold: float = number(0.033, 0.0, 0.1, "rad",
        "Part of the estimated slope that is ignored, because a biased IMU shows as much on a level floor. More keeps"
        " a false slope out of the stance, but leaves that much of every true slope unfitted.")
    sole_learning: float = number(6.1, 0.0, 10.0, "1/s",
        "Rate at which the floor's slope follows the pitch of a loaded sole in a walk. Higher fits the soles to a"
        " ramp within fewer steps, but takes more of a bump for a slope; 0 leaves only the torso's lasting tilt.")
    give_way: float = number(0.36, 0.0, 1.0, "",
        "Share of the body's lag behind a forward walk's speed, beyond 0.09 m/s, by which the next step is slowed."
        " More keeps the feet under a body that is pushed or tripped, but gains speed more slowly.")
    wait_per_lag: float = gone(0.4, 0.0, 3.0, "s/m")
    wait_per_roll: float = gone(5.4, 0.0, 10.0, "1/rad", "balance.time_for_inside")
    reach_per_roll: float = number(0.04, 0.0, 0.12, "m/rad",
        "Distance by which the swing foot reaches down for each radian that the body rolls away from it, and rises"
        " for a roll towards it. More keeps the steps' rhythm after a push from the side, but levers the body further.")
    hip_surplus: float = number(4.0, 1.0, 6.0, "",
        "Factor by which the hip strategy overstates the part of a push that the ankles cannot hold, because the"
        " joints lag its plan. More saves a harder push without a step, but swings the torso further for a mild one.")
    band_inside: float = number(0.02, -0.03, 0.06, "m",
        "Distance from the support ankle towards the swing foot that the capture point has to have covered, or else the"
        " step waits for it. More answers a push towards the support foot sooner, but slows ordinary steps too.")
    time_weight: float = number(0.1, 0.0, 20.0, "s²/m²",
        "Weight with which a step is hurried when the capture point escapes, or waits for one that lags. More moves the"
        " landing spot less, but makes the rhythm less even; 0 changes the time only to let the foot get there.")
    time_for_inside: float = number(60.0, 0.0, 200.0, "s²/m²",
        "Weight with which a step waits while the capture point is within balance.band_inside. More keeps the step"
        " going until the robot has rocked back, but holds the foot in the air for longer.")
    give_way_per_force: float = number(0.08, 0.0, 0.3, "m/s/N",
        "Speed by which the next step is slowed for each newton, beyond balance.usual_force, that holds the body back."
        " More keeps the feet under a robot that meets a table or a taut cable, but slows a stumbling one too.")
    usual_force: float = number(3.0, 1.0, 6.0, "N",
        "Force against the way that a walk's own jolts can feign, and to which the steps do not give way. Lower"
        " answers a cable sooner, but slows a fast walk.")
