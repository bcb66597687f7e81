# A NAO V4 or V5 through NAOqi: a 20 ms cycle, and commands that arrive about 36 ms later than on board.
/**:
  ros__parameters:
    robot:
      cycle: 0.02
    sim:
      link_delay: 0.036
