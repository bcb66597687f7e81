# A NAO V4 or V5 through NAOqi: a 20 ms cycle, and commands that arrive about 36 ms later than on board.
/**:
  ros__parameters:
    robot:
      cycle: 0.02
    sim:
      link_delay: 0.036
    balance:
      joint_delay: 0.084
      foresight: 0.012
      band_aside: 0.12
      step_gain: 0.65
    landing:
      lead: 0.084
    swing:
      dead_time: 0.072
    # The delay calls for lower speeds and lower gains.
    limits:
      forward: 0.39
      backward: 0.22
      sideways: 0.16
      turn: 1.85
      blend: 1.3
      acceleration: 0.25
      braking: 0.5
      backward_acceleration: 0.18
    gait:
      stance_width: 0.099
    reactive:
      step_time: 0.194
      step_time_per_turn: 0.008
      lift_per_forward: 0.14
      hip_shift_per_speed: 0.032
      turn_evenness: 0.2
    posture:
      ankle_pitch_kp: 0.35
      ankle_pitch_kd: 0.04
      hip_pitch_kp: 0.55
      knee_kd: 0.025
      rate_filter: 0.018
