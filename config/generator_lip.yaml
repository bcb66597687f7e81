# What gait.generator: lip brings with it. Presets and your files go on top.
/**:
  ros__parameters:
    gait:
      hip_height: 0.216
      hip_forward: 0.0035
      lean: 0.12
      stance_width: 0.098
    limits:
      forward: 0.47
      backward: 0.345
      sideways: 0.24
      turn: 2.3
      blend: 2.0
      acceleration: 0.38
      backward_acceleration: 1.5  # so that acceleration holds both ways
      braking: 0.5
      sideways_acceleration: 0.29
      turn_acceleration: 4.5
      steady_tilt: 0.07
    # A walk that goes by the clock needs its feet to land where and when they are planned.
    balance:
      level_pitch: 0.0
      level_roll: 0.0
      sole_learning: 0.0
      slope_threshold: 0.03
      # A step out of a stand has only these softer posture gains to help it, and must not overshoot.
      band_ahead: 0.098
      band_behind: 0.052
      band_aside: 0.063
      step_gain: 0.86
    landing:
      threshold: 15.0
      cushion_damping: 0.0
      probe_force: 0.0
      edge_compliance: 0.0
      sill_share: 0.0
    swing:
      lead: 0.0
      yaw_lead: 0.0
      soft_lead: 0.0
      stiff_lag: 0.0
    posture:
      swing_pitch_share: 1.0
      swing_roll_share: 1.0
      ankle_pitch_kp: 0.12
      ankle_pitch_kd: 0.068
      ankle_roll_kp: 0.05
      ankle_roll_kd: 0.07
      hip_pitch_kp: 0.11
      hip_pitch_kd: 0.055
      hip_roll_kp: 0.4
      hip_roll_kd: 0.019
      rate_filter: 0.017
      knee_kd: 0.0
      hip_roll_sag: 0.0
      soft_sag: 0.0
      standing_share: 1.0
      stiff_relief: 0.0
    arms:
      gain: 0.9
    odometry:
      hip_play: 0.0
