# What the reactive gait wants on top of the naoqi preset. Its usual gains are too firm for that delay.
/**:
  ros__parameters:
    limits:
      forward: 0.39
      backward: 0.22
      sideways: 0.16
      turn: 1.85
      blend: 1.3
      acceleration: 0.25
      backward_acceleration: 0.18
      braking: 0.5
      steady_tilt: 0.085
    reactive:
      step_time: 0.194
      step_time_per_turn: 0.008
      lift_per_forward: 0.14
      hip_shift_per_speed: 0.032
      turn_evenness: 0.2
      toe_lift: 2.4
      lift_peak: 0.34
      swing_end: 0.78
      widening: 0.021
      push_off: 0.17
    # A push is felt later, so the calm steps are nearly as quick as the brisk ones.
    calm:
      step_time_factor: 1.1
      lift_factor: 0.8
      margin: 0.05
    balance:
      foresight: 0.012
      band_aside: 0.12
      step_gain: 0.65
      band_ahead: 0.092
      band_per_speed: 1.2
      side_step_gain: 0.36
      side_speed: 0.68
      level_pitch: 0.69
      reach_per_roll: 0.046
      time_for_inside: 25.0
    landing:
      probe_force: 42.0
      cushion_height: 0.002
      tall_cushion: 0.0
    swing:
      lead: 0.021
    posture:
      ankle_pitch_kp: 0.35
      hip_pitch_kp: 0.55
      knee_kd: 0.025
      hip_pitch_kd: 0.052
      hip_roll_kp: 0.28
      hip_roll_kd: 0.018
      swing_roll_share: -1.1
      max_offset: 0.25
