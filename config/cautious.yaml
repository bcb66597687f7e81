# Laid over the preset for a physical robot. Raise these in a file of your own as your robot proves itself.
/**:
  ros__parameters:
    limits:
      forward: 0.2
      backward: 0.12
      sideways: 0.1
      turn: 1.0
      blend: 2.0
      acceleration: 0.2
      backward_acceleration: 0.2
      braking: 0.3
      sideways_acceleration: 0.2
      turn_acceleration: 2.5
      steady_tilt: 0.07
    supervisor:
      get_up_pace: 0.7
