"""Parameters of the gait generators."""

from dataclasses import dataclass

from nao_gait.parameters.schema import gone, number, option

# fmt: off


@dataclass(frozen=True)
class Gait:
    """The choice of gait generator, and the stance that all generators share. Changes to the stance are eased in."""

    generator: str = option("reactive",
        "The gait generator: reactive takes quick steps that the feet's load ends, lip plans the ZMP of a linear"
        " inverted pendulum, and natural walks on almost stretched knees. A change waits until the robot stands.",
        ("reactive",))  # each of the others adds its name when it registers
    hip_height: float = number(0.215, 0.19, 0.2475, "m",
        "Height of the hip joints above the floor. Lower bends the knees more, so the legs reach further, but the"
        " knee motors run hotter.")
    hip_forward: float = number(0.0026, -0.015, 0.035, "m",
        "Distance by which the hips are ahead of the ankles. More moves the weight towards the toes, which guards"
        " against tipping backward but leaves less room against tipping forward.")
    lean: float = number(0.15, -0.1, 0.25, "rad",
        "Forward pitch of the torso about the hips. More moves the weight towards the toes, which guards against"
        " tipping backward but leaves less room against tipping forward.")
    stance_width: float = number(0.102, 0.09, 0.13, "m",
        "Sideways distance between the ankles in a stand and in a straight walk. More gives a wider base and more"
        " room between the feet, but the weight has further to go from foot to foot.")
    foot_gap: float = number(0.008, 0.002, 0.02, "m",
        "Least sideways gap between the soles' edges; a step that would come nearer is widened, or refused if it is a"
        " listed footstep. More keeps the feet from brushing each other, but leaves less room to turn them.")
    side_lean: float = number(0.0, -0.1, 0.1, "rad",
        "Roll of the torso to the right, about its middle, by which calibrate sways a standing robot. More bends the"
        " right knee and straightens the left one, so that a walk becomes lopsided.")
    slow_steps: bool = option(True,
        "On, the lip and natural gaits sway further, and keep both feet down for longer, as their step time grows"
        " beyond 0.25 s. Off, they take their parameters as they stand, and slow steps can topple the robot.")


@dataclass(frozen=True)
class Limits:
    """Speed and acceleration limits. Too fast a request is scaled down, keeping its direction and curvature."""

    forward: float = number(0.54, 0.01, 0.6, "m/s",
        "Top speed forward, to which a faster request is scaled down. Higher allows a faster walk with longer steps,"
        " but the body pitches more and falls more easily.")
    backward: float = number(0.42, 0.01, 0.45, "m/s",
        "Top speed backward, to which a faster request is scaled down. Higher allows a faster walk backward with"
        " longer steps, but the body pitches more and falls more easily.")
    sideways: float = number(0.3, 0.01, 0.3, "m/s",
        "Top speed sideways, to which a faster request is scaled down. Higher allows wider side steps, but the body"
        " rocks more and falls more easily.")
    turn: float = number(2.65, 0.05, 3.0, "rad/s",
        "Top turning rate, to which a faster request is scaled down. Higher allows quicker turns, until the hip yaw"
        " motor is at its top speed and the robot turns more slowly than asked.")
    blend: float = number(1.6, 1.0, 6.0, "",
        "Exponent by which the speed limits combine in a mixed request: 1 shares them out, 2 is an ellipsoid, and a"
        " large value nears a box. Higher keeps more speed when walking and turning at once, but asks more of the"
        " legs.")
    acceleration: float = number(0.68, 0.02, 1.5, "m/s²",
        "Fastest gain of speed, forward or backward. Higher reaches the requested speed sooner, but can tip the robot"
        " backward as it sets off forward.")
    braking: float = number(0.73, 0.1, 2.0, "m/s²",
        "Fastest loss of speed, forward or backward. Higher stops the robot in a shorter distance, but can tip it"
        " over in the direction of travel.")
    sideways_acceleration: float = number(0.88, 0.1, 2.0, "m/s²",
        "Fastest gain or loss of sideways speed. Higher follows a sideways request sooner, but the sudden change of"
        " step width upsets the rocking from foot to foot.")
    turn_acceleration: float = number(7.0, 0.5, 12.0, "rad/s²",
        "Fastest gain or loss of turning rate. Higher starts and ends a turn sooner, but twists the support foot"
        " harder against the floor.")
    steady_tilt: float = number(0.069, 0.03, 0.5, "rad",
        "Pitching of the torso about its recent mean, beyond which the top speeds shrink, by up to 30 %, until the"
        " walk is steady. Lower slows a worn robot or one on a rough floor sooner, but may slow a sound walk too.")
    step_change: float = number(0.04, 0.01, 0.15, "m",
        "Most that a listed footstep may differ in length from the one before; the natural gait's steps may grow by"
        " only half as much. More accepts lists with more abrupt changes, which can topple the robot.")
    backward_acceleration: float = number(0.31, 0.02, 1.5, "m/s²",
        "Fastest gain of speed backward, if that is below limits.acceleration. Higher reaches a backward request"
        " sooner, but the short heels leave little room to catch a robot that overshoots.")
    rough_slowing: float = number(0.26, 0.0, 0.7, "",
        "Share by which the reactive gait's top speeds shrink on the roughest floor, which it knows by the uneven"
        " timing of its landings. More meets the next bump at a safer pace, but slows the walk after any stumble.")
    overlap: float = number(1.02, 1.01, 3.0, "",
        "Factor by which the combined speed limits may be exceeded while one axis gains speed and another still"
        " brakes. More changes direction sooner, but can topple a robot that swerves out of a sprint; 3 never waits.")
    goal_speed: float = number(0.35, 0.01, 0.6, "m/s",
        "Top speed forward on the way to a walk_to goal, if that is below limits.forward. Higher arrives sooner, but"
        " the sonars miss a kerb, and the robot is more likely to trip over one than to stop at it.")


