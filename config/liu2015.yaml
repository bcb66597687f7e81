# The values of Liu 2015, table 4.3 and the hip strategy's experiments.
/**:
  ros__parameters:
    gait:
      generator: natural
      hip_height: 0.244  # the waist at 0.329 m
      hip_forward: 0.0
      lean: 0.0
      stance_width: 0.1
    natural:
      step_time: 0.25
      double_support: 0.01
      speed_ripple: 0.01
      sway: 0.001
      bob: 0.002
      crouch_per_speed: 0.1  # the thesis sets a height for each speed; this line runs through them
      min_knee_bend: 0.11
      lift: 0.026
      lift_per_forward: 0.0
      first_lift: 1.0
      trim_rate: 0.0
    balance:
      ankle_yield: 0.0
      hips: false
      stepping: false
      slopes: false
    landing:
      enabled: false
    posture:  # the gains' sizes; both are positive in this project's signs
      strategy: hip
      hip_pitch_kp: 0.4
      hip_pitch_kd: 0.05
      hip_roll_kp: 0.4
      hip_roll_kd: 0.05
      ankle_pitch_kp: 0.28
      ankle_pitch_kd: 0.06
      ankle_roll_kp: 0.28
      ankle_roll_kd: 0.06
      rate_filter: 0.1  # the lag of the thesis's Kalman filter
    arms:
      swing: false
