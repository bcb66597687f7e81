# The values of Hugel and Jouandeau 2012, section VII, and none of the extensions. Made for a simulator with ideal servos.
/**:
  ros__parameters:
    gait:
      generator: lip
      hip_height: 0.215
      hip_forward: 0.0  # printed as 0.11 m, which is ahead of the toes
      lean: 0.0
      stance_width: 0.1
      foot_gap: 0.002
    limits:  # out of the way: the paper's steps are full from the first
      forward: 0.6
      backward: 0.4
      sideways: 0.3
      turn: 3.0
      blend: 6.0
      acceleration: 1.5
      braking: 2.0
      sideways_acceleration: 2.0
      turn_acceleration: 12.0
      step_change: 0.15
    lip:
      com_height: 0.3
      step_time: 0.24
      turn_step_time: 0.18
      position_weight: 80.0
      velocity_weight: 0.8
      max_step_forward: 0.07
      max_step_backward: 0.07
      max_step_sideways: 0.07
      max_step_turn: 0.6982
      turn_centre: -0.01  # from the 2014 paper
      agility: 1.0
      turn_while_walking: false
      halt_between: true
      check_zmp: false
      zmp_inward: 0.0
      trim_rate: 0.0
      # The paper does not describe the swing.
      lift: 0.02
      lift_per_forward: 0.0
      lift_peak: 0.5
      swing_end: 1.0
    balance:
      ankle_yield: 0.0
      hips: false
      stepping: false
      slopes: false
    landing:
      enabled: false
    posture:
      strategy: "off"
    arms:
      swing: false