@dataclass(frozen=True)
class Reactive:
    """The `reactive` generator, which is the default: quick steps, each ended by the load that the swing foot takes."""

    step_time: float = number(0.2, 0.18, 0.4, "s",
        "Planned time of one step; the load on the swing foot decides when the step really ends. Longer makes fewer"
        " and longer steps at the same speed, and takes up a new request later.")
    step_time_per_speed: float = gone(-0.017, -0.15, 0.15, "s²/m")
    step_time_per_turn: float = number(0.006, 0.0, 0.02, "s³/rad²",
        "Step time added in proportion to the square of the turning rate, for the slow hip yaw motor. More gives that"
        " motor time to finish a fast turn's steps, but each step has to turn further.")
    time_dither: float = number(0.08, 0.0, 0.12, "",
        "Share by which the step time varies either way from step to step, so that the IMU's sampling errors average"
        " out. More keeps the steps from locking to that sampling, but makes the rhythm less even.")
    lift: float = number(0.009, 0.004, 0.03, "m",
        "Height to which the swing foot rises when stepping on the spot; travel adds to this height. More clears turf"
        " and bumps, but the foot stamps harder.")
    lift_per_forward: float = number(0.11, 0.0, 0.3, "m/m",
        "Lift added to the swing foot for each metre of step length, forward or backward. More keeps the foot from"
        " meeting the floor early when the body pitches at speed, but asks more speed of the knee.")
    lift_per_sideways: float = number(0.083, 0.0, 0.2, "m/m",
        "Lift added to the swing foot for each metre of side step. More keeps the foot from meeting the floor early"
        " when the body rocks sideways, but the foot lands harder.")
    lift_per_turn: float = number(0.013, 0.0, 0.03, "m/rad",
        "Lift added to the swing foot for each radian that a step turns the robot. More keeps a turning foot from"
        " scuffing the floor, but the foot lands harder.")
    toe_lift: float = number(2.5, -2.0, 3.0, "rad/m",
        "Angle by which the swing foot's leading end (the toes, or the heel when walking backward) rises for each"
        " metre of step length. More keeps that end from stubbing, but dips the other end towards the floor.")
    toe_lift_peak: float = number(0.38, 0.2, 0.9, "",
        "Step phase (0 at lift-off, 1 at the planned landing) at which the swing foot's leading end is tilted up"
        " furthest. Higher keeps that end up later in the swing, but the sole is less flat if it lands early.")
    lift_peak: float = number(0.36, 0.2, 0.7, "",
        "Step phase (0 at lift-off, 1 at the planned landing) at which the swing foot is highest. Lower lifts the"
        " foot more briskly and sets it down more gently, but leaves less clearance late in the swing.")
    first_lift: float = number(0.3, 0.1, 1.0, "",
        "Share of the usual foot lift in a walk's first step, which is on the spot and starts the sideways rocking."
        " More starts the rocking harder; too little may leave the foot on the floor.")
    last_lift: float = number(0.4, 0.1, 1.0, "",
        "Share of the usual foot lift in a walk's last step, which closes the feet and ends the sideways rocking."
        " Less leaves less rocking in the stand, but the foot may drag.")
    swing_end: float = number(0.81, 0.6, 1.0, "",
        "Step phase (0 at lift-off, 1 at the planned landing) at which the swing foot is over its landing spot. Lower"
        " keeps a foot that lags or lands early from sliding on the floor, but needs a faster swing.")
    hip_shift_per_speed: float = number(0.009, -0.08, 0.08, "s",
        "Distance that the hips move ahead for each m/s of forward speed; a negative value moves them back. More puts"
        " the weight nearer the toes in a fast walk, and too much pitches the robot forward.")
    hip_shift_per_backward: float = number(0.081, -0.08, 0.12, "s",
        "Distance that the hips move back for each m/s of backward speed. More puts the weight nearer the heels when"
        " walking backward, and too much tips the robot over them.")
    hip_drop_per_speed: float = number(0.0068, 0.0, 0.1, "s²/m",
        "Distance that the hips sink in proportion to the square of the forward or backward speed. More gives the"
        " legs reach for a fast walk's long steps, but loads the knees more.")
    hip_shift_per_acceleration: float = gone(0.001, 0.0, 0.06, "s²")
    hip_shift_per_curve: float = number(0.035, -0.02, 0.05, "s²",
        "Distance that the hips move towards the inside of a curve for each m/s² of centripetal acceleration. More"
        " keeps the robot from tipping outward in a fast curve; too much tips it inward.")
    sideways_evenness: float = number(0.23, 0.0, 1.0, "",
        "How evenly the body travels in a side step: 0 eases it along with the swing foot, and 1 moves it at a steady"
        " speed. More lowers the body's peak sideways speed, but starts and ends its motion more abruptly.")
    turn_evenness: float = number(0.5, 0.0, 1.0, "",
        "How evenly the feet turn within a step: 0 eases them round, and 1 turns them steadily. More lowers the peak"
        " speed of the hip yaw motor, which allows faster turns, but starts and ends each turn more abruptly.")
    trim_rate: float = number(0.2, 0.0, 0.3, "",
        "Share of the speed error, measured by odometry, that the speed feedback corrects at each step. More matches"
        " the requested speed sooner, but follows odometry's noise; 0, if set from the start, walks open loop.")
    turn_opening: float = number(0.68, 0.5, 1.0, "",
        "Share of a turn made by the step that opens the toes; the next step makes the rest. More turns the toes"
        " further out and less far in, which keeps them apart but brings the heels together.")
    switch_phase: float = number(0.55, 0.3, 1.0, "",
        "Earliest step phase (0 at lift-off, 1 at the planned landing) at which load on the swing foot can end a"
        " step. Higher ignores scuffs and evens out the step times, but answers a true early landing later.")
    switch_share: float = number(0.17, 0.1, 0.9, "",
        "Share of the total load that the swing foot must take to end a step; it must also carry 15 % of the robot's"
        " weight. Higher ignores light touches and evens out the step times, but ends each step later.")
    blind_phase: float = number(0.9, 0.7, 1.3, "",
        "Step phase (0 at lift-off, 1 at the planned landing) from which a step ends by the clock if not even the"
        " support foot feels load, as with dead force sensors. Higher waits longer for a real landing, but slows such"
        " a walk's steps.")
    step_timeout: float = number(2.5, 1.2, 4.0, "",
        "Multiple of the step time after which a step ends although the swing foot has taken no load; a few such"
        " steps stop the walk. Higher waits longer for a robot tipped sideways to rock back, but notices a foot that"
        " never lands later.")
    widening: float = number(0.025, 0.0, 0.03, "m",
        "Distance by which the feet are further apart in a walk than gait.stance_width; listed footsteps are not"
        " widened. More survives a harder push from the side, but loads the hip roll motors more.")
    swing_out: float = number(0.0045, 0.0, 0.015, "m",
        "Distance by which the swing foot's path curves outward at the middle of a step. More keeps the foot clear of"
        " the other one and the body nearer the middle, but swings the leg harder from side to side.")
    swing_evenness: float = number(0.58, 0.0, 1.0, "",
        "How evenly the swing foot travels forward or backward: 0 eases it along, and 1 moves it at a steady speed."
        " More lowers the peak speed of the hip and knee motors, but starts and ends the swing more abruptly.")
    push_off: float = number(0.145, 0.0, 0.4, "m/m",
        "Distance by which the support leg lengthens late in a step, for each metre that the step ends ahead of or"
        " behind the body. More keeps a fast walk's swing foot from landing early, but makes the body bob.")
    rough_lift: float = number(0.011, 0.0, 0.03, "m",
        "Lift added to the swing foot on the roughest floor, which the gait knows by the uneven timing of its"
        " landings. More clears the edges of tiles and ramps, but the foot stamps harder after any stumble.")
    hip_shift_time: float = number(0.083, 0.02, 0.5, "s",
        "Time constant with which the hips move to where a new step's velocity wants them. Shorter gets the weight"
        " there within the step, but jerks the body at each change of speed.")
    transfer_time: float = number(0.088, 0.012, 0.15, "s",
        "Time in which the planned load passes to the foot that has landed, and with it the ankle's part in posture"
        " control. Longer hands over more smoothly, but leaves the new support foot without that control for longer.")
    stiff_relief: float = number(2.0, 0.0, 3.0, "",
        "Share by which reactive.push_off shrinks, for each share by which the knees sag less than a typical robot's."
        " More keeps a robot with stiff servos from dragging its rear foot; 0 treats all robots alike.")
    listed_swing_end: float = number(1.0, 0.6, 1.0, "",
        "Phase at which the foot of a listed footstep has come ahead and turned, if that is after reactive.swing_end."
        " Lower lands it more softly, but it overshoots, and no speed feedback corrects a listed step.")
    soft_lift: float = number(0.005, 0.0, 0.012, "m",
        "Lift added on a robot whose servos are soft, for each unit by which its softness exceeds 1.4. More keeps a"
        " sagging robot's swing foot off the floor, but asks more speed of its knees.")
    soft_stretch: float = number(0.1, 0.0, 0.3, "",
        "Share by which a step takes longer on a robot whose servos are soft, for each unit by which its softness"
        " exceeds 1.4. More gives its joints time to follow, but lets it rock further.")


