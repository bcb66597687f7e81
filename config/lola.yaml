# On board a NAO V6, with a 12 ms cycle. The defaults are tuned for this case.
/**:
  ros__parameters:
    robot:
      cycle: 0.012
