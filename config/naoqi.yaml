# A NAO V4 or V5 through NAOqi: a 20 ms cycle, and commands that arrive about 36 ms later than on board.
/**:
  ros__parameters:
    robot:
      cycle: 0.02
    sim:
      link_delay: 0.036
    # The delay calls for less feedback gain, an earlier swing and lower speeds.
    limits:
      forward: 0.26
      backward: 0.18
      sideways: 0.13
      turn: 1.3
      acceleration: 0.3
      braking: 0.35
      turn_acceleration: 3.4
    gait:
      lean: 0.095
      stance_width: 0.096
    reactive:
      lift: 0.01
      lift_per_forward: 0.06
      swing_end: 0.69
      hip_shift_per_speed: 0.045
      hip_shift_per_acceleration: 0.006
      turn_opening: 0.66
      switch_share: 0.15
    posture:
      ankle_pitch_kd: 0.072
      ankle_roll_kd: 0.027
      hip_pitch_kd: 0.028
      hip_roll_kd: 0.023
