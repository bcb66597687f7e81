# A NAO V4 or V5 through NAOqi: a 20 ms cycle, and commands that arrive about 36 ms later than on board.
/**:
  ros__parameters:
    robot:
      cycle: 0.02
    sim:
      link_delay: 0.036
    balance:
      joint_delay: 0.084
      foresight: 0.048
      band_aside: 0.1
    # The delay calls for lower speeds and less damping.
    limits:
      forward: 0.3
      backward: 0.2
      sideways: 0.15
      turn: 1.7
    gait:
      stance_width: 0.099
    reactive:
      hip_shift_per_speed: 0.002
      turn_evenness: 0.4
      step_time_per_turn: 0.014
    posture:
      ankle_pitch_kd: 0.04
      rate_filter: 0.018
