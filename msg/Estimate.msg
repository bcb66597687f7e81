# The robot's state in one cycle.
int8 NO_FOOT=-1
int8 LEFT=0
int8 RIGHT=1
int8 BOTH_FEET=2

float64 dt                      # s since the frame before
float64[2] tilt                 # rad: the torso's roll and pitch
float64[3] rates                # rad/s about the torso's axes, without bias
float64[2] foot_loads           # N, calibrated: left, right
float64[4] centres_of_pressure  # m: left x, y, right x, y, each in its sole's frame
int8 support                    # the foot that carries the robot
float64[4] odometry             # the torso's x, y, height (m) and heading (rad) in the odom frame
float64[3] velocity             # x, y (m/s) and yaw (rad/s) in the heading frame, smoothed over a stride