@dataclass(frozen=True)
class Lip:
    """The `lip` generator: an inverted pendulum (Hugel and Jouandeau 2012). The paper's symbols are in brackets."""

    com_height: float = number(0.3, 0.15, 0.6, "m",
        "Height of the pendulum with which the body's path is planned (zG); the robot's own height is set by"
        " gait.hip_height. Higher sways the body less from side to side.")
    step_time: float = number(0.21, 0.16, 0.5, "s",
        "Time of one step when walking (Tst). Longer sways the body further and lowers the top speed; the steps go by"
        " the clock, so they have to stay in time with the robot's own rocking.")
    turn_step_time: float = number(0.2, 0.16, 0.5, "s",
        "Time of one step when turning on the spot (Tst). Longer gives the hip yaw motor more time, but sways the"
        " body further and lowers the top turning rate.")
    sway_time: float = number(0.3, 0.1, 1.5, "s",
        "Time of the sideways sway that begins a walk, and of the one that ends it. Longer shifts the weight more"
        " gently, but delays the first step and the final stand.")
    position_weight: float = number(80.0, 1.0, 500.0, "",
        "Cost of the body's distance from its target at the end of a step, in the choice of the ZMP (alpha). More,"
        " relative to lip.velocity_weight, ends each step nearer that target, but lets errors of velocity last longer.")
    velocity_weight: float = number(0.8, 0.2, 10.0, "s²",
        "Cost of the body's velocity error at the end of a step, in the choice of the ZMP (beta). More, relative to"
        " lip.position_weight, ends each step nearer the target velocity, but lets errors of position last longer.")
    max_step_forward: float = number(0.055, 0.01, 0.1, "m",
        "Longest step forward (lx max), before speed feedback; divided by lip.step_time, it caps the forward speed."
        " Longer allows a faster walk, but needs more reach and more of the sole for the ZMP.")
    max_step_backward: float = number(0.03, 0.01, 0.1, "m",
        "Longest step backward (lx max), before speed feedback; divided by lip.step_time, it caps the backward speed."
        " Longer allows a faster walk backward, but needs more reach and more of the sole for the ZMP.")
    max_step_sideways: float = number(0.04, 0.01, 0.08, "m",
        "Widest side step of the leading foot (ly max), before speed feedback; the other foot only closes up. More"
        " allows a faster walk sideways, but sways the body harder.")
    max_step_turn: float = number(0.52, 0.1, 0.8, "rad",
        "Largest turn of the leading foot in one step on the spot (theta max), which also caps the turning rate in"
        " curves. More allows faster turns, but asks more speed of the hip yaw motor.")
    turn_centre: float = number(-0.01, -0.15, 0.15, "m",
        "Distance ahead of the ankles of the point about which the robot turns on the spot. More moves that point"
        " towards the toes and beyond; the further it is from the feet, the further they step sideways in a turn.")
    agility: float = number(0.6, 0.1, 1.0, "",
        "Share of the common acceleration and braking limits by which the lip gait's steps grow and shrink. More"
        " follows a new request sooner, but moves the planned ZMP nearer to the sole's edge.")
    turn_while_walking: bool = option(True,
        "On, the robot walks curves. Off, it either walks or turns on the spot, whichever part of the request is"
        " larger relative to its speed limit.")
    halt_between: bool = option(False,
        "On, the robot halts between a walk and a turn on the spot, as in Hugel and Jouandeau's paper. Off, it passes"
        " from one to the other without a halt, which is quicker.")
    check_zmp: bool = option(True,
        "On, a step is shortened if its planned ZMP would leave the sole or come within lip.zmp_margin of the edge;"
        " listed footsteps are never shortened. Off, every step is taken at full length.")
    zmp_margin: float = number(0.005, 0.0, 0.025, "m",
        "Least distance of the planned ZMP from the sole's edge, below which lip.check_zmp shortens a step. More"
        " leaves more room for error, but shortens more steps and so slows the walk.")
    zmp_inward: float = number(0.014, -0.02, 0.025, "m",
        "Distance from the support ankle towards the other foot at which the ZMP is wanted. More sways the body less,"
        " but puts the ZMP nearer to the sole's inner edge.")
    lift: float = number(0.02, 0.004, 0.03, "m",
        "Height to which the swing foot rises when stepping on the spot; step length adds to this height. More clears"
        " turf and bumps, but the foot lands harder.")
    lift_per_forward: float = number(0.04, 0.0, 0.2, "m/m",
        "Lift added to the swing foot for each metre of step length, forward or backward. More keeps long steps clear"
        " of the floor, but asks more speed of the knee.")
    lift_peak: float = number(0.47, 0.2, 0.7, "",
        "Step phase (0 at lift-off, 1 at the planned landing) at which the swing foot is highest. Lower lifts the"
        " foot more briskly and sets it down more gently, but leaves less clearance late in the swing.")
    swing_end: float = number(0.95, 0.6, 1.0, "",
        "Step phase (0 at lift-off, 1 at the planned landing) at which the swing foot is over its landing spot. Lower"
        " keeps a foot that lags or lands early from sliding on the floor, but needs a faster swing.")
    trim_rate: float = number(0.1, 0.0, 0.3, "",
        "Share of the speed error, measured by odometry, that the speed feedback corrects at each step. More matches"
        " the requested speed sooner, but follows odometry's noise; 0, if set from the start, walks open loop.")


