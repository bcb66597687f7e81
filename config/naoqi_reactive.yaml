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
    balance:
      foresight: 0.012
      band_aside: 0.12
      step_gain: 0.65
    posture:
      ankle_pitch_kp: 0.35
      hip_pitch_kp: 0.55
      knee_kd: 0.025
