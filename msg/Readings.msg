# A sensor frame that has passed the guard's gate. Joint arrays are in LoLA's order.
float64 dt                      # s since the frame before
float64[3] gyro                 # rad/s
float64[3] acceleration         # m/s^2; (0, 0, +9.81) upright
float64[8] foot_forces          # N as read: left then right, each front left, front right, rear left, rear right
float64[25] joint_positions     # rad, measured
float64[25] applied_positions   # rad, the last command that reached the motors
bool stiff                      # whether any motor is on
string fault                    # why the sensors cannot be trusted; empty if they can
string takeover                 # why the guard has taken the robot over; empty if it has not