@dataclass(frozen=True)
class Natural:
    """The `natural` generator: almost stretched knees (Liu 2015, chapter 3). The thesis's symbols are in brackets."""

    step_time: float = number(0.23, 0.18, 0.6, "s",
        "Time of one step (Tstep). Longer makes fewer and longer steps at the same speed; the steps go by the clock,"
        " so they have to stay in time with the robot's own rocking.")
    double_support: float = number(0.01, 0.0, 0.4, "",
        "Share of a step in which both feet are on the floor (tau dsp). More gives the weight longer to pass from"
        " foot to foot, but the swing foot has to move faster in the time that is left.")
    speed_ripple: float = number(0.01, 0.0, 0.02, "m/s",
        "Amount by which the waist is faster between the feet than over the support foot (Vmax - Vmin). More keeps"
        " the waist over each foot for longer at the same mean speed, but speeds it up and brakes it harder in each"
        " step.")
    sway: float = number(0.001, 0.0, 0.04, "m",
        "Distance that the waist moves sideways towards the support foot (Al). More brings the weight further over"
        " that foot, but throws the body harder from side to side.")
    bob: float = number(0.002, 0.0, 0.006, "m",
        "Distance by which the waist is lower between the feet than over the support foot (zmax - zmin). More gives"
        " the legs reach for a long step, but moves the body up and down more and works the knees harder.")
    crouch_per_speed: float = number(0.1, 0.0, 0.2, "s",
        "Distance that the waist sinks for each m/s of forward or backward speed above 0.1 m/s. More gives the legs"
        " reach for a fast walk's long steps, but loads the knees more.")
    min_knee_bend: float = number(0.2, 0.11, 0.6, "rad",
        "Least bend of a knee in the natural gait; the waist sinks rather than stretch a knee further. More spares"
        " the knees the fast motion that they need when almost straight, but lowers the waist and loads them more.")
    lift: float = number(0.016, 0.004, 0.03, "m",
        "Height to which the swing foot rises when stepping on the spot (Hfoot). More clears turf and bumps, but an"
        " almost straight knee has to turn fast to lift the foot.")
    lift_per_forward: float = number(0.13, 0.0, 0.2, "m/m",
        "Lift added to the swing foot for each metre of step length, forward or backward. More keeps long steps clear"
        " of the floor, but asks more speed of the knee.")
    first_lift: float = number(0.9, 0.1, 1.0, "",
        "Share of the usual foot lift in a walk's first step and in its last. Less starts and ends the sideways"
        " rocking more gently, but the foot may drag.")
    lean_time: float = number(0.2, 0.05, 1.5, "s",
        "Time in which the waist leans over the first support foot before a walk, and comes back from the last one"
        " after it. Longer shifts the weight more gently, but delays the first step and the final stand.")
    max_forward: float = number(0.26, 0.01, 0.35, "m/s",
        "Top speed forward of the natural gait, which applies if limits.forward is higher. Higher allows a faster"
        " walk, but almost stretched knees have little reach to spare for the longer steps.")
    max_backward: float = number(0.1, 0.01, 0.2, "m/s",
        "Top speed backward of the natural gait, which applies if limits.backward is higher. Higher allows a faster"
        " walk backward, but almost stretched knees have little reach to spare for the longer steps.")
    max_sideways: float = number(0.05, 0.01, 0.1, "m/s",
        "Top speed sideways of the natural gait, which applies if limits.sideways is higher. Higher allows wider side"
        " steps, but the body rocks more and falls more easily.")
    max_turn: float = number(0.5, 0.05, 1.0, "rad/s",
        "Top turning rate of the natural gait, which applies if limits.turn is higher. Higher allows quicker turns,"
        " but asks more speed of the hip yaw motor.")
    agility: float = number(0.4, 0.1, 1.0, "",
        "Share of the common acceleration and braking limits by which the natural gait gains and loses speed (the"
        " thesis's development and decay). More follows a new request sooner, but tips the robot more easily.")
    trim_rate: float = number(0.1, 0.0, 0.3, "",
        "Share of the speed error, measured by odometry, that the speed feedback corrects at each step. More matches"
        " the requested speed sooner, but follows odometry's noise; 0, if set from the start, walks open loop.")
