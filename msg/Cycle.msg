# One control cycle on its way down the chain. Each node fills in its part and passes the rest on, so a part
# is zero on the topics before its node. It is flat and ends with its strings, so that each number has a fixed place.
# Joint arrays are in LoLA's order; pairs run left, right.

int8 NO_FOOT=-1
int8 LEFT=0
int8 RIGHT=1
int8 BOTH_FEET=2
int8 UNKNOWN_SUPPORT=3

# From robot: a sensor frame that has passed the guard's gate.
std_msgs/Header header          # the frame's stamp
float64 dt                      # s since the frame before
float64[3] gyro                 # rad/s
float64[3] acceleration         # m/s^2; (0, 0, +9.81) upright
float64[8] foot_forces          # N as read; each foot's front left, front right, rear left, rear right
float64[25] joint_positions     # rad, measured
float64[25] applied_positions   # rad, the last command that reached the motors
bool feet_felt                  # false while the force cells give no usable data
float64 temperature             # degrees Celsius of the hottest joint; NaN if unknown
float64 battery                 # charge, 0 to 1; NaN if unknown
bool stiff                      # whether any motor is on
float64 latency                 # s of wall-clock time that the cycle before took, from its frame to its command
bool health_gyro_failed         # each of these five: the sensor is unusable, and its values above are stand-ins
bool health_accelerometer_failed
bool health_encoder_failed
bool health_cells_failed
bool health_yaw_gyro_failed
int8 health_problem             # the back end's: 0 none, 1 any other, 2 chest button, 3 head sensors, 4 the motors are not ours, 5 heat
float64 health_gap              # s for which frames were missing before this one
float64 health_round_trip       # s, of a network between the guard and LoLA; 0 without one
int8 health_hottest             # the joint that has the temperature above
float64[25] activity_stiffnesses  # of the last command that reached the motors
bool activity_driven            # the robot is on its feet, and its legs are stiff and where they are told
bool activity_stepping
float64[2] senses_sonar         # m, left and right; infinite without an echo, and 0 for a sonar that is absent or silent
bool[4] senses_bumpers          # the left foot's left and right one, and then the right foot's
bool[10] senses_touch           # chest; head front, middle, rear; left hand back, left, right; right hand likewise

# From state_estimator.
float64[2] tilt                 # rad: the torso's roll and pitch
float64[3] rates                # rad/s about the torso's axes, without bias
float64[2] foot_loads           # N, calibrated
float64[4] centres_of_pressure  # m: x and y in each sole's frame
int8 support                    # the foot that carries the robot
float64[4] odometry             # the torso's x, y, height (m) and heading (rad) in the odom frame
float64[3] velocity             # x, y (m/s) and yaw (rad/s) in the heading frame, smoothed over a stride
float64[6] soles                # m: left and right x, y, z; this and the next three in the level frame, from the centre of mass
float64[2] com_velocity         # m/s
float64[2] zmp                  # m
float64[2] capture_point        # m: where the ZMP would have to be to bring the robot to rest
float64 floor_roll              # rad: the slope under the feet, as a flat sole's angles in the level frame
float64 floor_pitch
float64 servos_delay            # s from a command to the motion; if all five are zero, a typical robot's are used
float64 servos_softness         # how far the knees give under the weight; 1 on a typical robot
float64 servos_strength         # how briskly the weaker leg moves; 1 at this robot's best
int8 servos_weakest             # the joint that falls shortest
float64 servos_borne            # share of the robot's weight that bends the knees
int8[4] finding_faults          # what the monitors have found, as in findings.py; 0 for none
int8[4] finding_parts           # the axis, joint, cell or foot; -1 for the whole sensor
float64[4] finding_sizes
bool[4] finding_stops           # whether the robot must not be up

# From gait_generator, in the walk frame, which lies on the ground between the feet. m and rad.
float64[5] torso                # x, y, z, roll, pitch; leg_ik decides yaw
float64[6] left_sole            # x, y, z, roll, pitch, yaw; landing_controller raises z
float64[6] right_sole
float64[2] planned_loads        # share of the robot's weight on each foot
int8 landing_foot
float64 calm_share              # 0: the brisk walk; 1: the calm one
float64 calm_straightness       # share of the knees' give that the calm walk's height has taken away
float64[25] hold_positions      # rad: a pose that the supervisor puts in the walk's place
float64 hold_share              # 0: the walk has the joints; 1: that pose has them
float64[25] hold_stiffnesses    # 0 (limp) to 1
float64[25] overlay_positions   # rad: where the user wants the head, arms and hands
float64[25] overlay_shares      # for each joint, 0: the walk or the hold has it; 1: the user has it
float64[11] overlay_offsets     # rad to add to the walk's leg angles, so that the motors do not fight in a stand

# From leg_ik.
float64[11] ik_angles           # rad, LHipYawPitch to RAnkleRoll
float64 ik_torso_yaw            # rad in the walk frame: what is given up for exact soles
bool ik_reachable               # false if the angles are only the nearest that the legs allow

# From robot.
string fault                    # why the robot must not be up; empty if it may
string takeover                 # why the guard has taken the robot over; empty if it has not
